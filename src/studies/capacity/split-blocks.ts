// The extra markers of a variant with shorter blocks.
import { group, min } from "d3-array";
import { slowingSpans } from "../../analysis/marker-beyond-stop.js";
import { countUpTo } from "../../kernel/steps.js";
import { rounded, type Metres } from "../../kernel/units.js";
import { legsOf, type Path } from "../../infrastructure/path.js";
import {
  chainageAfter,
  entryEnd,
  type Heading,
  type TrackEnd,
} from "../../infrastructure/network.js";
import {
  evenBlocks,
  type ClearZone,
  type Split,
  type Splitting,
} from "../../scenario/edit/even-blocks.js";
import { markersAlong } from "../../infrastructure/plain-lines.js";
import { systemAt } from "../../scenario/edit/systems.js";
import { chosenTracks, type MarkerSettings } from "./settings.js";
import { pathsOf, loneRunsOf, type Traffic } from "./traffic.js";

/** An extra marker takes the danger-point distance of the nearest marker on any train's path. */
function shortestDangerPoints(lines: readonly Path[]): (heading: Heading) => Metres {
  const shortest = new Map<TrackEnd, Metres>();
  for (const leg of lines.flatMap(legsOf)) {
    const markers = markersAlong(leg);
    const positions = markers.map(({ position }) => position);
    for (const stretch of leg.stretches) {
      const [first, last] = [
        countUpTo(positions, stretch.start),
        countUpTo(positions, stretch.end),
      ];
      const near = markers.slice(Math.max(first - 1, 0), last + 1);
      const own = min(near, ({ thing }) => thing.dangerPoint) ?? 0;
      shortest.set(entryEnd(stretch), Math.min(own, shortest.get(entryEnd(stretch)) ?? Infinity));
    }
  }
  return (heading) => shortest.get(entryEnd(heading)) ?? 0;
}

/**
 * Where no marker may go: platforms, and the track beyond a booked stop where one would slow the
 * approach.
 */
function clearZones(traffic: Traffic): ClearZone[] {
  const platforms = [...traffic.scenario.infrastructure.stations.values()].flatMap((own) => [
    ...own.values(),
  ]);
  const shortest = shortestDangerPoints(pathsOf(traffic));
  const beyondStops = loneRunsOf(traffic).flatMap(({ trace }) =>
    slowingSpans(trace, shortest).flatMap(({ from, to }) =>
      trace.pattern.path.stretches
        .filter(({ start, end }) => start <= to && end >= from)
        .map((stretch) => {
          const { track, forward, start, end } = stretch;
          const [a, b] = [Math.max(from, start), Math.min(to, end)].map((position) =>
            chainageAfter(stretch, position - start),
          );
          return { track, forward, from: a, to: b };
        }),
    ),
  );
  return [
    ...platforms.flatMap((platform) => [true, false].map((forward) => ({ ...platform, forward }))),
    ...beyondStops,
  ];
}

/** Gives the markers that leave no block longer than some length, each of the kind that its system heeds. */
export function blockSplitter(
  traffic: Traffic,
  settings: Pick<MarkerSettings, "tracks" | "baliseM">,
): (longest: Metres) => Split {
  const { scenario } = traffic;
  const tracks = chosenTracks(scenario, settings);
  let rules: Splitting | undefined;
  return (longest) => {
    rules ??= {
      layout: scenario.setup.network,
      tracks,
      baliseBefore: settings.baliseM,
      needsSignal: (place) => systemAt(scenario.spec.signalling, place) !== "etcs-l2",
      switchArea: scenario.setup.switchArea,
      clear: group(clearZones(traffic), ({ track }) => track),
    };
    return evenBlocks(pathsOf(traffic), longest, rules);
  };
}

/** Notes on how the blocks were split. `splits` has the outcome for each block length. */
export function splitNotes(splits: ReadonlyMap<Metres, Split>): string[] {
  const notes = [...splits.values()].some(({ markers }) =>
    markers.some(({ kind }) => kind === "stop"),
  )
    ? ["Outside Level 2 a location marker means nothing, so the extra markers there are signals."]
    : [];
  const left = [...splits].flatMap(([block, { longer }]) =>
    longer.length > 0
      ? `${longer.length} over ${block} m (up to ${rounded(
          longer.reduce((a, b) => Math.max(a, b)),
          0,
        )} m)`
      : [],
  );
  if (left.length > 0)
    notes.push(
      `Extra markers keep clear of switches, of platforms and of the track just beyond a stop, so some blocks stay longer than asked: ${left.join(", ")}.`,
    );
  return notes;
}
