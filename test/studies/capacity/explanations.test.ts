// What capacity tells without being asked, and where it puts its markers.
import { expect, test } from "vitest";
import { capacity, run } from "../../../src/index.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { capacity as study } from "../../../src/studies/capacity/capacity.js";
import { withoutLuck } from "../../properties/joint-run.js";
import { forRandomRailways } from "../../properties/random-railway.js";
import { junction, via } from "../../support/layouts.js";
import { near } from "../../support/runs.js";
import { at, kmh, line, scenario, train } from "../../support/scenarios.js";

/** The chainages of the extra markers on each track. */
function markersOf(data, block) {
  let tracks;
  study(
    scenarioFrom(data),
    { blockM: [block] },
    { variant: (_, made) => (tracks ??= made.network.tracks) },
  );
  return (name): number[] =>
    Object.entries<{ at_m: number }>(tracks[name].markers).flatMap(([id, { at_m }]) =>
      id.startsWith("extra-") ? at_m : [],
    );
}

test("where platform stops bind, it says so, and what a saturated line gains", () => {
  const data = scenario({
    network: {
      ...line({
        to_m: 3000,
        speed_kmh: 80,
        markers: { entry: { at_m: 1000 }, exit: { at_m: 1560 } },
        balises: { b: { every_m: 100 } },
      }),
      stations: { Centre: { platforms: { 1: { track: "line", from_m: 1300, to_m: 1510 } } } },
    },
    unit: { integrity: true, motion: { acceleration: 1, deceleration: 0.9 } },
    trains: { t: train([0, { station: "Centre", stop_s: 30 }, 3000], { speed_kmh: 80 }) },
  });

  const [told, simulated] = [false, true].map((simulate) =>
    capacity(data, { blockM: [], simulate }),
  );

  const { baseline, moving_block } = simulated;
  const gain = 100 * (baseline.saturated_headway_s / moving_block.saturated_headway_s - 1);
  expect(moving_block.saturated_trains_per_hour).toBeGreaterThan(
    1.1 * moving_block.trains_per_hour,
  );
  expect(told.moving_block.bound_by).toBe("stop");
  expect(told.notes.join()).toContain("Platform stops cap the gain, most of all at Centre");
  expect(Number(/far more.*a gain of (\d+) %/.exec(told.notes.join())?.[1])).toEqual(near(gain, 5));
});

test("the limit of moving block gives every train integrity", () => {
  const data = (integrity) =>
    scenario({
      network: line({ markers: { m: { every_m: 2000 } }, balises: { b: { every_m: 500 } } }),
      unit: { integrity },
      trains: { t: train([0, 10_000], { speed_kmh: 160 }) },
    });

  const [without, fitted] = [false, true].map((integrity) =>
    capacity(data(integrity), { blockM: [250], detection: "both" }),
  );

  const [virtual, detectors] = without.variants;
  expect([virtual.detection, detectors.detection]).toEqual(["reports", "detectors"]);
  expect(detectors.headway_s).toBeLessThan(without.moving_block.headway_s);
  expect(without.moving_block_limit.headway_s).toBe(fitted.moving_block.headway_s);
  expect(without.moving_block_limit.headway_s).toBeLessThan(detectors.headway_s);
  expect(fitted.moving_block_limit).toEqual(fitted.moving_block);
});

test("a row for all or no trains with integrity is run with such trains", () => {
  const data = (integrity) =>
    scenario({
      network: line({ to_m: 4000, balises: { b: { every_m: 500 } } }),
      unit: { integrity },
      trains: { t: train([0, 4000], { speed_kmh: 160 }) },
    });
  const jointFigures = ({ hindered_trains, saturated_headway_s }) => ({
    hindered_trains,
    saturated_headway_s,
  });

  const without = capacity(data(false), { blockM: [], simulate: true });
  const fitted = capacity(data(true), { blockM: [], simulate: true, integrityPct: [0] });

  expect(without.moving_block_limit.hindered_trains).toBe(0);
  expect(jointFigures(without.moving_block_limit)).toEqual(jointFigures(fitted.moving_block));
  expect(jointFigures(fitted.moving_block_by_integrity[0])).toEqual(
    jointFigures(without.moving_block),
  );
});

test("a marker keeps far enough beyond a stop not to slow it, and no further", () => {
  const data = (markers = {}) =>
    scenario({
      network: line({ to_m: 6000, markers, balises: { b: { every_m: 250 } } }),
      trains: { t: train([0, at("line", 2990, { stop_s: 30 }), 6000]) },
    });
  const lost = (at_m) => {
    const [before, after] = [{}, { m: { at_m, kind: "location" } }].map(
      (markers) => run(data(markers)).trains[0].running_s,
    );
    return after - before;
  };

  const first = Math.min(...markersOf(data(), 100)("line").filter((place) => place > 2990));

  expect(lost(first)).toEqual(near(0, 0.002));
  expect(lost(first - 50)).toBeGreaterThan(0.002);
  expect(capacity(data(), { blockM: [100] }).variants[0].running_time_lost_s).toEqual(
    near(0, 0.002),
  );
});

test("markers keep clear of a platform and of a switch, and a block left longer is told", () => {
  const stations = { Halt: { platforms: { 1: { track: "trunk", from_m: 6000, to_m: 6400 } } } };
  const data = scenario({ network: { ...junction(), stations }, trains: { t: via("main") } });

  const places = markersOf(data, 100);

  // The switch lies at 3000 m, with 50 m to either side, and a danger point 100 m beyond its marker.
  expect(places("main").filter((place) => place > 2850)).toEqual([]);
  expect(places("trunk").filter((place) => place < 3050 || (place > 6000 && place < 6400))).toEqual(
    [],
  );
  expect(places("trunk").filter((place) => Math.abs(place - 6200) < 202)).toEqual([5999, 6401]);
  expect(capacity(data, { blockM: [100] }).notes.join()).toContain("2 over 100 m (up to 402 m)");
});

test("a shorter block that gives a longer headway is told, with the reason", () => {
  // Halves have a border in the middle of the slow place, and thirds have all of it in one block.
  const speed_kmh = [
    [0, 160],
    [1500, 10],
    [2500, 160],
  ];
  const data = scenario({
    network: line({ to_m: 4000, speed_kmh, balises: { b: { every_m: 250 } } }),
    trains: { t: train([0, 4000], { speed_kmh: 100 }) },
  });

  const { variants, notes } = capacity(data, { blockM: [2000, 1400] });

  expect(variants[1].headway_s).toBeGreaterThan(variants[0].headway_s + 100 / kmh(160));
  expect(notes.join()).toMatch(
    /longer with blocks of 1400 m than with blocks of 2000 m.*splits are not nested/,
  );
});

test("on random lines no marker slows a train, and no longer headway goes untold", () => {
  forRandomRailways({}, 16, (data) => {
    const { baseline, variants, notes } = capacity(withoutLuck(data), { blockM: [700, 500, 400] });

    const headways = [baseline, ...variants].map(({ headway_s }) => headway_s);
    const longer = headways.filter((each, i) => each >= Math.min(...headways.slice(0, i)) + 0.05);
    expect(notes.filter((note) => note.includes(" s longer with "))).toHaveLength(longer.length);
    for (const variant of variants) expect(variant.running_time_lost_s).toBeLessThan(0.05);
  });
});
