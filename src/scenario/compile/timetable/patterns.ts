// The service pattern of each working on its shortest path. Equal workings share one.
import { cached } from "../../../kernel/cached.js";
import type { CallingPattern } from "../../../timetable/calling-pattern.js";
import type { Stock } from "../../../timetable/stock.js";
import { ServicePattern, type OperatingRules } from "../../../train/service-pattern.js";
import { Findings } from "../../findings.js";
import type { TrainSpec } from "../../schema/train.js";
import type { Infrastructure } from "../network.js";
import type { RuleBook } from "../rules.js";
import { compileCalls, isBooked } from "./calling-patterns.js";
import { checkPattern } from "./pattern-checks.js";
import { homeOf, keyOf, type ListedTrain } from "./repetitions.js";
import { checkTimes } from "./time-checks.js";
import { Joiner, type Working } from "./workings.js";

export interface Planned {
  readonly working: Working;
  readonly pattern: ServicePattern;
}

function keyOfCalls({ stock, speed_kmh, path }: TrainSpec): string {
  const places = path.map((place) => [
    place.track,
    place.at_m,
    place.station,
    place.platform,
    isBooked(place),
    place.pass !== undefined,
    place.reverse,
    place.exit,
    place.on_sight,
  ]);
  return JSON.stringify([stock, speed_kmh, places]);
}

export class Patterns {
  private readonly bySpec = new Map<TrainSpec, CallingPattern | undefined>();
  private readonly byPlaces = new Map<string, CallingPattern>();
  private readonly patterns = new Map<CallingPattern, Map<OperatingRules, ServicePattern>>();
  private readonly joiner: Joiner;
  /** The entries that have a pattern which is at fault. */
  private readonly refused = new Set<string>();

  constructor(
    private readonly stocks: ReadonlyMap<string, Stock>,
    private readonly infrastructure: Infrastructure,
    private readonly book: RuleBook,
    private readonly findings: Findings,
  ) {
    this.joiner = new Joiner(infrastructure, findings);
  }

  /** Undefined for trains that have a fault. */
  of(trains: readonly ListedTrain[]): Planned | undefined {
    const [own, ...others] = trains.map((train) => this.callsOf(train));
    if (!own || others.includes(undefined)) return undefined;
    if (trains.some((train) => this.findings.faulty(...keyOf(train, "formed_by"))))
      return undefined;
    const working = this.joiner.join(trains, own.stock);
    const calls = working && (others.length > 0 ? this.joinedCalls(working, own.stock) : own);
    const rules = this.rulesOf(trains);
    const pattern = calls && rules && this.patternOf(trains[0].entry, calls, rules);
    return pattern && { working, pattern };
  }

  private callsOf(train: ListedTrain): CallingPattern | undefined {
    const { findings, bySpec, byPlaces } = this;
    const { spec, entry, change } = train;
    if (bySpec.has(spec)) return bySpec.get(spec);
    bySpec.set(spec, undefined);
    // What a change leaves as it is has been checked with the entry, and need not be told twice.
    if (change && train.number > 1 && findings.faulty("trains", entry)) return undefined;
    if (!change || change.path || train.number === 1) checkTimes(train, findings);
    if (spec.placed && spec.speed_kmh > 0)
      findings.error(keyOf(train, "speed_kmh"), "a placed train stands at its first place");
    const key = keyOfCalls(spec);
    let calls = byPlaces.get(key);
    if (!calls) {
      const stock = findings.find(
        this.stocks,
        spec.stock,
        "stock",
        ["stock"],
        keyOf(train, "stock"),
      );
      const owner = { name: change ? train.name : entry, home: homeOf(train, "path") };
      calls = compileCalls(owner, spec, stock, this.infrastructure, findings);
      if (!calls || findings.faulty("stock", spec.stock)) return undefined;
    }
    if (!findings.faulty("trains", entry)) byPlaces.set(key, calls);
    bySpec.set(spec, calls);
    return calls;
  }

  private joinedCalls({ trains, spec }: Working, stock: Stock): CallingPattern | undefined {
    const key = keyOfCalls(spec);
    const own = new Findings();
    const owner = { name: trains[0].name, home: [] };
    const calls =
      this.byPlaces.get(key) ?? compileCalls(owner, spec, stock, this.infrastructure, own);
    if (calls) this.byPlaces.set(key, calls);
    else
      this.findings.error(
        keyOf(trains[1], "formed_by"),
        `no one way leads the vehicles of "${trains[0].name}" through all their trains; name the platforms at which they turn`,
      );
    return calls;
  }

  private rulesOf(trains: readonly ListedTrain[]): OperatingRules | undefined {
    const [first, ...later] = trains.map(({ spec, shift }) =>
      this.book.forTrain(spec, spec.depart + shift),
    );
    const other = later.findIndex((rules) => rules !== first);
    if (other < 0) return first;
    this.findings.error(
      keyOf(trains[other + 1], "formed_by"),
      `"${trains[other + 1].name}" and "${trains[0].name}" are the same vehicles, so they need the same supervision, speed restrictions and driver; only the strategy may differ`,
    );
    return undefined;
  }

  private patternOf(
    entry: string,
    calls: CallingPattern,
    rules: OperatingRules,
  ): ServicePattern | undefined {
    const { findings } = this;
    const { network } = this.infrastructure;
    const byRules = cached(this.patterns, calls, () => new Map<OperatingRules, ServicePattern>());
    if (this.refused.has(entry)) return undefined;
    const known = byRules.get(rules);
    const pattern = known ?? new ServicePattern(network, calls, rules);
    if (!known) checkPattern(entry, pattern, network, findings);
    if (findings.faulty("trains", entry)) {
      this.refused.add(entry);
      return undefined;
    }
    byRules.set(rules, pattern);
    return pattern;
  }
}
