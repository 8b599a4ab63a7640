// Each kind of disruption against a case worked by hand. The train runs at 40 m/s, gains speed at
// 0.5 m/s², brakes at 0.5 m/s² and is 200 m long. A second train shows that the line recovers.
import { describe, expect, test } from "vitest";
import { accounted, completed, near, simulated } from "../support/runs.js";
import { at, scenario, track, train, UNSUPERVISED } from "../support/scenarios.js";

const unit = { max_speed_kmh: 144, motion: { acceleration: 0.5, deceleration: 0.5 } };
const equipped = { markers: { m: { every_m: 4000 } }, balises: { b: { every_m: 250 } } };

function disrupted(disruption: object, keys: object = {}) {
  const path = [0, 20_000];
  return scenario({
    network: { tracks: { line: track(0, 20_000, equipped) } },
    unit,
    trains: {
      first: train(path, { speed_kmh: 144 }),
      later: train(path, { speed_kmh: 144, depart: 3000 }),
    },
    disruptions: { trouble: disruption },
    ...keys,
  });
}

const RECOVERED = { delay_s: near(0, 0.01), hindrances: 0, running_s: near(500, 0.01) };

/** From 40 m/s to a stand and back takes 160 s for 3200 m, which is 80 s more. */
const STOP_AND_START = 80;

describe("a speed restriction", () => {
  const slow = {
    kind: "speed_restriction",
    tracks: ["line"],
    from_m: 9000,
    to_m: 10_000,
    speed_kmh: 72,
    to: 1000,
  };

  test("costs the braking, the slow run of the whole train, and the way back to speed", () => {
    // Braking to 20 m/s and back: 2 × (40 s − 1200 m / 40 m/s). 1200 m at 20 m/s: 30 s more.
    const run = accounted(disrupted(slow, { signalling: UNSUPERVISED }));

    expect(run.train("first").delay_s).toEqual(near(50, 0.05));
    expect(run.disruptions).toMatchObject([{ id: "trouble", trains: 1, lost_s: near(50, 0.05) }]);
    expect(run.train("later")).toMatchObject(RECOVERED);
  });

  test("is supervised as a permanent one is", () => {
    const run = completed(disrupted(slow));
    const speed_kmh = [
      [0, 160],
      [9000, 72],
      [10_000, 160],
    ];
    const network = { tracks: { line: track(0, 20_000, { ...equipped, speed_kmh }) } };
    const permanent = completed(disrupted(slow, { network, disruptions: {} }));

    expect(run.train("first").topSpeedKmh(9000, 10_200)).toBeLessThan(72.01);
    expect(run.train("first").arrive_s).toEqual(near(permanent.train("first").arrive_s, 0.05));
    expect(run.train("later")).toMatchObject(RECOVERED);
  });
});

describe("a closure", () => {
  const closure = { kind: "closure", tracks: ["line"], from_m: 9000, to_m: 10_000 };
  const times_s = { route_setting: 0, point_throw: 0 };

  test("holds a train at the marker before it until it ends", () => {
    // From 8000 m at 600 s: 80 s for 1600 m, and 260 s for the other 10,400 m.
    const run = completed(
      disrupted({ ...closure, to: 600 }, { signalling: { ...UNSUPERVISED, times_s } }),
    );

    expect(run.train("first").arrive_s).toEqual(near(940, 0.05));
    expect(run.train("later")).toMatchObject(RECOVERED);
  });

  test("that never ends names the trains that wait for it", () => {
    const { status, standstills } = simulated(disrupted(closure));

    expect(status).toBe("deadlock");
    expect(standstills[0]).toMatchObject({ train: "first", disruption: "trouble" });
    expect(standstills[0].message).toContain('the closure "trouble", which never ends');
    expect(standstills.map(({ train }) => train)).toEqual(["first", "later"]);
  });
});

test("a breakdown costs the stop, and the time until it ends", () => {
  // It brakes from 100 s, stands from 180 s and leaves at 400 s.
  const run = completed(disrupted({ kind: "breakdown", train: "first", from: 100, to: 400 }));

  expect(run.train("first").delay_s).toEqual(near(STOP_AND_START + 220, 0.05));
  expect(run.train("later")).toMatchObject(RECOVERED);
});

describe("failed detection", () => {
  const failure = { kind: "detection_failure", track: "line", at_m: 9000, wait_s: 100 };

  test.each([
    ["on_sight", "OS", 30],
    ["staff_responsible", "SR", 40],
  ])("is passed in mode %s after the wait", (mode, shown, kmh) => {
    const run = completed(disrupted({ ...failure, mode, to: 2000 }));
    const first = run.train("first");
    const stood = first.first("stopped");
    const moved = first.samples.find(({ time, speed }) => time > stood.time && speed > 0);

    expect(stood.distance).toBeLessThan(8000);
    expect(moved.time - stood.time).toEqual(near(102.5, 2.5));
    expect(first.samples.find(({ distance }) => distance > 9000).mode).toBe(shown);
    expect(first.timeAt(11_000) - first.timeAt(9000)).toEqual(near(2000 / (kmh / 3.6), 0.05));
    expect(run.train("later")).toMatchObject(RECOVERED);
  });

  test("shortens an authority only if the train can still stop", () => {
    // The section begins at 8000 m, which the train reaches at 200 s and needs 1600 m to stop for.
    const [early, late] = [120, 190].map((from) =>
      completed(disrupted({ ...failure, from, to: 2000 })).train("first"),
    );

    expect(early.first("stopped").distance).toBeLessThan(8000);
    expect(late.speedKmhAt(9000)).toEqual(near(144, 0.01));
    expect([early, late]).toMatchObject(Array(2).fill({ trips: 0, interventions: 0 }));
  });
});

test("a failed switch holds the trains that need its other leg, and no others", () => {
  const tracks = {
    line: track(0, 8200, equipped),
    on: track(8200, 20_000),
    off: track(8200, 20_000),
  };
  const to = (last: string, depart: number) =>
    train([0, at(last, 20_000)], { speed_kmh: 144, depart });
  const run = completed(
    disrupted(
      { kind: "switch_failure", switch: "1", to: 1000 },
      {
        network: {
          tracks,
          switches: { 1: { toe: "line.to", normal: "on.from", reverse: "off.from" } },
        },
        trains: { straight: to("on", 0), turning: to("off", 600), later: to("on", 3000) },
        signalling: { ...UNSUPERVISED, times_s: { route_setting: 0, point_throw: 10 } },
      },
    ),
  );

  // From 8000 m once the switch has been thrown, at 1010 s: 340 s to the end.
  expect(run.train("turning").arrive_s).toEqual(near(1350, 0.05));
  expect([run.train("straight"), run.train("later")]).toMatchObject([RECOVERED, RECOVERED]);
});

test("a radio hole leaves a train with the authority that it had, until it ends", () => {
  const hole = { kind: "radio_hole", tracks: ["line"], from_m: 3000, to_m: 9000, to: 600 };
  const run = completed(disrupted(hole));
  const first = run.train("first");
  const stood = first.first("stopped");

  expect(stood.distance).toEqual(near(7950, 50));
  // From a stand, a train takes 40 s longer than at full speed. A request is repeated within 20 s.
  const least = 600 + 40 + (20_000 - stood.distance) / 40;
  expect(first.arrive_s - least).toEqual(near(10, 10));
  expect(run.train("later")).toMatchObject(RECOVERED);
});
