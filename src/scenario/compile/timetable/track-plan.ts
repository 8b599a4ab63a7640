// Records roughly when each plain line is booked by which train, as the basis for choosing paths.
// A plain line runs from junction to junction, so it does not matter where joints cut it into tracks.
import type { Metres, Seconds } from "../../../kernel/units.js";
import type { Service } from "../../../train/service.js";
import {
  endOf,
  entryEnd,
  exitEnd,
  type Heading,
  type Layout,
  type Track,
} from "../../../infrastructure/network.js";
import { plainLines } from "../../../infrastructure/plain-lines.js";
import type { RoughTiming, Stay } from "./rough-timing.js";

/** Opposing trains may meet on a track if they are planned this close to each other there. */
const MAY_MEET: Seconds = 900;

/** A platform counts as taken for this long before and after a train stands there. */
const PLATFORM_MARGIN: Seconds = 90;

const HOUR: Seconds = 3600;

/**
 * Bookings are indexed by hour. One is entered under this many at most, so that a very long stay is
 * cheap.
 */
const LONGEST_STAY = 48;

/** What all bookings of one train have in common. */
interface Booker {
  readonly start: Seconds;
  readonly end: Seconds;
  readonly priority: number;
}

interface Booking {
  readonly from: Seconds;
  readonly to: Seconds;
  readonly forward: boolean;
}

const PAGE = 4096;
const NONE = -1;

/**
 * A batch of bookings in typed arrays, each linked to the one before it on the same track and hour.
 * As objects they would take more memory than the whole run.
 */
class Page {
  readonly from = new Float64Array(PAGE);
  readonly to = new Float64Array(PAGE);
  readonly booker = new Int32Array(PAGE);
  readonly before = new Int32Array(PAGE);
  readonly stands = new Uint8Array(PAGE);
}

function lastHourOf(to: Seconds): number {
  return Math.floor((to + MAY_MEET) / HOUR);
}

export class TrackPlan {
  private readonly bookers: Booker[] = [];
  private readonly pages: Page[] = [];
  private size = 0;
  /** The number of the latest booking, by the track end at which trains enter and then by hour. */
  private readonly latest: (Map<number, number> | undefined)[];
  /** For each track, the bookings of placed trains, which are on the network from the start of the run. */
  private readonly placed: (Booking[] | undefined)[];

  /** By the end at which a track is entered: the heading that stands for its plain line in that direction. */
  private readonly lines: Heading[];

  constructor(layout: Layout) {
    const { tracks, links } = layout;
    this.lines = new Array<Heading>(links.length);
    for (const [there, back] of plainLines(layout)) {
      const [{ track, forward }] = there.stretches;
      for (const each of there.stretches) this.lines[entryEnd(each)] = { track, forward };
      for (const each of back.stretches) this.lines[entryEnd(each)] = { track, forward: !forward };
    }
    this.latest = links.map(() => undefined);
    this.placed = tracks.map(() => undefined);
  }

  book({ priority, placed }: Service, timing: RoughTiming): void {
    const booker = this.bookers.push({ start: timing.start, end: timing.end, priority }) - 1;
    for (const use of timing.outline.uses) {
      const { enters, leaves, stands } = use;
      const line = this.lines[entryEnd(use)];
      const { track, forward } = line;
      let from = stands.length > 0 ? Infinity : timing.at(enters);
      let to = stands.length > 0 ? -Infinity : timing.at(leaves);
      for (const place of stands) {
        const stay = timing.stays[place];
        from = Math.min(from, stay?.[0] ?? from);
        to = Math.max(to, stay?.[1] ?? to);
      }
      if (placed) (this.placed[track.index] ??= []).push({ from, to, forward });
      const latest = (this.latest[entryEnd(line)] ??= new Map<number, number>());
      const last = lastHourOf(to);
      const first = Math.max(Math.floor((from - MAY_MEET) / HOUR), last - LONGEST_STAY);
      for (let hour = first; hour <= last; hour++) {
        const row = this.size % PAGE;
        if (row === 0) this.pages.push(new Page());
        const page = this.pageOf(this.size);
        page.from[row] = from;
        page.to[row] = to;
        page.booker[row] = booker;
        page.before[row] = latest.get(hour) ?? NONE;
        page.stands[row] = Number(stands.length > 0);
        latest.set(hour, this.size++);
      }
    }
  }

  /**
   * Whether another train is booked over this track in the opposite direction at about the same time,
   * or is parked there.
   */
  opposed(onTrack: Heading, distance: Metres, own: RoughTiming): boolean {
    const heading = this.lines[entryEnd(onTrack)];
    const placed = this.placed[heading.track.index];
    const latest = this.latest[exitEnd(heading)];
    if (!placed && !latest) return false;
    const time = own.at(distance);
    // Of two placed trains neither can wait outside, so they must pass each other whenever they leave.
    for (const other of placed ?? []) {
      if (other.from === -Infinity && time <= other.to) return true;
      if (other.forward !== heading.forward && own.start === -Infinity) return true;
    }
    for (let next = latest?.get(Math.floor(time / HOUR)) ?? NONE; next !== NONE;) {
      const page = this.pageOf(next);
      const row = next % PAGE;
      if (page.from[row] - MAY_MEET <= time && time <= page.to[row] + MAY_MEET) {
        const other = this.bookers[page.booker[row]];
        if (other.start < own.end && own.start < other.end) return true;
      }
      next = page.before[row];
    }
    return false;
  }

  /** How many trains a train would meet while it stands on a track, or hold up although they outrank it. */
  rivals(standsOn: Track, stay: Stay, priority: number, lookAhead: Seconds): number {
    const { track } = this.lines[endOf(standsOn, "from")];
    const from = stay[0];
    const to = stay[1];
    const last = Math.floor(to / HOUR);
    let count = 0;
    for (let hour = Math.floor(Math.max(from, to - HOUR) / HOUR); hour <= last; hour++) {
      for (let end = endOf(track, "from"); end <= endOf(track, "to"); end++) {
        for (let next = this.latest[end]?.get(hour) ?? NONE; next !== NONE;) {
          const page = this.pageOf(next);
          const row = next % PAGE;
          next = page.before[row];
          if (page.to[row] <= from - PLATFORM_MARGIN) continue;
          // A booking that is entered under both hours must count only once.
          if (hour < last && lastHourOf(page.to[row]) >= last) continue;
          const outranks = this.bookers[page.booker[row]].priority > priority;
          const after = outranks ? Math.max(lookAhead, PLATFORM_MARGIN) : PLATFORM_MARGIN;
          if ((page.stands[row] === 1 || outranks) && page.from[row] < to + after) count++;
        }
      }
    }
    return count;
  }

  private pageOf(booking: number): Page {
    return this.pages[Math.floor(booking / PAGE)];
  }
}
