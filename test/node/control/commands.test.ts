import { describe, expect, test } from "vitest";
import { InputError, restore, run, start } from "../../../src/index.js";
import { station } from "../../support/layouts.js";
import { completed, near } from "../../support/runs.js";
import { at, example, scenario, track, train, UNSUPERVISED } from "../../support/scenarios.js";

const LOOP = example("passing-loop");

/** One train at 40 m/s, which gains and loses speed at 0.5 m/s². Its markers are 4 km apart. */
const plain = () =>
  scenario({
    network: { tracks: { line: track(0, 20_000, { markers: { m: { every_m: 4000 } } }) } },
    unit: { max_speed_kmh: 144, motion: { acceleration: 0.5, deceleration: 0.5 } },
    trains: { t: train([0, 20_000], { speed_kmh: 144 }) },
    signalling: { ...UNSUPERVISED, times_s: { route_setting: 0 } },
  });

function startedAt(time: number, data: object | string = plain()) {
  const control = start(data);
  control.runUntil(time);
  return control;
}

test("the view has the train where it is", () => {
  const control = startedAt(25);

  expect(control.trains()).toMatchObject([
    { id: "t", track: "line", at_m: 1000, speed_kmh: 144, eoa_m: 4000, late_s: near(0, 0.01) },
  ]);
  expect(control.sections().filter(({ occupied }) => occupied)).toMatchObject([
    { id: "line:0-4000", trains: ["t"] },
  ]);
});

test("a held train waits at the end of its routes until it is released", () => {
  const control = startedAt(10);
  expect(control.hold("t")).toEqual({ accepted: true });
  control.runUntil(600);
  expect(control.trains()).toMatchObject([{ at_m: 4000, held: true, waiting_for: "hold" }]);
  expect(control.fork().finish().standstills).toMatchObject([{ train: "t", disruption: "hold" }]);

  control.release("t");
  // 16 km at 40 m/s, and 40 s for starting from a stand.
  expect(control.finish().trains[0].arrive_s).toEqual(near(600 + 400 + 40, 0.01));
});

test("a set speed is kept until it is taken back", () => {
  const control = startedAt(10);
  control.setSpeed("t", 72);
  control.runUntil(110);
  expect(control.trains()[0].speed_kmh).toBe(72);

  control.setSpeed("t", null);
  // Slowing to 20 m/s and back loses 10 s each, and 60 s at half speed lose 30 s.
  expect(control.finish().trains[0].delay_s).toEqual(near(50, 0.01));
});

test("a disruption that is given and lifted acts as one that is booked", () => {
  const control = startedAt(100);
  control.disrupt("fault", { kind: "breakdown", train: "t" });
  control.runUntil(400);
  control.lift("fault");
  const disruptions = { fault: { kind: "breakdown", train: "t", from: 100, to: 400 } };

  expect(control.finish().trains).toEqual(run({ ...plain(), disruptions }).trains);
});

test("waiting on at a closure that never ends changes no result", () => {
  const disruptions = { shut: { kind: "closure", tracks: ["east"] } };
  const control = start(LOOP, { set: { disruptions } });

  expect([control.runUntil(9000), control.now]).toEqual([false, 9000]);
  expect(control.finish()).toEqual(run(LOOP, { set: { disruptions } }));
});

test("a rerouted train runs as one that is booked that way", () => {
  const alone = { "trains.westbound": null, "trains.eastbound.repeat": null };
  const control = start(LOOP, { set: alone });
  control.runUntil(60);
  expect(control.reroute("eastbound", [{ track: "loop" }])).toEqual({ accepted: true });
  const path = [at("west", 0), { track: "loop" }, at("east", 12_700)];
  const [booked] = run(LOOP, { set: { ...alone, "trains.eastbound.path": path } }).trains;

  expect(control.trains()[0].path).toEqual(["west", "loop", "east"]);
  expect(control.finish().trains[0].arrive_s).toEqual(near(booked.arrive_s, 0.01));
});

describe("a path at a station", () => {
  const east = (track: string, keys = {}) =>
    train([at("west", 0), at(track, 4500, keys), at("east", 9000)]);
  const west = (track: string) => train([at("east", 9000), at(track, 4200), at("west", 0)]);
  const atStation = (trains: object, separation = "fixed") =>
    scenario({
      network: station(),
      unit: { integrity: true },
      trains,
      signalling: { separation },
      dispatching: { ways: "shortest" },
    });
  const loop = [at("loop", 4500), at("east", 9000)];

  test.each(["fixed", "hybrid", "moving"])(
    "that is replaced before it is locked is run as if booked so (%s)",
    (separation) => {
      const sections: string[] = [];
      const control = start(atStation({ a: east("main") }, separation), {
        onOccupancy: ({ section }) => sections.push(section),
      });
      control.runUntil(20);
      const stopping = east("loop", { stop_s: 30 });
      expect(control.reroute("a", stopping.path.slice(1))).toEqual({ accepted: true });
      const { status, trains } = control.finish();

      const booked = completed(atStation({ a: stopping }, separation)).train();
      expect(status).toBe("completed");
      expect(trains[0].arrive_s).toEqual(near(booked.arrive_s, 0.002));
      expect(sections).toEqual(booked.occupancy.map(({ section }) => section));
    },
  );

  test("cannot leave the routes that are locked", () => {
    const control = startedAt(120, atStation({ a: east("main") }));

    expect(control.reroute("a", loop)).toEqual({
      accepted: false,
      reason: "the routes of a are locked to its last place",
    });
    expect(control.finish().status).toBe("completed");
  });

  test("cannot be one that locks two opposing trains in", () => {
    const control = startedAt(20, atStation({ a: east("main"), b: west("loop") }));

    expect(control.reroute("a", loop)).toEqual({
      accepted: false,
      reason: "that path could lock a and other trains in",
    });
    expect(control.finish().status).toBe("completed");
  });
});

test("an order decides who gets a section first", () => {
  const control = start(LOOP);
  const trains = ["westbound-2", "eastbound-1"];
  expect(control.order({ track: "west", at_m: 3000, trains })).toEqual({ accepted: true });
  const result = control.finish();
  const [before, after] = trains.map((name) => result.trains.find(({ id }) => id === name));

  expect(result.status).toBe("completed");
  expect(after.depart_s).toBeGreaterThan(before.arrive_s);
});

describe("a refused command gives its reason and changes nothing", () => {
  const untouched = JSON.stringify(run(LOOP));
  const opposed = { track: "west", at_m: 3000, trains: ["westbound-1", "eastbound-1"] };

  test.each([
    ["hold", ["nobody"], /nobody/],
    ["release", ["eastbound-1"], /not held/],
    ["reroute", ["eastbound-1", [{ track: "lop" }]], /loop/],
    ["reroute", ["eastbound-1", "loop"], /list/],
    ["order", [opposed], /eastbound-1/],
    ["setSpeed", ["eastbound-1", -5], /speed/i],
    ["disrupt", ["x", { kind: "closure", tracks: ["nowhere"] }], /nowhere/],
    ["lift", ["x"], /"x"/],
  ])("%s %j", (command, params, reason) => {
    const control = startedAt(100, LOOP);

    expect(control[command](...params)).toEqual({
      accepted: false,
      reason: expect.stringMatching(reason),
    });
    expect(control.snapshot().commands).toEqual([]);
    expect(JSON.stringify(control.finish())).toBe(untouched);
  });
});

test("a snapshot that is damaged is refused with the place of the damage", () => {
  const control = startedAt(10);
  control.hold("t");
  const text = JSON.stringify(control.snapshot());

  expect(() => restore(text.slice(0, -5))).toThrow(InputError);
  expect(() => restore(text.replace("snapshot/1", "snapshot/9"))).toThrow(/format/);
  expect(() => restore(text.replace('["t"]', '["u"]'))).toThrow(/commands\[0\].*hold is refused/);
});
