// A line on which times are easy to work out: from rest to rest takes 40 s more than at 20 m/s.
import { line, scenario, UNSUPERVISED } from "./scenarios.js";

export const EVEN = { motion: { acceleration: 0.5, deceleration: 0.5 }, length_m: 100 };

export const platform = (track: string, to_m: number) => ({ track, from_m: to_m - 200, to_m });

/** Two tracks, "line" and "other", with the stations A, B and C at 1, 5 and 9 km on both. */
export function twoLines(trains: object, keys = {}) {
  const { line: track } = line({ speed_kmh: 72, markers: { block: { every_m: 500 } } }).tracks;
  const station = (at: number) => ({
    platforms: { 1: platform("line", at), 2: platform("other", at) },
  });
  const network = {
    tracks: { line: track, other: track },
    stations: { A: station(990), B: station(4990), C: station(8990) },
  };
  return scenario({ network, unit: EVEN, trains, signalling: UNSUPERVISED, ...keys });
}

/** From A to C, with `atB` and `atC` as the keys of those places. Each leg takes 240 s flat out. */
export function overB(keys = {}, atB: object = { stop_s: 60 }, atC = {}, platform = "1") {
  const path = [
    { station: "A", platform },
    { station: "B", ...atB },
    { station: "C", ...atC },
  ];
  return { stock: "unit", path, ...keys };
}
