// Where an attentive driver stands with any set of extra balise groups, without running the train.
//
// After each group the display leads to one place, which follows from the errors of that reading. A
// train that gets as far as the next group goes on by that one. So a run is a few sums, on the
// engine's own curves and draws. It leaves out interventions and weak brakes.
import { quickselect } from "d3-array";
import { cached } from "../../kernel/cached.js";
import type { Chance } from "../../kernel/random.js";
import { whereTrue } from "../../kernel/roots.js";
import { countUpTo } from "../../kernel/steps.js";
import { clamp, rounded, SAME_PLACE, type Metres } from "../../kernel/units.js";
import type { BaliseGroup } from "../../infrastructure/network.js";
import { legAt, legStart, travelled, type Placed } from "../../infrastructure/path.js";
import { exactView, type BrakingRoom, type DriverView } from "../../train/driving/braking-room.js";
import { FASTEST } from "../../train/driving/strategy.js";
import { aimError, drawnStyle } from "../../train/driving/style.js";
import type { Odometer } from "../../train/dynamics/odometer.js";
import { Movement } from "../../train/movement.js";
import { boundAfter } from "../../train/onboard/linking.js";
import { confidenceHalfWidth, type Odometry } from "../../train/onboard/position.js";
import type { StopTargets } from "../../train/onboard/stop-targets.js";
import type { Service } from "../../train/service.js";
import { aimOf, type StoppingPlace } from "../stopping/places.js";
import type { Reach } from "./sites.js";

/** What one train has drawn in one run. */
export interface Luck {
  readonly chance: Chance;
  readonly odometer: Odometer;
  readonly room: BrakingRoom;
}

export function luckOf(service: Service, chance: Chance): Luck {
  const { style, driverScatter } = service.pattern.rules;
  const drawn = drawnStyle(style, driverScatter, chance, service.name);
  const { reader, room } = new Movement(service, chance, drawn, FASTEST);
  return { chance, odometer: reader.odometer, room };
}

export interface ModelSettings {
  /** Of the extra groups. Undefined for Q_NVLOCACC. */
  readonly accuracy: Metres | undefined;
  /** The share of stops that a gap holds for. */
  readonly quantile: number;
  /** In the place of those at the end of the place's block. */
  readonly targets?: StopTargets;
}

/** A group, with its error in each run: true − estimated, or NaN where it is missed. */
interface Reading {
  readonly position: Metres;
  readonly odometry: Odometry;
  readonly errors: Float64Array;
}

/** Before so many groups that every train passes, all may be taken to have been read. */
const GROUPS_BEHIND = 3;

/** A group is passed by every train if all would stand this far beyond it, also those of other runs. */
const CLEAR_OF_STANDS: Metres = 20;

/**
 * Trains that miss a group, or do not get to it, stand much shorter than the rest. A plan must not leave
 * just the allowed share of them, so a step of this size just beyond the quantile counts as its gap.
 */
const STEP = { least: 1.5, share: 0.05 };

/** Two standard errors of a share, but no more than half of what is left. */
function marginOfShare(share: number, runs: number): number {
  return Math.min(2 * Math.sqrt((share * (1 - share)) / runs), (1 - share) / 2);
}

const RATE_PRECISION = 1e-3;

function viewAtGroup(lrbg: Metres, odometry: Odometry, odometerRate: number): DriverView {
  return { ...exactView(lrbg, 0, odometry), odometerRate };
}

/** `Float64Array.from` would take several times as long. */
function valuesOf(
  lucks: readonly Luck[],
  value: (luck: Luck, run: number) => number,
): Float64Array {
  const values = new Float64Array(lucks.length);
  for (let run = 0; run < lucks.length; run++) values[run] = value(lucks[run], run);
  return values;
}

/** By the lucks of one stock, and then by accuracy and by how many extra groups follow. */
const extraErrors = new WeakMap<readonly Luck[], Map<string, Float64Array>>();

export class GapModel {
  /** Where an extra group can do good. */
  readonly reach: Reach;
  private readonly targets: StopTargets | undefined;
  private readonly start: Metres;
  private readonly aim: Metres;
  // By run. The two curves bring their front to creep speed here, and the train stands `tails` further on.
  private readonly rates: Float64Array;
  private readonly eoaPoints: Float64Array;
  private readonly svlPoints: Float64Array;
  private readonly tails: Float64Array;
  /** Where the driver would stop by eye, and at the booked stop. */
  private readonly byEye: Float64Array;
  private readonly aims: Float64Array;
  /** Where it stands by the groups before `reach`, and those that the path has within it. */
  private readonly first: Float64Array;
  private readonly present: Reading[] = [];
  private readonly readings = new Map<number, Reading>();
  private readonly extraBound: Odometry;
  private readonly releasedUpTo = new Map<Metres, number>();
  private readonly tooNear = new Map<Metres, boolean>();
  private readonly stands: Float64Array;

  constructor(
    readonly place: StoppingPlace,
    readonly lucks: readonly Luck[],
    readonly settings: ModelSettings,
  ) {
    const { service, block, stop } = place;
    const { path, rules, stops, unit, targets } = service.pattern;
    const byRun = valuesOf.bind(undefined, lucks);
    const end = (this.targets = settings.targets ?? targets.atEndOf(block));
    this.aim = aimOf(place);
    this.start = legStart(path, legAt(path, this.aim));
    this.extraBound = boundAfter(settings, rules.odometry);
    this.stands = new Float64Array(lucks.length);
    this.rates = byRun(({ odometer }) => odometer.wetRates?.braking ?? odometer.rate);
    const [eoa, svl] = [end?.eoa, end?.svl].map((target) =>
      byRun(({ room }, run) =>
        target && !end?.byEye ? room.creepPoint(rules.odometry, target, this.rates[run]) : Infinity,
      ),
    );
    [this.eoaPoints, this.svlPoints] = [eoa, svl];
    this.tails = byRun(
      ({ room: { braking, style } }) => (braking * style.creep + style.reaction) * style.creep,
    );
    this.byEye = byRun(({ room }) =>
      end
        ? end.eoa.position - (end.atMarker || end.hasReleaseSpeed ? room.style.stopShort : 0)
        : Infinity,
    );
    this.aims = byRun(({ chance }) => {
      if (stop === undefined) return Infinity;
      const score = chance(service.name, "driver aim").normal(stops[stop].place + 1);
      return this.aim + aimError(rules.driverScatter, score);
    });

    const { positions } = unit.data.linking;
    // The last group that every train gets to, and that is read in most runs, settles all before it.
    let settled = countUpTo(positions, this.aim + SAME_PLACE) - 1;
    while (settled >= 0 && !this.isReachedByAll(settled))
      this.present.unshift(this.readingAt(settled--));
    this.first = this.standsFrom(settled, 0);
    const from = Math.max(settled < 0 ? 0 : positions[settled], this.start);
    this.reach = { path, from, to: this.aim };
  }

  /**
   * How far short of its aim the train stands at most, in the settings' share of runs, with extra groups
   * at these rising positions. With `surely`, every train is taken to get to them and to read them.
   */
  gapWith(extra: readonly Metres[], surely = false): Metres {
    const stands = this.standsWith(extra, surely);
    const { quantile } = this.settings;
    const runs = stands.length;
    const rankOf = (share: number): number =>
      runs - clamp(Math.ceil(rounded(runs * share, 6)), 1, runs);
    const [rank, rarer] = [rankOf(quantile), rankOf(quantile + marginOfShare(quantile, runs))];
    quickselect(stands, rank);
    const gap = this.aim - stands[rank];
    quickselect(stands, rarer, 0, rank);
    return Math.max(gap, this.aim - stands[rarer] - Math.max(STEP.least, STEP.share * gap));
  }

  /** By run. The next call overwrites it. */
  standsWith(extra: readonly Metres[], surely = false): Float64Array {
    const { stands, present, aims } = this;
    stands.set(this.first);
    let next = 0;
    extra.forEach((position, i) => {
      while (next < present.length && present[next].position <= position)
        this.read(stands, present[next++], false);
      const errors = this.errorsOfExtra(extra.length - 1 - i);
      this.read(stands, { position, odometry: this.extraBound, errors }, surely);
    });
    while (next < present.length) this.read(stands, present[next++], false);
    for (let run = 0; run < stands.length; run++)
      stands[run] = Math.max(Math.min(stands[run], aims[run]), this.start);
    return stands;
  }

  /** Of one of the path's own groups, or for −1 of the start. One before a change of ends counts by the distance run since. */
  private readingAt(index: number): Reading {
    return cached(this.readings, index, () => {
      const { path, rules, unit } = this.place.service.pattern;
      const { linking } = unit.data;
      const group = index < 0 ? undefined : linking.groups[index];
      const run = travelled(path, this.aim) - travelled(path, group?.position ?? 0);
      return {
        position: this.aim - run,
        odometry: group ? linking.odometryAt(index) : rules.odometry,
        errors: group
          ? this.errorsAt(group)
          : valuesOf(this.lucks, ({ odometer }) => odometer.errorAtStart()),
      };
    });
  }

  private errorsAt(group: Placed<BaliseGroup>): Float64Array {
    return valuesOf(this.lucks, ({ odometer }) =>
      odometer.reads(group.thing) ? odometer.errorAt(group) : NaN,
    );
  }

  /** An extra group draws by how many follow it, so that all sites are compared on the same luck. */
  private errorsOfExtra(following: number): Float64Array {
    const { accuracy } = this.settings;
    const known = cached(extraErrors, this.lucks, () => new Map<string, Float64Array>());
    return cached(known, `${accuracy ?? ""} ${following}`, () => {
      const thing = { name: "", key: following + 1, at: 0, faulty: false, accuracy };
      return this.errorsAt({ position: 0, thing: { ...thing, reaction: "none" } });
    });
  }

  /** Where trains stand that have passed the groups up to `last`. */
  private standsFrom(last: number, depth: number): Float64Array {
    const reading = this.readingAt(last);
    const missed = last >= 0 && reading.errors.some(Number.isNaN);
    const dead = missed && reading.errors.every(Number.isNaN);
    const stands =
      missed && (dead || depth < GROUPS_BEHIND)
        ? this.standsFrom(last - 1, depth + Number(!dead)).map((stand) =>
            Math.max(stand, reading.position),
          )
        : new Float64Array(this.lucks.length).fill(reading.position);
    this.read(stands, reading, !dead && depth >= GROUPS_BEHIND);
    return stands;
  }

  private isReachedByAll(index: number): boolean {
    const { position, errors } = this.readingAt(index);
    if (errors.every(Number.isNaN)) return false;
    if (position <= this.start) return true;
    return this.standsFrom(index - 1, 0).every((stand) => stand > position + CLEAR_OF_STANDS);
  }

  /** Moves on the trains that get to a group and read it. */
  private read(
    stands: Float64Array,
    { position, odometry, errors }: Reading,
    surely: boolean,
  ): void {
    const { rates, eoaPoints, svlPoints, tails, byEye, targets } = this;
    const gain = 1 + odometry.errorRate;
    const maxSafe = position + confidenceHalfWidth(odometry, 0);
    const releasedUpTo = this.highestRateReleased(position, odometry);
    const tooNear = releasedUpTo === 0 && this.isTooNear(position, odometry);
    const { atoMargin } = this.place.service.pattern.rules.style;
    // The driver goes by eye where the display would lead past the marker, and ATO keeps short of it anyway.
    const misledBeyond = targets?.atMarker
      ? atoMargin === undefined
        ? targets.eoa.position
        : -Infinity
      : Infinity;
    for (let run = 0; run < stands.length; run++) {
      let error = errors[run];
      if (surely && Number.isNaN(error)) error = 0;
      if (Number.isNaN(error) || (stands[run] < position && !surely)) continue;
      const measured = Math.min(
        eoaPoints[run] - position + error,
        (svlPoints[run] - maxSafe + error) / gain,
      );
      const shown = position + measured / rates[run] + tails[run];
      const stand =
        rates[run] <= releasedUpTo
          ? byEye[run]
          : shown > misledBeyond
            ? Math.min(shown, byEye[run])
            : shown;
      stands[run] = tooNear ? position : Math.max(stand, position);
    }
  }

  /** Whether the driver must pass a group below creep speed, in case the estimate jumps. That ends in a stand. */
  private isTooNear(position: Metres, odometry: Odometry): boolean {
    const { targets } = this;
    const { kind } = this.place.service.pattern.rules.odometryError;
    if (!targets || targets.byEye || kind === "none") return false;
    return cached(this.tooNear, position, () => {
      const [{ room }] = this.lucks;
      const view = exactView(position, 0, odometry);
      const estimated = position + (kind === "worst" ? -view.confidence : view.confidence);
      const clear = Math.min(
        room.speedClearOfIntervention(view, targets.eoa, estimated),
        room.speedClearOfIntervention(view, targets.svl, estimated + view.confidence),
      );
      return clear < room.style.creep;
    });
  }

  /** Up to which rate of the odometer the driver stops by eye, with this LRBG. */
  private highestRateReleased(lrbg: Metres, odometry: Odometry): number {
    const { targets } = this;
    if (!targets || targets.byEye) return Infinity;
    if (!targets.hasReleaseSpeed) return 0;
    return cached(this.releasedUpTo, lrbg, () => {
      const lacksAt = (odometerRate: number): boolean =>
        this.lucks[0].room.releaseSpeed(viewAtGroup(lrbg, odometry, odometerRate), targets) === 0;
      if (lacksAt(1)) return 0;
      const highest = 1 / (1 - odometry.errorRate);
      return lacksAt(highest) ? whereTrue(lacksAt, 1, highest, RATE_PRECISION) : Infinity;
    });
  }
}
