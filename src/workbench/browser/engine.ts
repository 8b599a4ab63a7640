// The page's end of one worker. One question is in work at a time, and only the newest one waits.
import type { Question, Reply, Topic, Topics } from "../engine/answers.js";

/** Work on an outdated question is given up after so many ms, or after as long as the first took. */
const LEAST_PATIENCE = 1000;

export class Engine<About extends Topic> {
  /** The last that came, even if it is outdated or an error has come since. */
  answer: Topics[About][1] | undefined;
  error: string | undefined;
  private worker: Worker | undefined;
  private since: number | undefined;
  private last: Question<About> | undefined;
  private waiting = false;
  private patience: number | undefined;
  private timer: number | undefined;

  /** `url` is that of the worker's script. */
  constructor(
    private readonly topic: About,
    private readonly url: string,
    private readonly tell: () => void,
  ) {}

  get busy(): boolean {
    return this.since !== undefined;
  }

  /** The answer to the last question, if that has come. */
  get current(): Topics[About][1] | undefined {
    return this.busy || this.error !== undefined ? undefined : this.answer;
  }

  /** The same question is not asked again. */
  ask(data: unknown, asked: Topics[About][0]): void {
    const { last } = this;
    const before = new Map(Object.entries(last?.asked ?? {}));
    if (
      last &&
      last.data === data &&
      Object.entries(asked).every(([key, value]) => before.get(key) === value)
    )
      return;
    this.last = { topic: this.topic, data, asked };
    this.waiting = true;
    if (this.since === undefined) this.next();
    else if (this.patience !== undefined) {
      this.timer ??= setTimeout(
        () => {
          this.stop();
          this.next();
        },
        this.since + this.patience - performance.now(),
      );
    }
  }

  /** Ends the work, and drops what has come of it. */
  forget(): void {
    if (this.busy) this.stop();
    this.waiting = false;
    this.next();
    this.answer = this.error = this.last = undefined;
  }

  private next(): void {
    clearTimeout(this.timer);
    this.timer = this.since = undefined;
    if (!this.waiting) return;
    this.since = performance.now();
    (this.worker ??= this.start()).postMessage(this.last);
    this.waiting = false;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Reply<About>>) => {
      this.receive(data);
    };
    worker.onerror = ({ message }) => {
      this.stop();
      this.receive({ error: `the engine has failed: ${message}` });
    };
    return worker;
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private receive(reply: Reply<About>): void {
    this.patience ??= Math.max(performance.now() - (this.since ?? 0), LEAST_PATIENCE);
    if ("answer" in reply) this.answer = reply.answer;
    this.error = "error" in reply ? reply.error : undefined;
    this.next();
    this.tell();
  }
}
