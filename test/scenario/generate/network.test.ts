import { expect, test } from "vitest";
import { lengthOf } from "../../../src/infrastructure/network.js";
import { networkScenario } from "../../../src/scenario/generate/network.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { runScenario } from "../../../src/studies/run/run.js";

const SIZE = { km: 900, trains: 75, hours: 2 };

test("a seed fixes every byte, and more trains leave the track as it was", () => {
  const text = (seed: number) => JSON.stringify(networkScenario(SIZE, seed));

  expect(text(1)).toBe(text(1));
  expect(networkScenario(SIZE, 2).network).not.toEqual(networkScenario(SIZE, 1).network);
  expect(networkScenario({ km: 900, trains: 7, hours: 9 }, 1).network).toEqual(
    networkScenario(SIZE, 1).network,
  );
});

test.each([
  [50, 1, 0.1],
  [130, 11, 1],
  [400, 33, 48],
  [1200, 20, 3],
])("%d km with %d trains in %d h are one sound network of that size", (km, trains, hours) => {
  for (const seed of [1, 2]) {
    const { setup, warnings } = scenarioFrom(networkScenario({ km, trains, hours }, seed));
    const { tracks, links } = setup.network;
    const joined = new Set([0]);
    for (const track of joined)
      for (const { into } of [...links[2 * track], ...links[2 * track + 1]]) joined.add(into >> 1);
    const length = tracks.reduce((sum, track) => sum + lengthOf(track), 0) / 1000;

    expect(warnings()).toEqual([]);
    expect(joined.size).toBe(tracks.length);
    // The last reach adds up to 2 × 14 km and a town 4 km; a junction and a headshunt add 0.27 km
    // to a line, which has at least 20 km.
    expect(length).toBeGreaterThanOrEqual(km);
    expect(length).toBeLessThan(1.014 * km + 32);
    expect(setup.services).toHaveLength(trains);
    expect(Math.max(...setup.services.map(({ depart }) => depart))).toBeLessThan(hours * 3600);
  }
});

test("all kinds of train keep to their own side, hinder each other, and arrive", () => {
  const scenario = scenarioFrom(networkScenario(SIZE, 1));
  const journeys = scenario.setup.services.map(({ pattern }) => pattern);
  const { status, violations, trains } = runScenario(scenario);

  expect(new Set(journeys.map(({ stock }) => stock.name)).size).toBe(4);
  for (const { track, forward } of journeys.flatMap(({ path }) => path.stretches))
    if (/^L\d+-/.test(track.name)) expect(forward).toBe(track.name.endsWith("-up"));
  expect([status, violations]).toEqual(["completed", 0]);
  expect(trains.filter(({ hindrances }) => hindrances > 0).length).toBeGreaterThan(10);
}, 60_000);

test.each([
  [{ km: 10 }, "--km: must be 50 to"],
  [{ trains: 1.5 }, "--trains: must be a whole number"],
  [{ hours: 0 }, "--hours: must be 0.1 to"],
  [{ trains: 100_000 }, "may depart in an hour"],
])("%o is refused", (change, cause) => {
  expect(() => networkScenario({ ...SIZE, ...change }, 1)).toThrow(cause);
});
