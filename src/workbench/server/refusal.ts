// A request that the server does not carry out.

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** With status 409, the files that have changed on disk. */
    readonly changed?: readonly string[],
  ) {
    super(message);
  }
}
