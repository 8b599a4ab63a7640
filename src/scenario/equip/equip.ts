// Lays out what Level 2 needs and a scenario lacks. Whatever the scenario has is kept.
import { group, sum } from "d3-array";
import { refusal } from "../../kernel/faults.js";
import { constant, stepAt } from "../../kernel/steps.js";
import { clamp, rounded, SAME_PLACE, type Metres, type Permille } from "../../kernel/units.js";
import { dynamicsOf } from "../../train/dynamics/dynamics.js";
import { Slope } from "../../train/dynamics/slope.js";
import { detectorsOf } from "../../infrastructure/borders.js";
import { placeAt } from "../../infrastructure/path.js";
import { lengthOf, type Track } from "../../infrastructure/network.js";
import { assumedBrakes } from "./brakes.js";
import {
  balises,
  blocks,
  clearances,
  isJustBefore,
  LAYOUT,
  protection,
  type Halt,
  type NewMarker,
} from "./layout.js";
import { along, plainLines, type PlainLine } from "../../infrastructure/plain-lines.js";
import { STOPPING, stoppingGroups, type StoppingGroups } from "./stopping.js";
import { lineSurvey } from "./line-survey.js";
import { Findings } from "../findings.js";
import { compileNetwork, platformsByTrack, type Infrastructure } from "../compile/network.js";
import type { MarkerSpec, TrackSpec } from "../schema/network.js";
import { scenarioSchema, type ScenarioSpec } from "../schema/scenario.js";
import type { Written } from "../schema/written.js";
import { compileStock } from "../compile/stock.js";

export interface Equipped {
  readonly scenario: Written<ScenarioSpec>;
  /** Everything that was added, in words. */
  readonly assumptions: string[];
}

export interface EquipmentChoices {
  /** Where the network has markers, it gets no more, and no detectors unless it lacks most. */
  readonly keepBlocks: boolean;
}

const KINDS = {
  junction: "markers",
  block: "markers",
  clearance: "detectors",
  group: "balises",
  stopping: "balises",
} as const;

/** A marker, detector or balise group to add. Its id will be its kind and a number. */
interface Addition {
  readonly kind: keyof typeof KINDS;
  readonly track: Track;
  readonly spec: Written<MarkerSpec> & { readonly at_m: Metres; readonly accuracy_m?: Metres };
}

/** The most track that is equipped. Each kilometre gets two or three objects, which must fit in memory. */
const MOST_EQUIPPED_KM = 500_000;

/** So many markers that keep trains short are named. */
const MOST_NAMED = 200;

/** Stock must be able to start on a gradient this much steeper, or it would take an age to get away. */
const STARTING_RESERVE: Permille = 1;

function addition(kind: Addition["kind"], line: PlainLine, position: Metres): Addition {
  const { track, at } = placeAt(line, position);
  return { kind, track, spec: { at_m: clamp(rounded(at, 6), track.from, track.to) } };
}

function marker(kind: Addition["kind"], line: PlainLine, each: NewMarker): Addition {
  const { track, spec } = addition(kind, line, each.position);
  const { forward } = line.stretches[stepAt(line, each.position - SAME_PLACE)];
  return {
    kind,
    track,
    spec: {
      ...spec,
      facing: forward ? "forward" : "backward",
      danger_point_m: rounded(each.dangerPoint, 6),
      // A fixed release speed would carry some trains beyond the danger point after a trip.
      release_speed_kmh: "computed",
    },
  };
}

/** Tells whether all stock can start on a gradient. */
function starterOf({ stock }: ScenarioSpec): (gradient: Permille) => boolean {
  const motions = [...stock].map(
    ([name, spec]) => compileStock(name, spec, undefined, new Findings()).motion,
  );
  return (gradient) => {
    const slope = new Slope(constant(gradient + STARTING_RESERVE), 0);
    return motions.every((motion) => dynamicsOf(motion, slope).underTraction(slope.at(0), 0) > 0);
  };
}

interface Plan {
  readonly additions: Addition[];
  moved: number;
  leftOut: number;
  /** How many approaches to a junction are too short for a marker. */
  unmarked: number;
  /** Whether the network's own blocks are left as they are. */
  readonly kept: boolean;
}

function planFor(
  spec: ScenarioSpec,
  infrastructure: Infrastructure,
  { keepBlocks }: EquipmentChoices,
): Plan {
  const { network } = infrastructure;
  const km = Math.round(network.tracks.reduce((sum, track) => sum + lengthOf(track), 0) / 1000);
  if (km > MOST_EQUIPPED_KM)
    throw refusal(
      "--equip",
      `the network has ${km} km of track; at most ${MOST_EQUIPPED_KM} km are equipped`,
    );
  const platformsOn = platformsByTrack(infrastructure);
  const canStartOn = starterOf(spec);
  const detectorsOn = detectorsOf(network);
  const kept = keepBlocks && network.tracks.some(({ markers }) => markers.length > 0);
  const plan: Plan = { additions: [], moved: 0, leftOut: 0, unmarked: 0, kept };

  for (const [there, back] of plainLines(network)) {
    const positions = (on: (track: Track) => readonly { at: Metres }[]): Metres[] =>
      along(there, ({ track }) => on(track)).map(({ position }) => position);
    const detectors = positions(({ index }) => detectorsOn[index].map((at) => ({ at })));
    const halts: Halt[] = [];
    const surveys = [there, back].map((line) => lineSurvey(network, line, platformsOn, canStartOn));
    for (const line of [there, back]) {
      const forward = line === there;
      const onThere = (position: Metres): Metres => (forward ? position : there.to - position);
      const halt = (position: Metres): void => {
        halts.push({ position: onThere(position), forward });
      };
      const add = (kind: Addition["kind"], each: NewMarker): void => {
        plan.additions.push(marker(kind, line, each));
        detectors.push(onThere(each.position + each.dangerPoint));
        halt(each.position);
      };
      const survey = surveys[forward ? 0 : 1];
      survey.markers.forEach(halt);
      if (line.ahead === "buffer") halt(line.to);
      if (kept) continue;
      const { markers, moved, leftOut } = blocks(line, survey);
      const last = protection(line, survey);
      for (const each of markers) add("block", each);
      if (last) add("junction", last);
      else if (line.ahead === "junction" && survey.lastStopMarker === -Infinity && !survey.guarded)
        plan.unmarked++;
      plan.moved += moved;
      plan.leftOut += leftOut;
    }
    for (const position of clearances(there, detectors, surveys))
      plan.additions.push(addition("clearance", there, position));
    const groups = positions((track) => track.balises);
    for (const position of balises(there, halts, groups)) {
      const { kind, track, spec } = addition("group", there, position);
      const accuracy = isJustBefore(position, halts) && { accuracy_m: STOPPING.accuracy };
      plan.additions.push({ kind, track, spec: { ...spec, ...accuracy } });
    }
  }
  // A source that has its train detection has its sections too, and they are part of its blocks.
  const others = plan.additions.filter(({ kind }) => kind !== "clearance");
  const detected =
    sum(network.tracks, (track) => track.detectors.length) >= plan.additions.length - others.length;
  return kept && detected ? { ...plan, additions: others } : plan;
}

/** Numbers the additions of one track by chainage, passing over the ids that it has. */
function fitted(written: Written<TrackSpec>, additions: readonly Addition[]): Written<TrackSpec> {
  const { track } = additions[0];
  const sorted = additions.toSorted((a, b) => a.spec.at_m - b.spec.at_m);
  const taken = new Set([
    ...[...track.markers, ...track.balises].map(({ name }) => name.slice(track.name.length + 1)),
    ...Object.values(KINDS).flatMap((key) => Object.keys(written[key] ?? {})),
  ]);
  let result = written;
  for (const [kind, key] of Object.entries(KINDS)) {
    let number = 0;
    const entries = sorted
      .filter((each) => each.kind === kind)
      .map(({ spec }) => {
        while (taken.has(`${kind}-${++number}`));
        return [`${kind}-${number}`, spec] as const;
      });
    if (entries.length > 0)
      result = { ...result, [key]: { ...result[key], ...Object.fromEntries(entries) } };
  }
  return result;
}

function inWords({ additions, moved, leftOut, unmarked, kept }: Plan): string[] {
  const { longestBlock, dangerPoint, clearance, approach, longestBaliseGap } = LAYOUT;
  const count = (kind: Addition["kind"]): number =>
    additions.filter((each) => each.kind === kind).length;
  const unfit = "at a platform or on a climb where some stock could not start";
  const lines: [number, string][] = [
    [
      count("junction"),
      `stop markers junction-N, ${clearance + dangerPoint} m before a switch or crossing, or nearer on a short track or beyond a platform`,
    ],
    [unmarked, "no marker on tracks too short to wait on; routes lead through to the junction"],
    [count("block"), `stop markers block-N, for even blocks of up to ${longestBlock} m each way`],
    [moved, `block markers moved, since they would stand ${unfit}`],
    [leftOut, `block markers left out, since they would stand ${unfit}`],
    [
      count("junction") + count("block"),
      `a danger point with a detector up to ${dangerPoint} m beyond each new marker, and a release speed computed on board`,
    ],
    [count("clearance"), `detectors clearance-N, up to ${clearance} m from a switch or crossing`],
    [
      count("group"),
      `balise groups group-N, ${approach} m before markers and buffer stops, at most ${longestBaliseGap} m apart, and on each line of ${LAYOUT.shortestWithBalise} m or more; accurate to ${STOPPING.accuracy} m if under ${LAYOUT.justBefore} m before one`,
    ],
  ];
  return [
    ...(kept ? ["equipment: no marker is added, so the blocks are those of the source"] : []),
    ...lines.filter(([n]) => n > 0).map(([n, text]) => `equipment: ${text} (${n})`),
  ];
}

function mapValues<Item>(
  items: Readonly<Record<string, Item>>,
  change: (item: Item, id: string) => Item,
): Record<string, Item> {
  return Object.fromEntries(Object.entries(items).map(([id, item]) => [id, change(item, id)]));
}

function withAdditions(
  written: Written<ScenarioSpec>,
  additions: readonly Addition[],
): Written<ScenarioSpec> {
  if (!written.network?.tracks) return written;
  const byTrack = group(additions, ({ track }) => track.name);
  const tracks = mapValues(written.network.tracks, (track, id) => {
    const own = byTrack.get(id);
    return own ? fitted(track, own) : track;
  });
  return { ...written, network: { ...written.network, tracks } };
}

function stoppingInWords({ sites, limiting }: StoppingGroups): string[] {
  const { quantilePct, within, accuracy } = STOPPING;
  const aim = `${quantilePct} % of stops within ${within} m of their place`;
  const named = limiting.slice(0, MOST_NAMED).map(([name, short]) => `${name} (${short} m)`);
  const more = limiting.length > MOST_NAMED ? ", …" : "";
  return [
    sites.length > 0 &&
      `equipment: balise groups stopping-N, accurate to ${accuracy} m, for ${aim}, or as near as can be (${sites.length})`,
    limiting.length > 0 &&
      `equipment: no balise group brings ${aim} at these markers, which keep trains this far short; etcsim balises says what would: ${named.join(", ")}${more} (${limiting.length})`,
  ].filter((line) => line !== false);
}

/** The `signalling` of the equipped scenario, and the assumptions in it that the user is told of. */
function level2(
  { signalling }: Written<ScenarioSpec>,
  { stock, signalling: { areas } }: ScenarioSpec,
): [NonNullable<Written<ScenarioSpec>["signalling"]>, string[]] {
  const words: string[] = [];
  if (signalling?.system !== "etcs-l2")
    words.push(
      "signalling: Level 2, with the default system times, national values and odometry wherever none are given",
    );
  const unfitted = [...stock].find(([, { fitted }]) => !fitted);
  const mixed = unfitted !== undefined && signalling?.deployment === undefined;
  if (mixed)
    words.push(
      `signalling: mixed deployment, since stock "${unfitted[0]}" is not fitted and needs signals`,
    );
  for (const [id, { system = "etcs-l2" }] of areas)
    if (system !== "etcs-l2") words.push(`signalling: area "${id}" keeps its system ${system}`);
  return [{ ...signalling, system: "etcs-l2", ...(mixed && { deployment: "mixed" }) }, words];
}

/** The scenario with the markers and detectors that `equip` would give it, but not yet under Level 2. */
export function withTrackside(
  written: Written<ScenarioSpec>,
  spec: ScenarioSpec,
  infrastructure: Infrastructure,
  choices: EquipmentChoices,
): Written<ScenarioSpec> {
  const { additions } = planFor(spec, infrastructure, choices);
  return withAdditions(
    written,
    additions.filter(({ kind }) => KINDS[kind] !== "balises"),
  );
}

/** `written` must be sound, though it may lack a network. It is not changed. */
export function equip(
  written: Written<ScenarioSpec>,
  choices: EquipmentChoices = { keepBlocks: false },
): Equipped {
  const spec = scenarioSchema.parse({ network: {}, ...written });
  const infrastructure = compileNetwork(spec.network, new Findings());
  const plan = planFor(spec, infrastructure, choices);
  const assumptions: string[] = [];
  let scenario = withAdditions(written, plan.additions);
  if (written.stock) {
    const stock = mapValues(written.stock, (each, id) => {
      const full = spec.stock.get(id);
      if (!full || full.brakes) return each;
      const [brakes, words] = assumedBrakes(full);
      assumptions.push(`stock ${id}: ${words}`);
      return { ...each, brakes };
    });
    scenario = { ...scenario, stock };
  }
  const [signalling, words] = level2(written, spec);
  scenario = { ...scenario, signalling };
  // A train that waits at a block marker needs no platform and clears no switch, so it may stand short.
  const stopping = stoppingGroups(scenario, ({ name }) => !/\.block-\d+$/.test(name));
  const groups = stopping.sites.map(({ track, at }): Addition => ({
    kind: "stopping",
    track,
    spec: { at_m: at, accuracy_m: STOPPING.accuracy },
  }));
  return {
    scenario: withAdditions(scenario, groups),
    assumptions: [...inWords(plan), ...stoppingInWords(stopping), ...assumptions, ...words],
  };
}
