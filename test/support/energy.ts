// The Dutch VIRM-6 as a mass point, from rest to rest, as in the TTOBench study of least energy.
import { accounted } from "./runs.js";
import { at, scenario, UNSUPERVISED } from "./scenarios.js";

export const VIRM = {
  length_m: 1,
  max_speed_kmh: 140,
  motion: {
    mass_t: 391,
    rotating_mass_pct: 6,
    max_force_kn: 213.9,
    power_kw: 2157,
    resistance: { a_n: 5854, b_n_per_kmh: 20.6, c_n_per_kmh2: 1 },
    deceleration: 0.66,
    gradient_at: "front",
  },
};

/** Over the whole of one track, whose start it stands on. */
export function virmOver(track: { to_m: number }, keys = {}, unit = {}) {
  const path = [at("line", 0), at("line", track.to_m, { stop_s: 0 })];
  return accounted(
    scenario({
      network: { tracks: { line: track } },
      unit: { ...VIRM, ...unit },
      trains: { a: { stock: "unit", path, ...keys } },
      signalling: UNSUPERVISED,
    }),
  ).train();
}
