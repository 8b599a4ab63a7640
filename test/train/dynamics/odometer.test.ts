import { describe, expect, test } from "vitest";
import { check } from "../../../src/index.js";
import { expectRunsAtHeadway, headwayOf, PLAIN } from "../../support/level-2.js";
import { completed, near, simulated } from "../../support/runs.js";
import { at, kmh, line, scenario, train } from "../../support/scenarios.js";

const AT_SPEED = { speed_kmh: 72 };
const GAUSSIAN = { error: "gaussian" };

function railway(balises: object, odometry: object, keys = {}) {
  const network = line({ to_m: 3000, speed_kmh: 72, balises });
  return scenario({ network, odometry, trains: { a: train([0, 3000], AT_SPEED) }, ...keys });
}

/** The true chainage less the estimated one, as each train has just read the group at 1000 m. */
function errorsAtGroup(data: object) {
  const run = completed(data);
  return run.trains.map(({ id }) => {
    const { samples } = run.train(id);
    const sample = samples.find(({ at }) => Math.abs(at - 1000) < 1e-6);
    return Math.sign(samples[1].at - samples[0].at) * (sample.distance - sample.estimated);
  });
}

function deviation(errors: number[]) {
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}

describe("a balise group", () => {
  const group = { g: { at_m: 1000 } };
  const twelve = { a: train([0, 3000], { ...AT_SPEED, repeat: { every_s: 600, count: 12 } }) };
  const bothWays = { a: train([0, 3000]), b: train([3000, 0], { depart: 1000 }) };

  test("is read by like trains with errors that differ by no more than twice fixed_m", () => {
    const errors = errorsAtGroup(railway(group, GAUSSIAN, { trains: twelve }));
    const range = Math.max(...errors) - Math.min(...errors);
    expect(range).toBeGreaterThan(1);
    expect(range).toBeLessThan(10);
  });

  test("lies at one place for the trains of both directions, and at another in the next run", () => {
    const places = Array.from({ length: 200 }, (_, seed) => {
      const keys = { trains: bothWays, simulation: { seed } };
      const [there, back] = errorsAtGroup(railway(group, { ...GAUSSIAN, fixed_m: 0 }, keys));
      expect(back).toEqual(near(there, 1e-9));
      return there;
    });
    // A normal that is cut at 3 σ keeps 98.66 % of its σ. The standard error of 200 draws is 5 %.
    expect(deviation(places) / (0.9866 * 4)).toEqual(near(1, 0.15));
    expect(Math.max(...places.map(Math.abs))).toBeLessThanOrEqual(12);
  });

  test.each(["gaussian", "none", "worst"])(
    "lies where it was surveyed, under error %s",
    (error) => {
      const surveyed = { g: { at_m: 1000, offset_m: -7 } };
      const data = railway(surveyed, { error, fixed_m: 0 }, { trains: bothWays });
      expect(errorsAtGroup(data)).toEqual([near(-7, 1e-9), near(-7, 1e-9)]);
    },
  );

  test("misleads a train by the same chainage after it has changed ends", () => {
    const trains = { a: train([0, at("line", 1500, { reverse: true, stop_s: 60 }), 0]) };
    const run = completed(railway({ g: { at_m: 1000, offset_m: 9 } }, {}, { trains })).train();
    const turned = run.first("reversed").time;
    const errors = run.samples.filter(({ at }) => at > 1000 && at < 1290);
    for (const { time, distance, estimated } of errors)
      expect(distance - estimated).toEqual(near(time < turned ? 9 : -9, 1e-6));
    expect(errors.at(-1).time).toBeGreaterThan(turned);
  });

  test("gives the confidence interval its own accuracy, until the next is read", () => {
    const groups = { fine: { at_m: 1000, accuracy_m: 1 }, usual: { at_m: 2000 } };
    const { samples } = completed(railway(groups, {})).train();
    const widthAt = (place: number) =>
      samples.find(({ at }) => Math.abs(at - place) < 1e-6).confidence;
    expect([1000, 1500, 2000].map(widthAt)).toEqual([6, 31, 17].map((each) => near(each, 1e-6)));
  });

  test("is missed when the min safe front is its own accuracy beyond it", () => {
    const run = completed(railway({ g: { at_m: 1000, accuracy_m: 40, faulty: true } }, {})).train();
    // x − 17 − 0.05 x = 1040
    expect(run.first("balise_missed").distance).toEqual(near(1057 / 0.95, 0.01));
  });

  test("cannot lie further off than its accuracy", () => {
    expect(check(railway({ g: { at_m: 1000, offset_m: -13 } }, {})).errors).toMatchObject([
      {
        key: "network.tracks.line.balises.g.offset_m",
        message: expect.stringContaining("beyond the group's accuracy of 12 m"),
      },
    ]);
  });
});

test("under worst_over the true front is the min safe front", () => {
  const groups = { fine: { at_m: 1000, accuracy_m: 3 }, usual: { at_m: 2000 } };
  const { samples } = completed(railway(groups, { error: "worst_over" })).train();
  for (const { distance, estimated, confidence } of samples)
    expect(estimated - confidence).toEqual(near(distance, 1e-6));
});

describe("an error of speed measurement", () => {
  /** SUBSET-041 5.3.1.2, in km/h. */
  const bound = (speed: number) => 2 + (10 * Math.max(speed - 30, 0)) / 470;
  const limits = {
    speed_kmh: [
      [0, 160],
      [6000, 30],
    ],
  };
  const run = (odometry: object, keys = {}) =>
    completed(
      scenario({ network: line(limits), odometry, trains: { a: train([0, 10_000]) }, ...keys }),
    ).train();

  test.each([
    ["worst", 100, 1],
    ["worst_over", 100, -1],
    ["worst", 150, 1.5],
  ])("under %s at %d %% moves the speed that a driver holds", (error, speed_error_pct, share) => {
    const driven = run({ error, speed_error_pct });
    expect(driven.topSpeedKmh(0, 6000)).toEqual(near(160 + share * bound(160), 1e-6));
    expect(driven.speedKmhAt(8000)).toEqual(near(30 + share * bound(30), 1e-6));
    expect(driven.statuses.filter((status) => !["normal", "indication"].includes(status))).toEqual(
      [],
    );
  });

  test("uses up the margin that the emergency curve keeps for it", () => {
    const overrun = (q_nvinhsmicperm: boolean) => {
      const brakes = { type: "gamma", a_emergency: 1, a_service: 1, kdry: 1, kwet: 1 };
      const data = scenario({
        network: line({ speed_kmh: 100, markers: { S: { at_m: 5000 } } }),
        unit: {
          brakes: { ...brakes, t_emergency_s: 3, t_service_s: 3 },
          service_brake_interface: false,
          t_traction_cut_off_s: 0,
        },
        odometry: { error: "worst", speed_error_pct: 100 },
        signalling: { national_values: { q_nvinhsmicperm } },
        driver: { style: "inattentive" },
        trains: { a: train([0, 10_000], { speed_kmh: 100 }) },
        disruptions: { shut: { kind: "closure", tracks: ["line"], from_m: 5100, to: 900 } },
      });
      return simulated(data).train().first("stopped").distance - 5000;
    };
    const distance = (speed: number) => 3 * kmh(speed) + kmh(speed) ** 2 / 2;
    expect(overrun(false)).toEqual(near(0, 0.01));
    expect(overrun(true)).toEqual(near(distance(100 + bound(100)) - distance(100), 0.01));
  });
});

describe("on wet rail", () => {
  /** 400 m under traction, 1200 m at 72 km/h, and 400 m under braking. */
  const run = (odometry: object, wet_pct = 100, balises = {}) =>
    simulated({
      ...railway(balises, odometry, { adhesion: { wet_pct, wet_factor: 1 } }),
      trains: { a: train([0, 2000]) },
      stock: scenario({ unit: { motion: { acceleration: 0.5, deceleration: 0.5 } } }).stock,
    }).train();
  const lead = (...given: Parameters<typeof run>) => {
    const { estimated, distance } = run(...given).samples.at(-1);
    return estimated - distance;
  };

  test("wheels slip under traction, and slide under braking", () => {
    expect(lead({ slip_pct: 4 })).toEqual(near(16, 1e-6));
    expect(lead({ slide_pct: 3 })).toEqual(near(-12, 1e-6));
  });

  test("but not on dry rail", () => {
    expect(lead({ slip_pct: 4, slide_pct: 3 }, 0)).toEqual(near(0, 1e-6));
  });

  test("the error keeps to 5 % of what is measured, unless it may go beyond", () => {
    expect(lead({ slide_pct: 30 })).toEqual(near(400 / 1.05 - 400, 1e-6));
    expect(lead({ slide_pct: 30, beyond_bound: true })).toEqual(near(-120, 1e-6));
  });

  test.each([
    ["after its window", { slip_pct: 40 }, 380],
    ["before its window", { slide_pct: 50 }, 1990],
  ])("a group that comes %s is not used", (_, wheels, at_m) => {
    const driven = run({ ...wheels, beyond_bound: true }, 100, { g: { at_m } });
    expect(driven.all("balise_missed")).toMatchObject([{ subject: "line.g" }]);
    expect(driven.samples.at(-1).confidence).toBeGreaterThan(100);
  });
});

test("an error that cannot act is warned of", () => {
  const { warnings } = check(railway({}, { slide_pct: 3, speed_error_pct: 100 }));
  expect(warnings.map(({ key }) => key).sort()).toEqual([
    "odometry.slide_pct",
    "odometry.speed_error_pct",
  ]);
});

test("a surveyed error is part of the headway, since every train has it", () => {
  const surveyed = (offset_m: number) => {
    const railway = structuredClone(PLAIN);
    railway.network.tracks.line.balises.regular.offset_m = offset_m;
    return railway;
  };

  // A train that believes itself 10 m further on meets each indication 0.5 s sooner, at 20 m/s.
  expect(headwayOf(surveyed(-10), {}) - headwayOf(PLAIN, {})).toEqual(near(0.5, 0.002));
  for (const offset of [-10, 10]) expectRunsAtHeadway(surveyed(offset), {}, 0);
});
