import { describe, expect, test } from "vitest";
import { check, run, type ClosureRow } from "../../src/index.js";
import { completed, near } from "../support/runs.js";
import { at, line, scenario, track, train } from "../support/scenarios.js";
import { BALISES, blocks, standing, through, under, type Keys } from "./railways.js";

// t_L = 1 s + (3 + 22) m / 5 km/h + 6 s + 3 s + 22 s = 50 s, which at 20 m/s is 1000 m.
const ROAD = { zone_m: 3, barriers: "full", lowering_s: 22 };
const LINESIDE = { system: "lineside" };

function withCrossing(at_m: number, keys: Keys = {}) {
  return blocks({ crossings: { P1: { at_m, ...ROAD, ...keys } } });
}

function closures(data: object) {
  const rows: ClosureRow[] = [];
  expect(run(data, { onClosure: (row) => rows.push(row) }).status).toBe("completed");
  return rows;
}

const spell = (closed: number, opened: number, trains: string) => ({
  closed_s: near(closed, 0.01),
  opened_s: near(opened, 0.01),
  trains,
});

test.each(["etcs-l2", "etcs-l1", "lineside", "etcs-stop", "none"])(
  "under %s a road is closed from the approach section until the rear has cleared it",
  (system) => {
    const data = under({ system }, { network: withCrossing(5500) });
    expect(closures(data)).toMatchObject([spell(4500 / 20, 5700 / 20, "a")]);
    expect(completed(data).train().running_s).toEqual(near(500, 0.001));
  },
);

test("a train is held to the speed at which a short approach section takes the warning time", () => {
  const data = under(LINESIDE, { network: withCrossing(5500, { approach_m: 500 }) });
  expect(check(data).warnings[0].message).toMatch(/is held to 36 km\/h before crossing P1/);
  const train = completed(data).train();
  expect([4700, 5000, 5500, 5800].map(train.speedKmhAt)).toEqual(
    [72, 36, 36, 72].map((speed) => near(speed, 0.01)),
  );
  expect(closures(data)[0].closed_s).toEqual(near(train.timeAt(5500) - 50, 0.01));
});

describe("a train waits at a marker 90 m before a crossing", () => {
  // It stands from 219.5 s at 3990 m, 20 s from the road. Its route is locked at 429 s.
  const trains = { a: through(), b: standing(400, 6200) };
  const data = under(LINESIDE, { network: withCrossing(4090), trains });

  test("the road opens while it has no route, and closes again with the route", () => {
    const [first, second] = closures(data);
    expect(first.opened_s).toEqual(near(219.5, 0.01));
    expect(second.closed_s).toEqual(near(429, 0.01));
  });

  test("its signal clears as much later as the warning outlasts the run to the road", () => {
    // The delay is 50 − 20 s, and the driver then takes the sighting time.
    expect(completed(data).train("a").timeAt(4090)).toEqual(near(429 + 30 + 12 + 20, 0.11));
  });
});

describe.each([
  ["no marker", {}],
  ["a marker", { exit: { at_m: 4950, release_speed_kmh: 20 } }],
])("a stop of 120 s, 100 m before a crossing, with %s between", (name, markers) => {
  const crossings = { P1: { at_m: 5000, ...ROAD } };
  const keys = { speed_kmh: 72, crossings, balises: BALISES };
  const network = {
    tracks: { up: track(0, 10_000, { ...keys, markers }), down: track(0, 10_000, keys) },
  };
  const stopping = train([at("up", 0), at("up", 4900, { stop_s: 120 }), at("up", 10_000)], {
    speed_kmh: 72,
  });

  test.each(["etcs-l2", "etcs-l1", "lineside"])(
    "under %s it is closed in time, and until both rears are clear",
    (system) => {
      const alone = completed(under({ system }, { network, trains: { stopping } })).train();
      const onRoad = alone.timeAt(5000);
      // The opposing train is on the road 20 s later, and clear of it after another 10 s.
      const opposing = train([at("down", 10_000), at("down", 0)], {
        speed_kmh: 72,
        depart: onRoad + 20 - 250,
      });
      const rows = closures(under({ system }, { network, trains: { stopping, opposing } }));
      expect(rows).toMatchObject([
        { opened_s: near(onRoad + 30, 0.01), trains: "stopping; opposing" },
      ]);
      const [{ closed_s }] = rows;
      expect(closed_s).toBeLessThanOrEqual(onRoad - 50);
      // With no marker to hold the train, the road must stay closed from 4000 m and through the dwell.
      if (name === "no marker") expect(closed_s).toEqual(near(200, 0.01));
      else {
        // It could be on the road 20 s after leaving, so the warning starts 30 s before, and 1 s in hand.
        expect(closed_s).toEqual(near(alone.stops[0].depart_s! - 30.5, 0.51));
        expect(alone.all("authority").at(-1)?.time).toBeGreaterThan(closed_s);
      }
    },
  );
});

test("the monitor reports a train that is on a crossing before its warning time is up", () => {
  // Nothing makes this driver slow down for the short section, which takes 25 s.
  const network = withCrossing(5500, { approach_m: 500 });
  const result = run(under(LINESIDE, { network, driver: { style: "inattentive" } }));
  expect(result.status).toBe("unsafe");
  expect(result.violation_details).toMatchObject([
    { kind: "crossing", message: "a reached crossing P1 after 25 s of its warning time of 50 s" },
  ]);
});

test("a route of several blocks is held back for a crossing in its first", () => {
  const virtual = { kind: "location", detector: false };
  const network = line({
    markers: {
      home: { at_m: 5000 },
      a: { at_m: 5400, ...virtual },
      b: { at_m: 5410, ...virtual },
      exit: { at_m: 5450 },
    },
    balises: { regular: { every_m: 100 } },
    crossings: { P: { at_m: 5060 } },
  });
  const trains = {
    a: train([0, 10_000]),
    ahead: train([5440, 10_000], { placed: true, depart: 900 }),
  };
  const closures = [];
  const { status } = run(scenario({ network, trains }), { onClosure: (row) => closures.push(row) });
  const reached = completed(scenario({ network, trains })).train("a").timeAt(5060);

  expect(status).toBe("completed");
  // The default crossing has a warning time of 33 s.
  expect(reached - closures.at(-1).closed_s).toBeGreaterThanOrEqual(33);
});
