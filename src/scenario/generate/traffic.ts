// Generates seeded trains for any network, each with a legal path.
import { refusal, suggestion } from "../../kernel/faults.js";
import { seededChance } from "../../kernel/random.js";
import type { Seconds } from "../../kernel/units.js";
import { positionOn, unroll } from "../../infrastructure/path.js";
import type { Stock } from "../../timetable/stock.js";
import { findPath, spotsAt, spotsOn, type Spot } from "../../infrastructure/path-finding.js";
import { Findings } from "../findings.js";
import { refuseAny, type FlagFault } from "./flags.js";
import { Ends, type Stand } from "./traffic-ends.js";
import { compileRules, type RuleBook } from "../compile/rules.js";
import type { Scenario } from "../scenario.js";
import { scenarioSchema } from "../schema/scenario.js";
import type { PlaceSpec, TrainSpec } from "../schema/train.js";
import type { Written } from "../schema/written.js";
import { compileStock } from "../compile/stock.js";
import { Timetable } from "../compile/timetable/services.js";

export interface TrafficRequest {
  readonly trains: number;
  /** Departures are spread at random over this time. */
  readonly hours: number;
  /** The share of trains that turn back where they would end, and run on to another end. */
  readonly reversingPct: number;
  /** Ids of the scenario's stock. */
  readonly stock: readonly string[];
}

const MOST_TRAINS = 100_000;
const MOST_HOURS = 10_000;
/**
 * How often a path is tried for one train. Nearly every first attempt succeeds, unless there is no
 * path at all.
 */
const ATTEMPTS = 500;
const SHORTEST_DWELL: Seconds = 30;
const LONGEST_DWELL: Seconds = 60;
const TURNING: Seconds = 180;

type Place = Written<PlaceSpec>;

function checkRequest(
  { trains, hours, reversingPct, stock }: TrafficRequest,
  known: string[],
): void {
  const faults: FlagFault[] = [];
  if (!Number.isInteger(trains) || trains < 1 || trains > MOST_TRAINS)
    faults.push(["--trains", `must be a whole number from 1 to ${MOST_TRAINS}, found ${trains}`]);
  if (hours < 0 || hours > MOST_HOURS)
    faults.push(["--hours", `must be 0 to ${MOST_HOURS}, found ${hours}`]);
  if (reversingPct < 0 || reversingPct > 100)
    faults.push(["--reversing-pct", `must be 0 to 100, found ${reversingPct}`]);
  for (const id of stock.filter((each) => !known.includes(each)))
    faults.push(["--stock", `there is no stock "${id}"${suggestion(id, known)}`]);
  refuseAny(faults);
}

function placeOf({ track, at, platform }: Spot): Place {
  return platform
    ? { station: platform.station, platform: platform.name }
    : { track: track.name, at_m: at };
}

/**
 * The spots in both directions at the place of `spot`, since a train's `path` does not give a
 * direction.
 */
function bothWays({ track, at, platform }: Spot): Spot[] {
  return platform ? spotsOn(platform) : spotsAt(track, at);
}

class Planner {
  private readonly ends: Ends;
  private readonly rules: RuleBook;
  private readonly stands = new Map<Stock, ReturnType<Ends["standsFor"]>>();
  private readonly verdicts = new Map<string, boolean>();
  /** Why the checks of a scenario refused the latest path that they refused. */
  objection: string | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly random: () => number,
  ) {
    this.ends = new Ends(scenario.infrastructure);
    this.rules = compileRules(scenario.spec, scenario.infrastructure, new Findings());
  }

  private pick(stands: readonly Stand[]): Stand | undefined {
    let left = this.random() * stands.reduce((sum, { weight }) => sum + weight, 0);
    return stands.find(({ weight }) => (left -= weight) < 0);
  }

  /** The calls between two stands, if the shortest path between their places is the one meant. */
  private calls(stock: Stock, from: Stand, to: Stand, turned: boolean): Place[] | undefined {
    const { network } = this.scenario.infrastructure;
    const way = findPath(network, [turned ? [from.spot] : bothWays(from.spot), bothWays(to.spot)]);
    if (typeof way === "number") return undefined;
    if (way.spots[0].forward !== from.spot.forward || way.spots[1].forward !== to.spot.forward)
      return undefined;
    const [, distance] = way.distances;
    const stretches = unroll(network, way, 0, false).stretches.slice(0, way.links.length + 1);
    if (stretches.some((stretch) => this.ends.isWrongWay(stretch))) return undefined;
    if (stock.brakePosition !== "passenger_P") return [];

    const share = this.random() < 0.5 ? 1 : 1 / 3;
    const served = new Set([from.spot.platform?.station, to.spot.platform?.station]);
    let last = 0;
    return stretches
      .flatMap((stretch) =>
        (this.ends.platformsOn.get(stretch.track) ?? [])
          .filter((platform) => platform.to - platform.from >= stock.length)
          .map(({ station, from: low, to: high }) => ({
            station,
            position: positionOn(stretch, stretch.forward ? high : low),
          })),
      )
      .sort((a, b) => a.position - b.position)
      .flatMap(({ station, position }) => {
        if (served.has(station) || position < last + stock.length) return [];
        if (position > distance - stock.length) return [];
        served.add(station);
        if (this.random() >= share) return [];
        last = position;
        const spread = LONGEST_DWELL - SHORTEST_DWELL;
        return { station, stop_s: SHORTEST_DWELL + Math.round(this.random() * spread) };
      });
  }

  /** Whether the scenario takes the train without an error or a warning. */
  private accepts(stock: Stock, path: readonly Place[]): boolean {
    const key = JSON.stringify([stock.name, path], (name, value: unknown) =>
      name === "stop_s" ? 0 : value,
    );
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      const findings = new Findings();
      const trains = scenarioSchema.shape.trains.parse({ new: { stock: stock.name, path } });
      const stocks = new Map([[stock.name, stock]]);
      new Timetable(trains, stocks, this.scenario.infrastructure, this.rules, findings);
      const fault = findings.errors.at(0) ?? findings.warnings.at(0);
      this.objection = fault?.message ?? this.objection;
      verdict = !fault;
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }

  /** One attempt at a path. */
  pathFor(stock: Stock, reversing: boolean): Place[] | undefined {
    const { length } = stock;
    const stands =
      this.stands.get(stock) ?? this.ends.standsFor(length, stock.brakePosition === "passenger_P");
    this.stands.set(stock, stands);
    let from = this.pick(stands.starts);
    if (!from) return undefined;
    const path = [placeOf(from.spot)];
    for (const turning of reversing ? [true, false] : [false]) {
      const reached = this.ends.reached(from, stands.ends, length);
      const to = this.pick(reached.filter(({ kind }) => !turning || kind !== "open"));
      const calls = to && this.calls(stock, from, to, path.length > 1);
      if (!to || !calls) return undefined;
      path.push(...calls, {
        ...placeOf(to.spot),
        ...(turning && { stop_s: TURNING, reverse: true }),
      });
      const rear = this.ends.runs[to.run].line.to - to.position + length;
      const { spot, ...turned } = this.ends.standAt(to.run ^ 1, rear, to.kind);
      from = {
        ...turned,
        spot: { ...spot, ...(to.spot.platform && { platform: to.spot.platform }) },
      };
    }
    return this.accepts(stock, path) ? path : undefined;
  }
}

/** New trains for a scenario, in the order of their departures. They are drawn from its seed. */
export function trafficFor(
  scenario: Scenario,
  request: TrafficRequest,
): Record<string, Written<TrainSpec>> {
  const { spec, setup, source } = scenario;
  checkRequest(request, [...spec.stock.keys()]);
  const stocks = [...spec.stock]
    .filter(([id]) => request.stock.includes(id))
    .map(([id, stock]) => compileStock(id, stock, undefined, new Findings()));
  // Departure times are drawn apart from paths, so that a denser timetable has the same trains.
  const [random, randomTime] = ["paths", "times"].map((purpose) =>
    seededChance(setup.seed)("traffic", purpose).sequence(),
  );
  const planner = new Planner(scenario, random);
  const drawn = Array.from({ length: request.trains }, () => {
    const reversing = 100 * random() < request.reversingPct;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const stock = stocks[Math.floor(random() * stocks.length)];
      const path = planner.pathFor(stock, reversing);
      if (path) return { stock: stock.name, moment: randomTime(), path };
    }
    const shortest = Math.min(...stocks.map(({ length }) => length));
    const cause =
      planner.objection ??
      (reversing
        ? "it needs a platform or a buffer stop that holds it, and a way back"
        : `the shortest stock, of ${shortest} m, needs two ends or platforms that hold it, further apart than its length`);
    const train = reversing ? "a reversing train" : "a train";
    throw refusal(source.locate([]).file, `no path was found for ${train}: ${cause}`);
  });

  const taken = new Set([
    ...spec.trains.keys(),
    ...setup.services.flatMap(({ bookings }) => bookings.map(({ name }) => name)),
  ]);
  let number = 0;
  return Object.fromEntries(
    drawn
      .sort((a, b) => a.moment - b.moment)
      .map(({ stock, moment, path }) => {
        while (taken.has(`t${++number}`));
        return [`t${number}`, { stock, depart: Math.floor(moment * request.hours * 3600), path }];
      }),
  );
}
