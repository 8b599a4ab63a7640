// What a report keeps of one train's run: its samples, thinned as they come.
import { JUST_BEYOND, type Metres, type Seconds } from "../../../kernel/units.js";
import type { Service } from "../../../train/service.js";
import type { Incident, Occupancy, Sample } from "../../../transmission/log-events.js";
import { legsOf, type Path } from "../../../infrastructure/path.js";
import { Thinner, type Channel } from "../../../figures/thinning.js";
import type { Pass } from "../../../figures/time-distance.js";

/** How far a thinned log may lie from the whole one. */
export const UNSEEN = { position: 0.5, speed: 0.04, confidence: 0.05 };

const LIMITS = ["indication", "warning", "sbi", "ebi"] as const;

/** How far the true front is ahead of the estimated one. */
export function errorOf({ distance, estimated }: Sample): Metres {
  return distance - estimated;
}

/** When a train took a section. Infinity for one that it never had. */
export function takenAt({ locked, entered }: Occupancy): Seconds {
  return Math.min(locked ?? Infinity, entered ?? Infinity);
}

const CHANNELS: readonly Channel<Sample>[] = [
  [({ position }) => position, UNSEEN.position],
  [({ speed }) => speed, UNSEEN.speed],
  [({ permitted }) => permitted, UNSEEN.speed],
  [({ confidence }) => confidence, UNSEEN.confidence],
  [errorOf, UNSEEN.confidence],
  ...LIMITS.map((key): Channel<Sample> => [
    ({ limits }) => limits?.[key] ?? Infinity,
    UNSEEN.speed,
  ]),
];

/** A train's run between two reversals. */
export class LegLog {
  /** Each new end of authority and its time. It is infinite over an open end. */
  readonly ends: Pass[] = [];
  readonly thinner = new Thinner<Sample>(({ time }) => time, CHANNELS);

  constructor(
    private readonly train: TrainLog,
    private readonly index: number,
  ) {}

  get path(): Path {
    return legsOf(this.train.service.pattern.path)[this.index];
  }

  /** The ends of authority, no further than the end of the leg. */
  get authorities(): Pass[] {
    const { to } = this.path;
    return this.ends
      .map(([end, time]): Pass => [Math.min(end, to), time])
      .filter(([end], i, all) => i === 0 || end !== all[i - 1][0]);
  }

  get samples(): Sample[] {
    return this.thinner.items;
  }
}

/** One train's log, in a size that does not depend on the step. */
export class TrainLog {
  /** The legs that the train has begun. */
  readonly legs: LegLog[] = [];
  readonly rows: Occupancy[] = [];
  readonly hindrances: Seconds[] = [];
  readonly missedGroups = new Set<string>();
  /** Whether the train has left. It is false for one that was still there when its run ended. */
  left = false;
  private last: Sample | undefined;
  /** How fast the odometry error grows with the distance run. */
  private drift = 0;

  /** A train that is rerouted gets its new `service` once the run has ended. */
  constructor(public service: Service) {}

  /** The trains that its vehicles run as. */
  get names(): string[] {
    return this.service.bookings.map(({ name }) => name);
  }

  get samples(): Sample[] {
    return this.legs.flatMap((leg) => leg.samples);
  }

  addSample(sample: Sample): void {
    const { last, legs } = this;
    this.last = sample;
    const jumped = ({ position, distance }: Sample): Metres => position - distance;
    if (!last || jumped(sample) - jumped(last) > JUST_BEYOND) {
      // The train has stood at the end of its last leg until now, when it has changed ends.
      if (last) legs[legs.length - 1].thinner.add({ ...last, time: sample.time });
      legs.push(new LegLog(this, legs.length));
    } else this.addPeak(last, sample);
    const { thinner, ends } = legs[legs.length - 1];
    thinner.add(sample);
    // The end of authority is infinite both over an open end and where there is no authority.
    if (sample.authority === Infinity && !sample.limits && ends.length === 0) return;
    if (sample.authority !== ends.at(-1)?.[0]) ends.push([sample.authority, sample.time]);
  }

  addIncident({ kind, time, subject }: Incident): void {
    if (kind === "left") this.left = true;
    if (kind === "hindered") this.hindrances.push(time);
    if (kind === "balise_missed") this.missedGroups.add(subject);
  }

  /** A new LRBG resets the confidence interval, so its peak just before the group has to be added. */
  private addPeak(last: Sample, sample: Sample): void {
    const run = sample.distance - last.distance;
    if (run <= JUST_BEYOND) return;
    if (sample.confidence >= last.confidence) {
      this.drift = (errorOf(sample) - errorOf(last)) / run;
      return;
    }
    const measured = run * (1 - this.drift);
    const confidence = last.confidence + this.service.pattern.rules.odometry.errorRate * measured;
    this.legs[this.legs.length - 1].thinner.add({
      ...sample,
      confidence,
      estimated: last.estimated + measured,
    });
  }
}
