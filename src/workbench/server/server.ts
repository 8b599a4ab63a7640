// Serves the workbench's page and one scenario's files, on loopback, to whoever has its address.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import * as z from "zod";
import { InputError, refusal } from "../../kernel/faults.js";
import { causeOf } from "../../node/files/file-faults.js";
import { FILES_PATH, type Saving } from "../protocol.js";
import { digestOf } from "./disk.js";
import { pageOf, type Assets, type Page } from "./page.js";
import { Refusal } from "./refusal.js";
import type { ScenarioFiles } from "./scenario-files.js";

const LOOPBACK = "127.0.0.1";

/** Many times the text of a national network. */
export const LARGEST_BODY_BYTES = 64 * 2 ** 20;

const HEADERS = {
  "Cache-Control": "no-store",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
};

const savingSchema = z.object({
  files: z.array(z.object({ name: z.string(), text: z.string(), version: z.string().nullable() })),
});

export interface Workbench {
  /** Of the page, with the token. */
  readonly address: string;
  close(): Promise<void>;
}

/** Returns the path that is asked for. */
function admitted({ headers, socket, url = "" }: IncomingMessage, token: string): string {
  // A site whose name has been pointed at 127.0.0.1 still sends that name.
  const hosts = [LOOPBACK, "localhost"].map(
    (name) => new URL(`http://${name}:${socket.localPort ?? 0}`).host,
  );
  const { host = "", origin } = headers;
  if (!hosts.includes(host)) throw new Refusal(403, `The workbench answers only as ${hosts[0]}.`);
  if (origin !== undefined && origin !== `http://${host}`)
    throw new Refusal(403, "The workbench answers only its own page.");
  const [path, query] = url.split("?", 2);
  // Digests are equally long, so the time that is taken tells nothing about the token.
  const [given, right] = [new URLSearchParams(query).get("token") ?? "", token].map((text) =>
    Buffer.from(digestOf(text)),
  );
  if (!timingSafeEqual(given, right))
    throw new Refusal(
      403,
      "The token is missing or wrong. Open the address that etcsim workbench printed.",
    );
  return path;
}

async function savingOf(request: IncomingMessage): Promise<Saving> {
  const tooLarge = new Refusal(
    413,
    `The files are larger than ${LARGEST_BODY_BYTES / 2 ** 20} MiB.`,
  );
  if (Number(request.headers["content-length"]) > LARGEST_BODY_BYTES) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LARGEST_BODY_BYTES) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(Buffer.concat(chunks));
    return savingSchema.parse(JSON.parse(text));
  } catch {
    throw new Refusal(400, "Expected JSON as {files: [{name, text, version}]}.");
  }
}

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": "application/json; charset=utf-8" });
  response.end(JSON.stringify(body));
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  page: () => Page,
  files: ScenarioFiles,
): Promise<void> {
  if (path !== "/" && path !== FILES_PATH) throw new Refusal(404, "There is no such page.");
  const methods = path === "/" ? ["GET"] : ["GET", "PUT"];
  if (!methods.includes(request.method ?? "")) {
    response.setHeader("Allow", methods.join(", "));
    throw new Refusal(405, `Expected ${methods.join(" or ")}.`);
  }
  if (path === "/") {
    const { html, policy } = page();
    response.writeHead(200, {
      ...HEADERS,
      "Content-Type": "text/html; charset=utf-8",
      "Content-Security-Policy": policy,
    });
    response.end(html);
    return;
  }
  if (request.method === "PUT") files.save((await savingOf(request)).files);
  sendJson(response, 200, files.opened());
}

function refuse(response: ServerResponse, error: unknown): void {
  const status = error instanceof Refusal ? error.status : error instanceof InputError ? 422 : 500;
  // The rest of a body that is too large is not waited for.
  if (status === 413) response.setHeader("Connection", "close");
  sendJson(response, status, {
    error: causeOf(error),
    changed: error instanceof Refusal ? error.changed : undefined,
  });
}

/** Port 0 is any free one. */
export async function serve(
  files: ScenarioFiles,
  assets: () => Assets,
  port = 0,
): Promise<Workbench> {
  const token = randomBytes(24).toString("hex");
  const server = createServer((request, response) => {
    void (async () => {
      try {
        await answer(request, response, admitted(request, token), () => pageOf(assets()), files);
      } catch (error) {
        refuse(response, error);
      }
    })();
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const cause = taken ? "it is in use" : causeOf(error);
    throw refusal(
      "--port",
      `${port} cannot be listened on: ${cause}; without --port a free one is taken`,
    );
  }
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
