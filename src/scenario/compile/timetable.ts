// Compiles the `trains` of a scenario into services, with each repetition written out.
import { rounded, type Seconds } from "../../kernel/units.js";
import { ServicePattern, type OperatingRules } from "../../train/service-pattern.js";
import type { Disturbances } from "../../timetable/booked-service.js";
import { uniform, type Service } from "../../train/service.js";
import type { CallingPattern } from "../../timetable/calling-pattern.js";
import type { Track } from "../../infrastructure/network.js";
import type { Stock } from "../../timetable/stock.js";
import { Span, TOUCHING } from "../../simulation/claims.js";
import { checkPattern } from "./pattern-checks.js";
import { distributionOf } from "./distributions.js";
import type { Findings } from "../findings.js";
import { compileCalls, isBooked } from "./calling-patterns.js";
import type { Infrastructure } from "./network.js";
import type { RuleBook } from "./rules.js";
import type { TrainSpec } from "../schema/scenario.js";
import { LARGEST_COUNT, LATEST_S } from "../schema/values.js";

const MOST_STOPS = 10_000_000;

/**
 * Whether the trains are few enough for one run. They are counted before any is built, so a refusal
 * is quick.
 */
function checkSize(trains: ReadonlyMap<string, TrainSpec>, findings: Findings): boolean {
  let count = 0;
  let stops = 0;
  for (const [entry, { repeat, path }] of trains) {
    count += repeat?.count ?? 1;
    stops += (repeat?.count ?? 1) * path.filter(isBooked).length;
    if (count <= LARGEST_COUNT && stops <= MOST_STOPS) continue;
    findings.error(
      repeat ? ["trains", entry, "repeat", "count"] : ["trains", entry],
      `a run holds at most ${LARGEST_COUNT} trains with ${MOST_STOPS} booked stops in all`,
    );
    return false;
  }
  return true;
}

function checkTimes(entry: string, { depart, repeat, path }: TrainSpec, findings: Findings): void {
  if (repeat && depart + (repeat.count - 1) * repeat.every_s > LATEST_S)
    findings.error(["trains", entry, "repeat"], `the last train would leave after ${LATEST_S} s`);
  let latest = depart;
  path.forEach((place, i) => {
    if (place.depart === undefined) return;
    if (place.depart < latest) {
      findings.warn(
        ["trains", entry, "path", i, "depart"],
        "is earlier than the departure before it, so it has no effect; after midnight, write 24:10 for 00:10",
      );
    }
    latest = Math.max(latest, place.depart);
  });
}

function disturbancesOf(spec: TrainSpec, pattern: ServicePattern): Disturbances | undefined {
  const extras = pattern.stops.map(({ place }) => spec.path[place].extra_dwell_s);
  if (spec.entry_delay_s === undefined && extras.every((extra) => extra === undefined))
    return undefined;
  return {
    entryDelay: distributionOf(spec.entry_delay_s ?? 0),
    extraDwells: extras.map((extra) => distributionOf(extra ?? 0)),
  };
}

function servicesOf(
  entry: string,
  spec: TrainSpec,
  patternAt: (depart: Seconds) => ServicePattern,
  turnround: (pattern: ServicePattern) => Seconds,
): Service[] {
  const { repeat, placed, priority } = spec;
  const disturbances = disturbancesOf(spec, patternAt(spec.depart));
  return Array.from({ length: repeat?.count ?? 1 }, (_, n) => {
    const shift = n * (repeat?.every_s ?? 0);
    const pattern = patternAt(spec.depart + shift);
    const times = pattern.stops.map(({ place, turn }) => ({
      dwell: Math.max(spec.path[place].stop_s ?? 0, turn ? turnround(pattern) : 0),
      earliestDeparture: (spec.path[place].depart ?? -Infinity) + shift,
    }));
    return uniform({
      name: repeat ? `${entry}-${n + 1}` : entry,
      entry,
      pattern,
      depart: spec.depart + shift,
      times,
      placed,
      priority,
      disturbances,
    });
  });
}

function checkPlaced(services: readonly Service[], findings: Findings): void {
  const bodies = new Map<Track, { name: string; range: Span }[]>();
  for (const { name, entry, pattern, placed } of services) {
    if (!placed) continue;
    const { path } = pattern;
    for (const stretch of path.stretches) {
      const range = new Span(stretch, path.from, 0);
      if (range.isEmpty) continue;
      const others = bodies.get(stretch.track) ?? [];
      const hit = others.find(
        (other) =>
          Math.min(other.range.high, range.high) - Math.max(other.range.low, range.low) > TOUCHING,
      );
      if (hit) {
        const place = `${stretch.track.name} ${rounded(Math.max(hit.range.low, range.low))} m`;
        findings.error(
          ["trains", entry, "placed"],
          `"${name}" and "${hit.name}" would both stand at ${place}`,
        );
      } else others.push({ name, range });
      bodies.set(stretch.track, others);
    }
  }
}

/**
 * The services of a run, in the order of the scenario, each on its shortest path. A train that
 * reverses stands for at least `turnround`.
 */
export function compileTimetable(
  trains: ReadonlyMap<string, TrainSpec>,
  stocks: ReadonlyMap<string, Stock>,
  infrastructure: Infrastructure,
  book: RuleBook,
  findings: Findings,
  turnround: (pattern: ServicePattern) => Seconds = () => 0,
): Service[] {
  const patterns = new Map<
    string,
    { calls: CallingPattern; byRules: Map<OperatingRules, ServicePattern> }
  >();
  const services = new Map<string, Service>();
  const fits = checkSize(trains, findings);
  for (const [entry, spec] of trains) {
    const home = ["trains", entry];
    checkTimes(entry, spec, findings);
    if (spec.placed && spec.speed_kmh > 0)
      findings.error([...home, "speed_kmh"], "a placed train stands at its first place");
    if (spec.placed && (spec.repeat?.count ?? 1) > 1)
      findings.error([...home, "repeat"], "only one train can be placed at one place");

    const places = spec.path.map((place) => [
      place.track,
      place.at_m,
      place.station,
      place.platform,
      isBooked(place),
      place.reverse,
      place.exit,
      place.on_sight,
    ]);
    const key = JSON.stringify([spec.stock, spec.speed_kmh, places]);
    let known = patterns.get(key);
    if (!known) {
      const stock = findings.find(stocks, spec.stock, "stock", ["stock"], [...home, "stock"]);
      const calls = compileCalls(entry, spec, stock, infrastructure, findings);
      if (!calls || findings.faulty("stock", spec.stock)) continue;
      known = { calls, byRules: new Map() };
    }
    const { calls, byRules } = known;
    const patternAt = (depart: Seconds): ServicePattern => {
      const rules = book.forTrain(spec, depart);
      let pattern = byRules.get(rules);
      if (pattern) return pattern;
      pattern = new ServicePattern(infrastructure.network, calls, rules);
      checkPattern(entry, pattern, infrastructure.network, findings);
      if (!findings.faulty(...home)) byRules.set(rules, pattern);
      return pattern;
    };
    patternAt(spec.depart);
    if (findings.faulty(...home)) continue;
    patterns.set(key, known);
    for (const service of fits ? servicesOf(entry, spec, patternAt, turnround) : []) {
      if (services.has(service.name))
        findings.error(home, `two trains would be called "${service.name}"`);
      services.set(service.name, service);
    }
  }
  const all = [...services.values()];
  checkPlaced(all, findings);
  return all;
}
