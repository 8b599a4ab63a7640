// The study `optimise`: the best places for extra markers.
import { criticalSection } from "../../analysis/compression.js";
import { usesReports } from "../../infrastructure/separation.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import {
  withMarkers,
  type Detection,
  type ExtraMarker,
} from "../../scenario/edit/extra-markers.js";
import type { Scenario } from "../../scenario/scenario.js";
import { HOUR, timeLost } from "../capacity/figures.js";
import { BUFFER, runCompressed } from "../capacity/joint-check.js";
import { DEFAULT_DETECTION } from "../capacity/options.js";
import { chosenTracks, requireLevel2, settingNotes } from "../capacity/settings.js";
import {
  compressGroups,
  pathsOf,
  meanHeadway,
  trafficNotes,
  trafficOf,
  type Traffic,
} from "../capacity/traffic.js";
import { assumptionsOf } from "../assumptions.js";
import { DEFAULT_CURVE } from "../headway/options.js";
import { AS_GOOD } from "./branch-and-bound.js";
import { candidatesOn, spread } from "./candidates.js";
import { MarkerSearch, type Plan } from "./marker-search.js";
import { DEFAULT_LEAST_BLOCK, type OptimiseSettings } from "./options.js";
import { gridFor, zoneOf } from "./settings.js";
import { trainCount } from "../../analysis/busiest-place.js";

export interface MarkerRow {
  track: string;
  at_m: number;
  facing: "forward" | "backward";
  danger_point_m: number;
}

export interface OptimiseResult {
  name: string;
  curve: ApproachCurve;
  detection: Detection;
  grid_m: number;
  min_block_m: number;
  markers: MarkerRow[];
  /** The mean headway from the trains' runs with the new markers, just as `capacity` would give it. */
  headway_s: number;
  trains_per_hour: number;
  network_trains_per_hour: number;
  baseline_headway_s: number;
  gain_pct: number;
  critical_section: string;
  /** Whether the wanted headway is met; null if none was wanted. */
  reached: boolean | null;
  /**
   * Whether it is proved that no layout on the grid is better, or meets a wanted headway with fewer
   * markers.
   */
  exact: boolean;
  /** No layout of as many markers has a shorter headway than this. The notes say what it assumes. */
  lower_bound_s: number;
  by_markers: { markers: number; headway_s: number }[];
  running_time_lost: { train: string; lost_s: number }[];
  /** The compressed timetable in a joint run; null if that did not complete. */
  confirmation: {
    trains: number;
    buffer_s: number;
    hindered_trains: number;
    longest_delay_s: number;
  } | null;
  notes: string[];
  /** The data of the scenario with the markers added. */
  scenario: object;
}

const MOST_POINTS = 100;

/** A model that is further than this from the runs has missed something, and proves nothing. */
const AGREEMENT: Seconds = 0.01;

/** The plan with the fewest markers that meets a headway, or else the best that there is. */
function fewestFor(search: MarkerSearch, wanted: Seconds): { plan: Plan; proved: boolean } {
  let plan = search.plan(Infinity, 0.25);
  const goal = Math.max(wanted, plan.headway + AS_GOOD * Number(plan.headway > wanted));
  let [tooFew, proved] = [-1, true];
  while (plan.markers.length - tooFew > 1) {
    const count = Math.floor((tooFew + plan.markers.length) / 2);
    const trial = search.plan(count, 0.25);
    if (trial.headway <= goal) plan = trial;
    else [tooFew, proved] = [count, trial.complete && trial.bound > goal];
  }
  const final = search.plan(plan.markers.length, 0.25);
  return { plan: final.headway <= goal ? final : plan, proved };
}

function markerRow({ track, at, forward, dangerPoint }: ExtraMarker): MarkerRow {
  return {
    track: track.name,
    at_m: at,
    facing: forward ? "forward" : "backward",
    danger_point_m: dangerPoint,
  };
}

/** The headway against the number of markers. Each point is from the trains' own runs. */
function byMarkers(
  search: MarkerSearch,
  plan: Plan,
  count: number,
  headway: Seconds,
): OptimiseResult["by_markers"] {
  const points = Math.min(count, MOST_POINTS);
  const counts = Array.from({ length: points }, (_, i) => Math.round((i * count) / points));
  let [last, modelled] = [Infinity, Infinity];
  const rows = search.layoutsFor(counts, plan).map((layout, i) => {
    if (layout.headway < modelled - AS_GOOD) {
      modelled = layout.headway;
      last = Math.min(last, meanHeadway(search.trafficWith(layout.markers)));
    }
    return { markers: counts[i], headway_s: rounded(last) };
  });
  return [...rows, { markers: count, headway_s: rounded(headway) }];
}

function confirm(traffic: Traffic, notes: string[]): OptimiseResult["confirmation"] {
  const run = runCompressed(traffic, compressGroups(traffic));
  if ("failure" in run) {
    notes.push(`The joint run ended as ${run.failure}.`);
    return null;
  }
  return {
    trains: run.trains,
    buffer_s: BUFFER,
    hindered_trains: run.hindered,
    longest_delay_s: rounded(run.longestDelay),
  };
}

/** The best places for a number of extra markers, or the fewest that give a headway. */
export function optimise(scenario: Scenario, settings: OptimiseSettings): OptimiseResult {
  requireLevel2(scenario, "placing markers");
  const {
    detection = DEFAULT_DETECTION,
    curve = DEFAULT_CURVE,
    minBlockM: leastBlock = DEFAULT_LEAST_BLOCK,
    headwayS,
  } = settings;
  const tracks = chosenTracks(scenario, settings);
  const forbidden = (settings.forbid ?? []).map((text) => zoneOf(scenario, text));
  const base = trafficOf(scenario, curve);
  const lines = pathsOf(base);
  const grid = settings.gridM ?? gridFor(lines);
  const { switchArea } = scenario.setup;
  const candidates = candidatesOn(lines, { grid, leastBlock, switchArea, tracks, forbidden });
  const search = new MarkerSearch(scenario, lines, candidates, detection, curve, leastBlock);

  const { plan, proved } =
    headwayS === undefined
      ? { plan: search.plan(settings.markers ?? 0), proved: undefined }
      : fewestFor(search, headwayS);
  const count = settings.markers ?? plan.markers.length;
  const idle = spread(
    plan.model.candidates,
    plan.markers,
    lines,
    leastBlock,
    count - plan.markers.length,
  );
  const markers = [...plan.markers, ...idle].sort(
    (a, b) => a.track.index - b.track.index || a.at - b.at,
  );
  const traffic = search.trafficWith(markers);
  const compressed = compressGroups(traffic);
  const headway = meanHeadway(traffic, compressed);
  const baseline = meanHeadway(base);

  const sound = plan.model.oneWay && Math.abs(headway - plan.headway) < AGREEMENT;
  const bound = Math.min(sound ? plan.bound : search.relaxedBound(plan, count), headway);
  const tight = plan.complete && bound > headway - AGREEMENT;
  const reached = headwayS === undefined ? null : headway <= headwayS + AS_GOOD;
  const exact = reached === true ? sound && proved === true : tight;

  const notes = [
    ...assumptionsOf(traffic.scenario.setup),
    ...trafficNotes(traffic, compressed, usesReports(traffic.scenario.setup)),
    ...settingNotes(scenario, settings, lines),
  ];
  if (reached === false)
    notes.push(
      `No layout was found that gives ${headwayS} s. The best is ${rounded(headway, 1)} s, where ${criticalSection(compressed[0])} binds.`,
    );
  if (idle.length > 0)
    notes.push(
      plan.markers.length > 0
        ? `${plan.markers.length} of the markers give this headway; the others are spread out and gain nothing.`
        : "No layout of so few markers was found that gains anything, so they are spread out.",
    );
  if (markers.length < count)
    notes.push(`The places allowed have room for ${markers.length} of the ${count} markers.`);
  if (!plan.complete)
    notes.push(
      "Markers just beyond a stop slow the approach to it, and not all were tried. The bound holds for layouts that slow the trains as this one does.",
    );
  return {
    name: scenario.spec.name,
    curve,
    detection,
    grid_m: grid,
    min_block_m: leastBlock,
    markers: markers.map(markerRow),
    headway_s: rounded(headway),
    trains_per_hour: rounded(HOUR / headway),
    network_trains_per_hour: rounded((HOUR * trainCount(traffic.slots)) / compressed[0].period),
    baseline_headway_s: rounded(baseline),
    gain_pct: rounded(100 * (baseline / headway - 1), 2),
    critical_section: criticalSection(compressed[0]),
    reached,
    exact,
    lower_bound_s: rounded(bound),
    by_markers: byMarkers(search, plan, markers.length, headway),
    running_time_lost: [...timeLost(base, traffic)].map(([train, lost]) => ({
      train,
      lost_s: rounded(lost),
    })),
    confirmation: confirm(traffic, notes),
    notes,
    scenario: withMarkers(scenario, markers, detection).data as object,
  };
}
