import { describe, expect, test } from "vitest";
import { stops } from "../../../src/index.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { seededChance } from "../../../src/kernel/random.js";
import { runnerOf, soundApproaches } from "../../../src/studies/stops/all/places.js";
import { stopPlansOf } from "../../../src/studies/stops/all/plans.js";
import { allStopsReport } from "../../../src/studies/stops/all/report.js";
import { approachTo } from "../../../src/studies/stops/approach.js";
import { sampleStops, surroundingsOf } from "../../../src/studies/stops/sampling.js";
import { summariseStops } from "../../../src/studies/stops/summary.js";
import { tryApproach } from "../../../src/studies/stops/stand.js";
import { forRandom, randomRailway } from "../../properties/random-railway.js";
import { junction, via } from "../../support/layouts.js";
import { DOUBLE_TRACK } from "../../support/level-2.js";
import { contentOf, layerOf } from "../../support/reports.js";
import { deadEnd, outAndBack } from "../../support/reversing.js";
import { near } from "../../support/runs.js";
import { line, scenario, train } from "../../support/scenarios.js";
import { LONG_STEPS, RARE } from "./approaches.js";
import { DRAWN, gapAfter, loopStation } from "./stations.js";

describe("at a loop station", () => {
  const result = stops(loopStation(), { all: true, runs: 600 });
  const place = (at: string, stock: string) =>
    result.places.find((each) => each.at === at && each.stock === stock);

  test("each marker and booked stop has a row for each stock that meets it, the worst first", () => {
    expect(result.places.map(({ at, stock }) => `${at}, ${stock}`).sort()).toEqual([
      "Town platform 1, unit",
      "east.entry, unit",
      "loop.east, long",
      "loop.west, unit",
      "main.east, unit",
      "west.entry, long",
      "west.entry, unit",
    ]);
    const short = result.places.map(({ short_m }) => short_m);
    expect(short).toEqual(short.toSorted((a, b) => b - a));
    expect(result.places[0].at).toBe("loop.east");
    expect(result.unmet).toEqual(["main.west"]);
  });

  test("the mean and the spread of a gap are those of the closed form", () => {
    const { mean, sd } = gapAfter(300);
    expect(place("loop.east", "long").gap_m).toMatchObject({
      mean: near(mean, (4 * sd) / Math.sqrt(600)),
      sd: near(sd, (4 * sd) / Math.sqrt(1200)),
    });
  });

  test("the plan draws the stops before their marker, on the side of their direction", () => {
    const loaded = scenarioFrom(loopStation());
    const plans = stopPlansOf(loaded, soundApproaches(loaded).approaches);
    const { boxes } = layerOf(
      contentOf(allStopsReport(result, plans)).figure("Where"),
      "boxes",
      "All stops",
    );
    const box = (at: string) => boxes.find(({ tip }) => tip.startsWith(at));
    const [east, west] = [place("loop.east", "long").gap_m, place("loop.west", "unit").gap_m];

    const km = (metres: number) => near(metres / 1000, 1e-4);
    expect(box("loop.east").x).toEqual([km(4600 - east.max), km(4600 - east.min)]);
    expect(box("loop.west").x).toEqual([km(4100 + west.min), km(4100 + west.max)]);
    expect(box("loop.east").y[1]).toBeLessThan(box("loop.west").y[0]);
  });
});

test.each([
  ["a loop station", loopStation()],
  ["a double track", { network: DOUBLE_TRACK.network, trains: { a: DOUBLE_TRACK.leader } }],
  ["a terminus", { network: deadEnd(), trains: { a: outAndBack() } }],
])("on %s each place has the figures of its own study", (_, keys) => {
  const data = scenario({ ...keys, odometry: DRAWN, driver: { aim_sd_m: 2 } });
  const { places } = stops(data, { all: true, runs: 20 });

  expect(places.length).toBeGreaterThan(4);
  for (const { at, train, direction, gap_m, off_platform, fouls } of places) {
    // These are the plain runs of that study, without its slow search for overruns.
    const approach = approachTo(scenarioFrom(data), { at, train, direction });
    expect(
      summariseStops(sampleStops(approach, 0, 20), surroundingsOf(approach), 95),
    ).toMatchObject({
      gap_m: { mean: near(gap_m.mean, 0.002), sd: near(gap_m.sd, 0.002) },
      off_platform,
      fouls,
    });
  }
});

test("an approach that branches off a longer run ends where it would alone", () => {
  forRandom(
    (d) => ({
      ...randomRailway(d, { twoWay: true, system: d.pick(undefined, undefined, "mixed") }),
      driver: { style: d.pick("attentive", "attentive", "ato", "inattentive") },
    }),
    24,
    (data) => {
      const { approaches } = soundApproaches(scenarioFrom(data));
      const chance = seededChance(data.simulation.seed);
      const gapOf = (stand) => stand.gap ?? stand;
      expect(runnerOf(approaches)(chance).map(gapOf)).toEqual(
        approaches.map((approach) => near(gapOf(tryApproach(approach, chance)), 0.01)),
      );
    },
  );
});

test("of two ways to a marker beyond a junction, the one without a balise group counts", () => {
  const network = junction();
  const trunk = Object.keys(network.tracks).at(-1);
  const { from_m } = network.tracks[trunk];
  network.tracks[trunk] = {
    ...network.tracks[trunk],
    balises: {},
    markers: { X: { at_m: from_m + 300 } },
  };
  network.tracks.branch = {
    ...network.tracks.branch,
    balises: { early: { at_m: network.tracks.branch.to_m - 700 } },
  };
  const data = scenario({ network, trains: { a: via("main"), b: via("branch", { depart: 600 }) } });

  const rows = stops(data, { all: true, runs: 1 }).places.filter(({ at }) => at === `${trunk}.X`);
  expect(rows).toMatchObject([{ train: "b", gap_m: { mean: near(gapAfter(1000).mean, 0.01) } }]);
});

test("overruns are given on request, as for one marker", () => {
  const options = { runs: 100, set: LONG_STEPS };
  const [place] = stops(RARE, { ...options, all: true, overruns: true }).places;

  expect(place.pass_svl).toEqual(stops(RARE, options).pass_svl);
  expect(place.pass_svl.probability).toEqual(near(1e-9, 1e-10));
  expect(stops(RARE, { ...options, all: true }).places[0].pass_svl).toBeUndefined();
});

test("a train that starts too near a marker costs only that place", () => {
  const network = line({ markers: { A: { at_m: 200 }, B: { at_m: 5000 } } });
  const data = scenario({ network, trains: { a: train([0, 10_000], { speed_kmh: 100 }) } });

  expect(stops(data, { all: true, runs: 1 })).toMatchObject({
    places: [{ at: "line.B" }],
    warnings: [expect.stringContaining("starts too near line.A")],
  });
});

test.each([
  [{ all: true, at: "loop.east" }, "--at: is for one place"],
  [{ overruns: true }, "--overruns: needs --all"],
  [{ all: true, quantilePct: 100 }, "--quantile-pct"],
  [{ all: true, set: { trains: {} } }, "there are no trains"],
])("%j is refused", (options, message) => {
  expect(() => stops(loopStation(), options)).toThrow(message);
});
