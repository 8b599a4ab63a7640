// Layouts with platforms and switches, and where a train of the default stock stands on them.
import { station } from "../../support/layouts.js";
import { limitsBefore } from "../../support/limits.js";
import { at, kmh, scenario, stock, train } from "../../support/scenarios.js";

/** A normal that is cut at 3 σ keeps this share of its σ. */
const KEPT = 0.9866;

/**
 * The gap at a marker with no overlap, `before` beyond the last group. The driver brakes from 5 km/h
 * once the max safe front, accuracy + 5 m + 1.05 × measured − error, is at that speed's P limit.
 */
export function gapAfter(before: number, accuracy = 12) {
  const measured = (before - limitsBefore(5).p - accuracy - 5) / 1.05;
  return {
    mean: before - measured - kmh(5) ** 2 / (2 * 0.55),
    sd: (KEPT * Math.hypot(0.05 * measured, Math.hypot(accuracy, 5) / 1.05)) / 3,
  };
}

export const DRAWN = { error: "gaussian" };

/**
 * Trains of 200 and 500 m run through a loop station each way, and one stops at its platform. The exit
 * markers at 4600 and 4100 m are 550 m from the detectors that clear the switches behind.
 */
export function loopStation(keys = {}) {
  const network = station({ danger_point_m: 0 });
  const balises = { middle: { at_m: 4300 } };
  const tracks = {
    ...network.tracks,
    main: { ...network.tracks.main, balises, detectors: { east: { at_m: 4650 } } },
    loop: { ...network.tracks.loop, balises, detectors: { east: { at_m: 4650 } } },
  };
  const stations = { Town: { platforms: { 1: { track: "main", from_m: 4350, to_m: 4590 } } } };
  const [west, east] = [at("west", 0), at("east", 9000)];
  return scenario({
    network: { ...network, tracks, stations },
    stock: { long: stock({ length_m: 505 }) },
    odometry: DRAWN,
    trains: {
      local: train([west, { station: "Town", stop_s: 60 }, east]),
      goods: train([west, { track: "loop" }, east], { stock: "long", depart: 600 }),
      back: train([east, { track: "loop" }, west], { depart: 1800 }),
    },
    ...keys,
  });
}
