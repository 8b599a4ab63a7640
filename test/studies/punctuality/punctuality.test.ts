import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { mean } from "d3-array";
import { describe, expect, test } from "vitest";
import { punctuality, run, sweep } from "../../../src/index.js";
import { EXTRA_TRAFFIC, trafficAt } from "../../../src/studies/punctuality/denser.js";
import { punctualityReport } from "../../../src/studies/punctuality/report.js";
import { etcsim, workIn } from "../../cli/shell.js";
import { contentOf } from "../../support/reports.js";
import { near } from "../../support/runs.js";
import { at, example, line, scenario, train } from "../../support/scenarios.js";
import { platform } from "../../support/timetables.js";

const entry_delay_s = { distribution: "exponential", mean: 100, share_pct: 50 };

const LINE = scenario({
  network: {
    ...line({
      to_m: 8000,
      markers: { block: { every_m: 2000 } },
      balises: { b: { every_m: 500 } },
    }),
    stations: { Mill: { platforms: { 1: platform("line", 5000) } } },
  },
  unit: { integrity: true },
  trains: {
    a: train([0, { station: "Mill", stop_s: 30 }, 8000], {
      category: "regional",
      supplement_pct: 5,
      entry_delay_s,
      repeat: { every_s: 300, count: 4 },
    }),
  },
});

describe("with shorter blocks", async () => {
  const result = await punctuality(LINE, {
    runs: 30,
    blockM: [500],
    holdQuality: true,
    workers: 1,
  });
  const {
    baseline,
    variants: [variant],
    moving_block,
  } = result;

  test("every case meets the same luck, and shorter blocks pass less of it on", () => {
    expect([variant.primary_s, moving_block.primary_s]).toEqual([
      baseline.primary_s,
      baseline.primary_s,
    ]);
    expect(variant.knock_on_saved_s.mean).toEqual(
      near(baseline.knock_on_s.mean - variant.knock_on_s.mean, 0.002),
    );
    expect(variant.knock_on_saved_s.ci95[0]).toBeGreaterThan(0);
    expect(moving_block.knock_on_s.mean).toBeLessThan(variant.knock_on_s.mean);
  });

  test("the baseline is the sweep of the same runs", async () => {
    const [swept] = (await sweep(LINE, { runs: 30, workers: 1 })).variants;

    expect(swept).toMatchObject({
      mean_late_s: near(baseline.late_s.mean, 0.002),
      mean_knock_on_s: near(baseline.knock_on_s.mean, 0.002),
      punctual_pct: near(baseline.punctual_pct.mean, 0.002),
    });
  });

  test("the places, the trains in the way and the first causes each share out all knock-on delay", () => {
    for (const causes of [baseline.places, baseline.causers, baseline.first_causes]) {
      const total = causes.reduce((sum, { knock_on_s }) => sum + knock_on_s, 0);
      expect(total).toEqual(near(4 * baseline.knock_on_s.mean, 0.02));
    }
  });

  test("a timetable with the extra traffic has about the knock-on delay of the baseline", async () => {
    const set = { "trains.a.repeat.every_s": 30_000 / (100 + variant.extra_traffic_pct) };
    const { variants } = await punctuality(LINE, { runs: 30, blockM: [500], workers: 1, set });

    expect(variant.extra_traffic_pct).toBeGreaterThan(5);
    expect(variants[0].knock_on_s.mean / baseline.knock_on_s.mean).toEqual(near(1, 0.05));
  });

  test("the report shows delay along the line, and added delay against traffic", () => {
    const titles = contentOf(punctualityReport(result)).figures.map(({ title }) => title);

    expect(titles).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/Added delay.* against traffic/),
        expect.stringMatching(/along/),
      ]),
    );
  });
});

test("extra traffic is found between the densities that were run, and not outside them", () => {
  const delays = EXTRA_TRAFFIC.map((extra) => 10 * 2 ** (extra / 25));

  expect([20, 5, 10_000].map((limit) => trafficAt(delays, limit))).toEqual([
    near(25, 1e-9),
    undefined,
    undefined,
  ]);
});

test.each([
  ["double-track", "up"],
  ["junction", "frU"],
  ["terminus", "s"],
])("it runs on the example %s", async (name, entry) => {
  const set = { [`trains.${entry}.entry_delay_s`]: 100 };
  const { failed, baseline, variants } = await punctuality(example(name), {
    set,
    runs: 1,
    blockM: [400],
    workers: 1,
  });
  const { trains } = run(example(name), { set });

  expect([failed, variants.length]).toEqual([0, 1]);
  expect(baseline.primary_s.mean).toEqual(
    near(
      mean(trains, ({ primary_s }) => primary_s),
      0.01,
    ),
  );
});

test("threads and merged shards give the same files", async () => {
  workIn({ "line.json": JSON.stringify(LINE) });
  const words = "punctuality line.json --runs 5 --block-m 500";
  const filesIn = (out: string) =>
    ["punctuality.json", "punctuality.csv", "by-train.csv", "causes.csv"].map((name) =>
      readFileSync(`${out}/${name}`, "utf8"),
    );

  await etcsim(`${words} --workers 2 --out whole`);
  for (const shard of ["1/2", "2/2"])
    await etcsim(`${words} --workers 1 --shard ${shard} --out parts`);
  const { exit } = await etcsim("merge parts --out merged");

  expect(exit).toBe(0);
  expect(filesIn("merged")).toEqual(filesIn("whole"));
  expect(parse(filesIn("whole")[1])).toHaveLength(1 + 3);
});

describe("a sweep", () => {
  const lone = scenario({ trains: { a: train([0, at("line", 10_000)], { entry_delay_s }) } });

  test("gives each variant's difference from the first, in which the common luck cancels", async () => {
    const data = scenario({ trains: { a: train([0, 10_000], { entry_delay_s, speed_kmh: 72 }) } });
    const vary = { "stock.unit.max_speed_kmh": [72, 72], "trains.a.priority": [0] };
    const { variants, differences } = await sweep(data, { vary, runs: 20, workers: 1 });

    expect(variants[0].mean_late_s_ci95_high).toBeGreaterThan(variants[0].mean_late_s + 5);
    expect(differences).toMatchObject([{ pairs: 20, mean_late_s: 0, mean_late_s_ci95_high: 0 }]);
  });

  test("has a difference that is the second variant less the first", async () => {
    const vary = { "trains.a.entry_delay_s": [100, 400] };
    const { differences } = await sweep(lone, { vary, runs: 2, workers: 1 });

    expect(differences).toMatchObject([
      { mean_late_s: 300, mean_primary_s: 300, punctual_pct: -100 },
    ]);
  });

  test("gives its results by train, category and station", async () => {
    const groups = [];
    const set = { "trains.a.entry_delay_s": 0, "trains.a.repeat.changes.4.entry_delay_s": 400 };
    await sweep(LINE, { set, runs: 2, workers: 1, onGroup: (row) => groups.push(row) });
    const quarter = { punctual_pct: 75, primary_s: 100, knock_on_s: 0 };

    expect(groups).toMatchObject([
      ...[0, 0, 0, 400].map((primary_s, i) => ({ train: `a-${i + 1}`, primary_s })),
      { category: "regional", ...quarter },
      { station: "Mill", ...quarter },
    ]);
  });
});
