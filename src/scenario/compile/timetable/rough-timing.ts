// Estimates when an undelayed train is where, well enough to choose paths without running it.
import { countUpTo } from "../../../kernel/steps.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../../kernel/units.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import type { Service } from "../../../train/service.js";
import { travelled, type Stretch } from "../../../infrastructure/path.js";
import type { Heading } from "../../../infrastructure/network.js";

/** The time that starting or stopping costs, compared with running at the speed limit. */
const STOP_LOSS: Seconds = 30;

export type Stay = readonly [arrives: Seconds, departs: Seconds];

/** The part of a service pattern's path that lies on one plain line, named by its first track there. */
export interface TrackUse extends Heading {
  /** How far the train has run when it enters the line. */
  readonly enters: Metres;
  readonly leaves: Metres;
  /** The places at which the train starts or stops on this line, as indices into its `path`. */
  readonly stands: readonly number[];
}

/** The part of a timing that all services of one pattern share. */
export class Outline {
  readonly uses: TrackUse[] = [];
  /** How far the train has run at each stop and at each end of a plain line. */
  readonly distances: Metres[] = [0];
  /** For each of `distances`, the running time from the one before it. */
  readonly runs: Seconds[] = [0];
  /** For each stop, its index in `distances`. */
  readonly stops: number[] = [];

  constructor(pattern: ServicePattern) {
    const { path, stops } = pattern;
    const reach = (position: Metres): void => {
      const distance = travelled(path, position);
      const run = distance - this.distances[this.distances.length - 1];
      if (run <= 0) return;
      this.distances.push(distance);
      this.runs.push(pattern.leastTime(position - run, position));
    };
    const stands = [{ position: 0, place: 0 }, ...stops];
    const { stretches } = path;
    for (let next = 0; next < stretches.length;) {
      const { track, forward, start } = stretches[next++];
      while (overJoint(stretches.at(next))) next++;
      const { end } = stretches[next - 1];
      for (let i = this.stops.length; i < stops.length && stops[i].position <= end; i++) {
        reach(stops[i].position);
        this.stops.push(this.distances.length - 1);
      }
      const turn = path.turns?.find(({ at, front }) => at <= end && end < front);
      if (!turn) reach(Math.min(end, path.to));
      this.uses.push({
        track,
        forward,
        enters: Math.max(travelled(path, start), 0),
        leaves: travelled(path, end),
        stands: stands
          .filter(({ position }) => start <= position && position <= end)
          .map(({ place }) => place),
      });
    }
  }
}

function overJoint(stretch: Stretch | undefined): boolean {
  return stretch?.link !== undefined && !stretch.link.junction;
}

/** When a train that keeps to its timing points gets somewhere, as if it ran evenly between them. */
function bookedTimes({ bookings, pattern }: Service): (distance: Metres) => Seconds {
  const points = bookings
    .filter(({ strategy }) => strategy !== "fastest")
    .flatMap(({ depart, timings }) =>
      timings.map(({ place, after }) => [travelled(pattern.path, place.position), depart + after]),
    );
  const distances = points.map(([distance]) => distance);
  return (distance) => {
    const next = countUpTo(distances, distance - JUST_BEYOND);
    if (next === 0 || next === points.length) return -Infinity;
    const [[near, from], [far, to]] = [points[next - 1], points[next]];
    return from + ((to - from) * (distance - near)) / (far - near);
  };
}

export class RoughTiming {
  readonly start: Seconds;
  /** When the train is taken to have left the network, allowing for some delay. */
  readonly end: Seconds;
  /** When the train stands at each place of its `path`. Undefined where it passes. */
  readonly stays: (Stay | undefined)[];
  private readonly times: Seconds[];

  constructor(
    service: Service,
    readonly outline: Outline,
  ) {
    const { pattern, depart, times, placed } = service;
    const bookedAt = bookedTimes(service);
    const { runs, stops } = outline;
    this.start = placed ? -Infinity : depart;
    this.times = [depart];
    this.stays = [[this.start, depart]];
    let time = depart + STOP_LOSS;
    for (let i = 0, stop = 0; i < runs.length; i++) {
      if (i > 0) this.times.push((time = Math.max(time + runs[i], bookedAt(outline.distances[i]))));
      for (; stop < stops.length && stops[stop] === i; stop++) {
        const { dwell, earliestDeparture } = times[stop];
        const leaves = Math.max(time + STOP_LOSS + dwell, earliestDeparture);
        this.stays[pattern.stops[stop].place] = [time, leaves];
        time = leaves + STOP_LOSS;
      }
    }
    this.end = time + (time - depart) / 2;
  }

  at(distance: Metres): Seconds {
    const { times } = this;
    const { distances } = this.outline;
    const i = Math.min(Math.max(countUpTo(distances, distance), 1), distances.length - 1);
    if (i === 0) return times[0];
    const share = (distance - distances[i - 1]) / (distances[i] - distances[i - 1]);
    return times[i - 1] + (times[i] - times[i - 1]) * Math.min(Math.max(share, 0), 1);
  }
}
