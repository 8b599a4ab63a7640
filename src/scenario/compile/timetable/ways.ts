// The ways that a train can take through its places: its own, and those round a part of it.
import type { Bypass } from "../../../infrastructure/bypasses.js";
import { extentsAlong, type ByTrack, type Extent } from "../../../infrastructure/levels.js";
import { entryEnd, exitEnd, type Track } from "../../../infrastructure/network.js";
import type { Preferences } from "../../../infrastructure/path-finding.js";
import type { Stretch } from "../../../infrastructure/path.js";
import { METRES_PER_SECOND } from "../../../infrastructure/way-costs.js";
import { cached } from "../../../kernel/cached.js";
import type { Metres, Seconds } from "../../../kernel/units.js";
import { nominalTimesOf, type TimingRules } from "../../../simulation/nominal-times.js";
import { leadTime } from "../../../simulation/trigger-points.js";
import type { WayFinder } from "../../../simulation/way-finder.js";
import type { CallingPattern } from "../../../timetable/calling-pattern.js";
import { ServicePattern } from "../../../train/service-pattern.js";
import { Findings } from "../../findings.js";
import type { TrainSpec } from "../../schema/train.js";
import type { Infrastructure } from "../network.js";
import { compileCalls } from "./calling-patterns.js";
import { checkPattern } from "./pattern-checks.js";
import {
  entriesOf,
  isWrongLine,
  preferencesFor,
  WRONG_LINE,
  type WaySearch,
} from "./way-search.js";

/** A way must be quicker than the shortest by this much to take its place. */
const QUICKER: Seconds = 0.5;

/** So many ways round one bypass are tried, as to the platforms of a large station. */
const MOST_WAYS = 6;

/** The ways of one kind of train through one list of places. Equal ways are one object. */
class Family {
  readonly byPath = new Map<string, ServicePattern | undefined>();
  own: ServicePattern | undefined = undefined;

  constructor(
    readonly spec: TrainSpec,
    readonly first: ServicePattern,
  ) {
    this.byPath.set(keyOf(first), first);
  }
}

function keyOf({ path, places }: CallingPattern): string {
  return `${path.stretches.map(entryEnd).join()} ${places.map(({ position }) => position).join()}`;
}

/** The track that stands for a bypass: that on which the train stands, or else the longest. */
function mainTrackOf(way: ServicePattern, from: Metres, to: Metres): Track | undefined {
  const stands = [0, ...way.stops.map(({ position }) => position)];
  const rank = ({ start, end }: Stretch): number =>
    end - start + (stands.some((position) => start < position && position <= end) ? 1e9 : 0);
  return way.path.stretches
    .filter(({ start, end }) => start >= from && end <= to && start < way.path.to)
    .reduce<Stretch | undefined>((a, b) => (a && rank(a) >= rank(b) ? a : b), undefined)?.track;
}

export class Ways implements WayFinder {
  private readonly families = new WeakMap<ServicePattern, Family>();
  private readonly costs = new WeakMap<ServicePattern, Seconds>();
  /** The ways round that are known so far, and after the last of all an undefined one. */
  private readonly rounds = new WeakMap<Bypass, (ServicePattern | undefined)[]>();
  private readonly opens = new WeakMap<ServicePattern, Map<string, ServicePattern | undefined>>();
  private readonly numbers = new Map<object, number>();

  /** Unless `byTime`, a train's own way is its shortest. */
  constructor(
    private readonly infrastructure: Infrastructure,
    readonly rules: TimingRules,
    private readonly byTime: boolean,
  ) {}

  /** A train that reverses stands for at least this long. */
  turnround(pattern: ServicePattern): Seconds {
    return leadTime(this.rules.times, pattern, true);
  }

  /** The way that a train with these places takes if it is alone. */
  ownWay(shortest: ServicePattern, spec: TrainSpec): ServicePattern {
    const family = cached(this.families, shortest, () => new Family(spec, shortest));
    if (family.own) return family.own;
    const search = { present: shortest, fixedTo: -Infinity };
    const other = this.byTime && this.hasChoice(shortest) ? this.find(search) : undefined;
    const quicker =
      other && other !== shortest && this.costOf(other) < this.costOf(shortest) - QUICKER;
    return (family.own = quicker ? other : shortest);
  }

  *waysRound(way: ServicePattern, bypass: Bypass): Generator<ServicePattern> {
    const known = cached(this.rounds, bypass, () => []);
    for (let i = 0; i < MOST_WAYS; i++) {
      if (i === known.length) known.push(this.nextRound(way, bypass, known));
      const next = known[i];
      if (!next) return;
      yield next;
    }
  }

  openWay(
    present: ServicePattern,
    fixedTo: Metres,
    wanted: ServicePattern,
    closed: readonly ByTrack<unknown>[],
  ): ServicePattern | undefined {
    const { numbers } = this;
    const known = cached(this.opens, present, () => new Map<string, ServicePattern | undefined>());
    const passed = [...present.path.starts, ...present.places.map(({ position }) => position)];
    const key = [
      passed.filter((position) => position < fixedTo).length,
      passed.filter((position) => position === fixedTo).length,
      ...[wanted, ...closed].map((thing) => cached(numbers, thing, () => numbers.size)),
    ].join();
    if (!known.has(key))
      known.set(key, this.find({ present, fixedTo, wanted, avoided: closed, closed: true }));
    return known.get(key);
  }

  costOf(way: ServicePattern): Seconds {
    const known = this.costs.get(way);
    if (known !== undefined) return known;
    const { network } = this.infrastructure;
    const already = entriesOf(this.familyOf(way).first.path);
    const last = way.places[way.places.length - 1].position;
    let cost = nominalTimesOf(way, this.rules).duration;
    for (const stretch of way.path.stretches) {
      const [from, to] = [Math.max(stretch.start, 0), Math.min(stretch.end, last)];
      if (from >= to) continue;
      if (isWrongLine(network, stretch, already))
        cost += (WRONG_LINE - 1) * way.leastTime(from, to);
      if (stretch.link?.position === "reverse") cost += network.turnoutPenalty / METRES_PER_SECOND;
    }
    this.costs.set(way, cost);
    return cost;
  }

  /** The places that a way was found for. */
  specOf(way: ServicePattern): TrainSpec {
    return this.familyOf(way).spec;
  }

  /** The way of the same kind of train through other places. What is wrong with it goes to `findings`. */
  through(
    like: ServicePattern,
    name: string,
    spec: TrainSpec,
    preferences: Preferences,
    findings: Findings,
  ): ServicePattern | undefined {
    const { infrastructure } = this;
    const owner = { name, home: [] };
    const calls = compileCalls(owner, spec, like.stock, infrastructure, findings, preferences);
    const way = calls && this.soundWay(name, calls, like, findings);
    if (way) this.families.set(way, new Family(spec, way));
    return way;
  }

  private familyOf(way: ServicePattern): Family {
    const family = this.families.get(way);
    if (!family) throw new Error("a way that no timetable has is to be changed");
    return family;
  }

  private hasChoice({ path, places }: ServicePattern): boolean {
    const { links } = this.infrastructure.network;
    return !places[0].fixed || path.stretches.some((stretch) => links[exitEnd(stretch)].length > 1);
  }

  private nextRound(
    way: ServicePattern,
    { from, to }: Bypass,
    earlier: readonly (ServicePattern | undefined)[],
  ): ServicePattern | undefined {
    const entries = entriesOf(way.path);
    const tracks = [
      mainTrackOf(way, from, to),
      ...earlier.map((other) => {
        const own = other?.path.stretches.filter((stretch) => !entries.has(entryEnd(stretch)));
        return other && own?.length
          ? mainTrackOf(other, own[0].start, own[own.length - 1].end)
          : undefined;
      }),
    ];
    const avoided = new Map<Track, Extent<undefined>[]>();
    for (const track of tracks) {
      if (!track) return undefined;
      avoided.set(track, [{ from: track.from, to: track.to, value: undefined }]);
    }
    const uses = (each: ServicePattern): number => extentsAlong(each.path, avoided).length;
    const found = this.find({ present: way, fixedTo: from, wanted: way, avoided: [avoided] });
    return found && uses(found) < uses(way) ? found : undefined;
  }

  private find(search: WaySearch): ServicePattern | undefined {
    const { infrastructure } = this;
    const family = this.familyOf(search.present);
    const { spec, first, byPath } = family;
    const findings = new Findings();
    const preferences = preferencesFor(infrastructure.network, search);
    const owner = { name: "", home: [] };
    const calls = compileCalls(owner, spec, first.stock, infrastructure, findings, preferences);
    if (calls?.stops.length !== first.stops.length) return undefined;
    const key = keyOf(calls);
    if (!byPath.has(key)) byPath.set(key, this.soundWay("", calls, first, findings));
    const way = byPath.get(key);
    if (way) this.families.set(way, family);
    return way;
  }

  private soundWay(
    name: string,
    calls: CallingPattern,
    { rules }: ServicePattern,
    findings: Findings,
  ): ServicePattern | undefined {
    const { network } = this.infrastructure;
    const way = new ServicePattern(network, calls, rules);
    checkPattern(name, way, network, findings);
    return findings.errors.length === 0 ? way : undefined;
  }
}
