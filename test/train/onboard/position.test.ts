import { describe, expect, test } from "vitest";
import { completed, near } from "../../support/runs.js";
import { kmh, line, scenario, train } from "../../support/scenarios.js";

const V = kmh(72);

function over(balises: object, keys = {}) {
  const network = line({ speed_kmh: 72, balises });
  return completed(
    scenario({ network, trains: { a: train([0, 10_000], { speed_kmh: 72 }) }, ...keys }),
  ).train();
}
const sampleAt = (run: ReturnType<typeof over>, time: number) =>
  run.samples.find((sample) => Math.abs(sample.time - time) < 1e-3);

describe("the confidence interval", () => {
  const groups = { first: { at_m: 1000 }, second: { at_m: 3000 } };

  test("is Q_LOCACC + 5 m + 5 % of the distance since the last group", () => {
    const run = over(groups);
    const doubts = [0, 980, 1000, 2000, 3000, 9000].map((x) => sampleAt(run, x / V).confidence);
    expect(doubts).toEqual([17, 66, 17, 67, 17, 317].map((confidence) => near(confidence, 1e-6)));
  });

  test("follows the scenario's own figures", () => {
    const run = over(groups, {
      odometry: { fixed_m: 2, proportional_pct: 1 },
      signalling: { national_values: { q_nvlocacc_m: 3 } },
    });
    expect(sampleAt(run, 2000 / V).confidence).toEqual(near(3 + 2 + 10, 1e-6));
  });

  test("has the true front at its forward end under the worst error", () => {
    for (const { distance, estimated, confidence } of over(groups, { odometry: { error: "worst" } })
      .samples) {
      expect(estimated + confidence).toEqual(near(distance, 1e-6));
    }
  });

  test("at a group the estimate jumps by the error that it had gathered", () => {
    const run = over(groups, { odometry: { error: "worst" } });
    // 1980 m from the first group are measured as 1980 / 1.05.
    expect(sampleAt(run, 2980 / V).estimated).toEqual(near(1000 - 17 + 1980 / 1.05, 1e-6));
    expect(sampleAt(run, 3000 / V).estimated).toEqual(near(3000 - 17, 1e-6));
  });

  test("the errors of installation and passage are drawn at each group, with their bounds at `sigmas` deviations", () => {
    const run = over(
      { regular: { every_m: 10 } },
      { odometry: { error: "gaussian", proportional_pct: 0, sigmas: 4 } },
    );
    const errors = run.samples
      .filter(({ distance }) => distance < 10_000)
      .map((s) => s.distance - s.estimated);
    const sd = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
    // The standard error of 1000 draws is 2.2 %.
    expect(sd / (Math.hypot(12, 5) / 4)).toEqual(near(1, 0.08));
  });
});

describe("linking", () => {
  const broken = (link_reaction: string) => ({ at_m: 2000, faulty: true, link_reaction });
  const before = { at_m: 1000 };
  // The window closes when the min safe front, x − 17 − 0.05 · (x − 1000), is at 2000 + 12 m.
  const closes = (2012 + 17 - 50) / 0.95;

  test("a group is missed when its window closes, and the doubt goes on growing", () => {
    const run = over({ before, dead: broken("none") });
    expect(run.all("balise_missed")).toMatchObject([
      { subject: "line.dead", distance: near(closes, 0.01) },
    ]);
    expect(sampleAt(run, 3000 / V).confidence).toEqual(near(17 + 100, 1e-6));
    expect(run).toMatchObject({ interventions: 0, trips: 0, delay_s: 0 });
  });

  test("or as soon as a later group is read", () => {
    const run = over({ before, dead: broken("none"), after: { at_m: 2020 } });
    expect(run.all("balise_missed")).toMatchObject([
      { subject: "line.dead", distance: near(2020, 0.01) },
    ]);
  });

  test("the reaction `service_brake` holds until standstill, where a new authority is needed", () => {
    const run = over({ before, dead: broken("service_brake") });
    const stop = run.first("stopped");
    expect(stop.distance).toEqual(near(closes + 4 * V + V ** 2 / 1.4, 0.01));
    expect(run.all("authority").at(-1).time).toEqual(
      near(stop.time + 1.5 + 0.5 + 1.5 + 1.5, 0.001),
    );
    expect(run).toMatchObject({ interventions: 1, trips: 0 });
  });

  test("the reaction `trip` trips the train", () => {
    const run = over({ before, dead: broken("trip") });
    expect(run.first("trip")).toMatchObject({
      subject: "missed line.dead",
      distance: near(closes, 0.01),
    });
    expect(run.trips).toBe(1);
  });

  test("two groups missed in a row command the service brake, whatever their reaction", () => {
    const second = { at_m: 4000, faulty: true };
    const inARow = over({ before, dead: broken("none"), second });
    expect(inARow.first("service_brake").time).toBe(inARow.all("balise_missed")[1].time);
    expect(
      over({ before, dead: broken("none"), sound: { at_m: 3000 }, second }).interventions,
    ).toBe(0);
  });

  test("`miss_pct` loses that share of sound groups", () => {
    const run = over({ regular: { every_m: 10 } }, { odometry: { miss_pct: 10 } });
    // Of 999 groups 100, with a standard deviation of 9.5.
    expect(run.all("balise_missed").length).toEqual(near(100, 30));
    expect(run.all("balise_missed").length + run.all("balise_read").length).toBe(999);
  });
});
