// A timetable made ready for compression.
import { busiestPlace, trainCount } from "../../analysis/busiest-place.js";
import { compress, independentGroups, type Compression } from "../../analysis/compression.js";
import { Headways } from "../../analysis/headways.js";
import { leaderOf, type Leader, type Slot, type LoneRun } from "../../analysis/lone-run.js";
import { compareText } from "../../kernel/faults.js";
import type { Seconds } from "../../kernel/units.js";
import type { ServicePattern } from "../../train/service-pattern.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import { everywhere, type Separation } from "../../infrastructure/separation.js";
import type { Path } from "../../infrastructure/path.js";
import type { Scenario } from "../../scenario/scenario.js";
import { refusalAt } from "../refusals.js";
import { listed } from "../listed.js";
import { checkPlaced, checkRequests, nominal, soloRun } from "../solo-runs.js";
import { cached } from "../../kernel/cached.js";
import type { Service } from "../../train/service.js";

/** A timetable with each train's run when alone: all that a capacity figure is made from. */
export interface Traffic {
  /** The scenario with nothing random in it. */
  readonly scenario: Scenario;
  readonly headways: Headways;
  /** In order of departure. */
  readonly slots: readonly Slot[];
}

/** Services of one pattern run alike if their keys are equal. `schedules` numbers their timing points. */
function keyOfRun({ times, depart, bookings }: Service, schedules: Map<unknown, number>): string {
  const paced = bookings.filter(({ strategy }) => strategy !== "fastest");
  return [
    ...times.map((t) => `${t.dwell}/${(t.earliestDeparture - depart).toFixed(3)}`),
    ...paced.map(({ timings }) => cached(schedules, timings, () => schedules.size)),
  ].join();
}

function nominalTraffic(scenario: Scenario, curve: ApproachCurve): Traffic {
  const { services } = scenario.setup;
  if (services.length === 0)
    throw refusalAt(scenario, ["trains"], "there are no trains, so there is no headway");
  checkPlaced(scenario);
  const kinds = new Map<ServicePattern, Map<string, Leader>>();
  const schedules = new Map<unknown, number>();
  const slots = services
    .toSorted((a, b) => a.depart - b.depart || compareText(a.name, b.name))
    .map((service) => {
      const { pattern } = service;
      const key = keyOfRun(service, schedules);
      const alike = kinds.get(pattern) ?? new Map<string, Leader>();
      const kind = alike.get(key) ?? leaderOf(soloRun(scenario, service, curve));
      kinds.set(pattern, alike.set(key, kind));
      return { service, kind };
    });
  return { scenario, slots, headways: new Headways(scenario.setup, curve) };
}

export function trafficOf(scenario: Scenario, curve: ApproachCurve): Traffic {
  return nominalTraffic(nominal(scenario), curve);
}

/** The traffic of `data`, which is the document of `base` with other markers. */
export function trafficFrom(data: unknown, base: Scenario, curve: ApproachCurve): Traffic {
  return nominalTraffic(nominal(base, { ...base.source, data }), curve);
}

/** The same trains on the same track, under another separation. */
export function separatedBy(traffic: Traffic, separation: Separation): Traffic {
  const setup = { ...traffic.scenario.setup, ...everywhere(separation) };
  const scenario = { ...traffic.scenario, setup };
  const { curve } = traffic.headways;
  for (const { service, trace } of loneRunsOf(traffic))
    checkRequests(scenario, service, trace, curve);
  return { ...traffic, scenario, headways: new Headways(setup, curve) };
}

/** A compression for each group of trains that share track, the busiest first. */
export function compressGroups({ slots, headways }: Traffic): Compression[] {
  return independentGroups(slots)
    .map((line) => compress(line, headways))
    .sort((a, b) => b.period - a.period);
}

/** The compressed occupancy time over the most trains that pass any one place of a track. */
export function meanHeadway(traffic: Traffic, lines = compressGroups(traffic)): Seconds {
  return lines[0].period / busiestPlace(traffic.slots).trains;
}

export function loneRunsOf({ slots }: Traffic): LoneRun[] {
  return [...new Set(slots.map(({ kind }) => kind.lone))];
}

export function pathsOf({ slots }: Traffic): Path[] {
  return [...new Set(slots.map(({ service }) => service.pattern.path))];
}

/** What a reader must know about the order of a compressed timetable, or of the `variant` of one. */
export function orderNotes(lines: readonly Compression[], variant?: string): string[] {
  const notes = lines.some(({ passing }) => passing)
    ? ["Trains pass each other as the timetable has them, and the one that waits may wait longer."]
    : [];
  const held = heldTrains(lines);
  if (held.length > 0)
    notes.push(
      `${variant ? `With ${variant}, the` : "The"} timetable has conflicts that leave its order runnable only if these trains may wait longer at a stop: ${listed(held)}.`,
    );
  const given = givenWayRows(lines).map(
    ({ train, behind, section }) => `${train} follows ${behind} at ${section}`,
  );
  if (given.length > 0)
    notes.push(
      `${variant ? `With ${variant}, the` : "The"} timetable has trains change places where neither can wait for the other. ${given.length === 1 ? "That order gives" : `Those ${given.length} orders give`} way, and all others are kept: ${listed(given, "; ")}.`,
    );
  return notes;
}

export function heldTrains(lines: readonly Compression[]): string[] {
  return lines.flatMap(({ held }) => held.map(({ service }) => service.name));
}

/** The timetable has `train` go first at `section`, which cannot be run. */
export interface GivenWayRow {
  train: string;
  behind: string;
  section: string;
}

export function givenWayRows(lines: readonly Compression[]): GivenWayRow[] {
  return lines.flatMap(({ givenWay }) =>
    givenWay.map(({ train, behind, section }) => ({
      train: train.service.name,
      behind: behind.service.name,
      section: section.name,
    })),
  );
}

export const FORMED_NOTE =
  "Trains that form each other are moved as one, under the name of the first: their booked turns are kept, and hold the platform.";

/** What a reader must know about a mean headway. */
export function trafficNotes(
  { slots }: Traffic,
  lines: readonly Compression[],
  byReports: boolean,
): string[] {
  const notes = orderNotes(lines);
  const { trains, track } = busiestPlace(slots);
  const all = trainCount(slots);
  if (all > slots.length) notes.push(FORMED_NOTE);
  if (track && trains < all) {
    const groups =
      lines.length > 1
        ? `The trains form ${lines.length} groups that share no track, and all repeat as fast as the busiest can. `
        : "";
    notes.push(
      `${groups}The headway is the mean time between trains on ${track.name}, which ${trains} of the ${all} pass; no track has more. Only the figure for the whole network counts all.`,
    );
  }
  const without = new Set(
    slots.filter(({ kind }) => !kind.hasIntegrity).map(({ service }) => service.pattern.stock.name),
  );
  if (byReports && without.size > 0)
    notes.push(
      `Stock without integrity frees track by detectors only: ${[...without].join(", ")}.`,
    );
  return notes;
}
