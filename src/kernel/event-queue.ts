// The clock of a run and its agenda. It knows nothing of what the events mean.
import { EntryHeap } from "./entry-heap.js";
import type { Seconds } from "./units.js";

const NOT_SET = -1;

/** An event that can be set for a moment, moved and set again. */
export class Timer<Event> {
  /** Its number in the queue while it is set. Only the queue writes it. */
  entry = NOT_SET;

  /** Of events due at one moment, that with the lower `priority` comes first. */
  constructor(
    readonly priority: number,
    readonly event: Event,
  ) {}

  get isSet(): boolean {
    return this.entry !== NOT_SET;
  }
}

/** What a part of a run may do with the clock: read it, and schedule its own kinds of event. */
export interface Clock<Event> {
  readonly now: Seconds;
  set(timer: Timer<Event>, time: Seconds): void;
  at(time: Seconds, priority: number, event: Event): void;
  cancel(timer: Timer<Event>): void;
}

/** Events are data, and order by time, then priority, then insertion. */
export class EventQueue<Event> implements Clock<Event> {
  now: Seconds = -Infinity;
  private readonly heap = new EntryHeap();
  /** By entry. */
  private readonly timers: (Timer<Event> | undefined)[] = [];

  /** Sets a timer, or moves it if it is set. A time of Infinity cancels it. */
  set(timer: Timer<Event>, time: Seconds): void {
    if (time === Infinity) {
      this.cancel(timer);
      return;
    }
    if (!(time >= this.now)) throw new RangeError(`event at ${time} s is before ${this.now} s`);
    if (timer.entry !== NOT_SET) this.heap.move(timer.entry, time);
    else this.timers[(timer.entry = this.heap.add(time, timer.priority))] = timer;
  }

  /** For an event that happens once, and is never moved. */
  at(time: Seconds, priority: number, event: Event): void {
    this.set(new Timer(priority, event), time);
  }

  cancel(timer: Timer<Event>): void {
    if (timer.entry === NOT_SET) return;
    this.heap.remove(timer.entry);
    this.forget(timer);
  }

  /** When the next event is due; Infinity if there is none. */
  peek(): Seconds {
    return this.heap.firstTime();
  }

  /** That event, which stays on the agenda. */
  first(): Event | undefined {
    return this.peek() < Infinity ? this.timers[this.heap.first()]?.event : undefined;
  }

  /** Moves the clock on to the next event and returns that, unless it is due after `latest`. */
  next(latest: Seconds = Infinity): Event | undefined {
    const time = this.heap.firstTime();
    if (time > latest || time === Infinity) return undefined;
    const timer = this.timers[this.heap.takeFirst()];
    this.now = time;
    if (timer) this.forget(timer);
    return timer?.event;
  }

  private forget(timer: Timer<Event>): void {
    this.timers[timer.entry] = undefined;
    timer.entry = NOT_SET;
  }
}
