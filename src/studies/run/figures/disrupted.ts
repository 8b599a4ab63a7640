// Where and when each disruption is drawn, in the graph and in the replay.
import { extentsAlong, type ByTrack, type Extent } from "../../../infrastructure/levels.js";
import type { Track } from "../../../infrastructure/network.js";
import type { Path } from "../../../infrastructure/path.js";
import type { Network } from "../../../infrastructure/sections.js";
import { clock, toKmh, type Seconds } from "../../../kernel/units.js";
import { sectionsOf, type Effect, type Occurrence } from "../../../traffic/disruption.js";
import type { Disrupted } from "../../../figures/time-distance.js";
import type { TrainLog } from "./train-log.js";

/** A breakdown has none: it is where its train is. */
export function placesOf(effect: Effect, network: Network): ByTrack<unknown> {
  if ("extents" in effect) return effect.extents;
  const sections = sectionsOf(effect, network);
  const places = new Map<Track, Extent<unknown>[]>();
  for (const { section, track, from, to } of network.pieces.flat())
    if (sections.includes(section))
      places.set(track, [...(places.get(track) ?? []), { from, to, value: undefined }]);
  return places;
}

export function disruptionName(effect: Effect): string {
  const speed =
    effect.kind === "speed_restriction" ? ` to ${Math.round(toKmh(effect.speed))} km/h` : "";
  return `${effect.name}: ${effect.kind.replace("_", " ")}${speed}`;
}

function tipOf({ effect, from, to }: Occurrence): string {
  const begin = from > -Infinity ? clock(from) : "the start";
  return `${disruptionName(effect)}\nfrom ${begin} ${to < Infinity ? `to ${clock(to)}` : "on"}`;
}

export function runsAs({ service }: TrainLog, train: string): boolean {
  return service.bookings.some(({ name }) => name === train);
}

/** The track that a train covers between two moments. */
function covered(log: TrainLog, from: Seconds, to: Seconds): { from: number; to: number }[] {
  const { samples } = log;
  const first = samples.findLast(({ time }) => time <= from) ?? samples.at(0);
  const last = samples.findLast(({ time }) => time <= to) ?? first;
  if (!first || !last || (log.left && from > samples[samples.length - 1].time)) return [];
  return [{ from: first.position - log.service.pattern.stock.length, to: last.position }];
}

export function disruptedAlong(
  disruptions: readonly Occurrence[],
  network: Network,
  base: Path,
  trains: readonly TrainLog[],
): Disrupted[] {
  const paths = [...new Set([base, ...trains.map(({ service }) => service.pattern.path)])];
  return disruptions.map((occurrence) => {
    const { effect, from: begin, to: end } = occurrence;
    const places = placesOf(effect, network);
    const on =
      effect.kind === "breakdown"
        ? trains
            .filter((log) => runsAs(log, effect.train))
            .map((log) => ({ path: log.service.pattern.path, extents: covered(log, begin, end) }))
        : paths.map((path) => ({ path, extents: extentsAlong(path, places) }));
    return { name: disruptionName(effect), tip: tipOf(occurrence), begin, end, on };
  });
}
