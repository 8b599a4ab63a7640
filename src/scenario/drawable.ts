// Makes the most of a faulty document's network, so that its faults can be shown where they are.
import { clamp } from "../kernel/units.js";
import { compileNetwork, type Infrastructure } from "./compile/network.js";
import { Findings } from "./findings.js";
import type { Scenario } from "./scenario.js";
import { networkSchema, type NetworkSpec } from "./schema/network.js";
import { isMapping, valueAt } from "./schema/values.js";
import { validate } from "./validate.js";

/** Stands in for a length that cannot be read. */
const SOME_LENGTH = 1000;

/** Reads "1200 m" and "1200,5" too. */
function numberIn(value: unknown, otherwise: number): number {
  const number = typeof value === "string" ? parseFloat(value) : value;
  return typeof number === "number" && Math.abs(number) < 1e8 ? number : otherwise;
}

function eachOf(things: unknown, mend: (thing: Record<string, unknown>) => object): object {
  const entries = Object.entries(isMapping(things) ? things : {});
  return Object.fromEntries(
    entries.map(([id, thing]) => [id, mend(isMapping(thing) ? thing : {})]),
  );
}

function extentOf(track: unknown): [from: number, to: number] {
  const from = numberIn(valueAt(track, ["from_m"]), 0);
  const to = numberIn(valueAt(track, ["to_m"]), from);
  return [from, to > from + 0.01 ? to : from + SOME_LENGTH];
}

/** An object that lies off its track is drawn at the end beyond which it lies. */
function mendedTrack(track: Record<string, unknown>): object {
  const [from, to] = extentOf(track);
  const placed = (thing: Record<string, unknown>): object => {
    const { at_m, every_m, ...rest } = thing;
    return at_m === undefined && numberIn(every_m, 0) >= 1
      ? { ...rest, every_m: numberIn(every_m, 0) }
      : { ...rest, at_m: clamp(numberIn(at_m, (from + to) / 2), from, to) };
  };
  return {
    ...track,
    ...{ from_m: from, to_m: to, speed_kmh: 100 },
    markers: eachOf(track.markers, placed),
    balises: eachOf(track.balises, placed),
    detectors: eachOf(track.detectors, placed),
  };
}

/** That of the `scenario`, if the document gave one. Else what is missing is made up, only to be drawn. */
export function drawableNetwork(
  data: unknown,
  scenario?: Scenario,
): { spec: NetworkSpec; infrastructure: Infrastructure } {
  if (scenario) return { spec: scenario.spec.network, infrastructure: scenario.infrastructure };
  const given = valueAt(data, ["network"]);
  const network = isMapping(given) ? given : {};
  const mendedPlatform = (platform: Record<string, unknown>): object => {
    const [from, to] = extentOf(valueAt(network.tracks, [String(platform.track)]));
    const [a, b] = [platform.from_m, platform.to_m].map((at) =>
      clamp(numberIn(at, from), from, to),
    );
    return { track: platform.track, from_m: Math.min(a, b), to_m: Math.max(a, b) };
  };
  const fits = (key: "joints" | "buffer_stops"): unknown[] =>
    Array.isArray(network[key])
      ? network[key].filter(
          (entry) => networkSchema.safeParse({ [key]: [entry] }, { jitless: true }).success,
        )
      : [];
  const mended = {
    ...network,
    tracks: eachOf(network.tracks, mendedTrack),
    stations: eachOf(network.stations, ({ platforms }) => ({
      platforms: eachOf(platforms, mendedPlatform),
    })),
    joints: fits("joints"),
    buffer_stops: fits("buffer_stops"),
  };
  const spec =
    validate(networkSchema, mended, new Findings()) ?? networkSchema.parse({}, { jitless: true });
  return { spec, infrastructure: compileNetwork(spec, new Findings()) };
}
