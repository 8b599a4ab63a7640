// What must hold of booked times, driving and delays on any layout.
import { sum } from "d3-array";
import { describe, expect, test } from "vitest";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { runCompressed } from "../../src/studies/capacity/joint-check.js";
import { compressGroups, trafficOf } from "../../src/studies/capacity/traffic.js";
import { accounted, completed, near } from "../support/runs.js";
import { forRandom, randomRailway, SYSTEMS, type Dice, type Wishes } from "./random-railway.js";
import { FASTEST } from "../../src/train/driving/strategy.js";
import { NOMINAL_CHANCE } from "../../src/train/free-run.js";
import { freeArrival } from "../../src/train/lone-times.js";

const SEPARATIONS = ["fixed", "hybrid", "moving"] as const;
const PACED = ["timetable", "eco"] as const;

/** A random railway whose trains have the keys that `keys` draws. */
function railway(d: Dice, wishes: Wishes, keys: () => object = () => ({})) {
  const data = randomRailway(d, wishes);
  for (const train of Object.values(data.trains)) Object.assign(train, keys());
  return data;
}

function supplement({ int, pick }: Dice) {
  return { supplement_pct: pick(int(2, 10), int(10, 60)), supplement_min_per_100km: pick(0, 0, 4) };
}

function delays(d: Dice, data: ReturnType<typeof railway>) {
  for (const train of Object.values(data.trains)) {
    if (d.often(60))
      Object.assign(train, { entry_delay_s: { distribution: "exponential", mean: 90 } });
    for (const place of train.path)
      if ("stop_s" in place && d.often(50))
        place.extra_dwell_s = { distribution: "uniform", min: 0, max: 40 };
  }
  return data;
}

function anyWishes(d: Dice): Wishes {
  return d.often(25)
    ? { system: d.pick(...SYSTEMS), twoWay: d.often(50) }
    : { separation: d.pick(...SEPARATIONS), twoWay: d.often(50) };
}

describe.each(PACED)("under the strategy %s", (strategy) => {
  test("a lone train meets each timing point within 2 s, and is never hindered", () => {
    forRandom(
      (d) => {
        const data = railway(d, { twoWay: true }, () => supplement(d));
        const driver = { strategy, style: d.pick("attentive", "ato") };
        return { ...data, trains: { t0: data.trains.t0 }, driver };
      },
      160,
      (data) => {
        data.signalling.times_s.radio = 1;
        const exact = accounted({ ...data, odometry: { error: "none" } }).train();
        expect(exact).toMatchObject({ hindrances: 0, delays: [] });
        const train = accounted(data).train();
        expect(train.timings.length).toBeGreaterThanOrEqual(2);
        expect(train.timings.filter(({ late_s }) => !(Math.abs(late_s ?? NaN) <= 2))).toEqual([]);
        expect(train).toMatchObject({ hindrances: 0, interventions: 0 });
      },
    );
  });

  test("no train is later than its losses make it, nor makes up more than its margin", () => {
    forRandom(
      (d) =>
        delays(
          d,
          railway(d, anyWishes(d), () => ({ ...supplement(d), driver: { strategy } })),
        ),
      60,
      (data) => {
        const exact = { ...data, odometry: { error: "none" } };
        const run = accounted(exact);
        for (const service of scenarioFrom(exact).setup.services) {
          const { id, late_s, delays } = run.train(service.name);
          // Flat out, with no booked departure to wait for, it would be this early.
          const [booking] = service.bookings;
          const times = service.times.map(({ dwell }) => ({ dwell, earliestDeparture: 0 }));
          const flatOut =
            freeArrival({ ...service, times, strategy: FASTEST }, NOMINAL_CHANCE) ?? NaN;
          const margin = booking.depart + (booking.timings.at(-1)?.after ?? NaN) - flatOut;
          const madeUp = sum(delays, ({ lost_s }) => lost_s) - (late_s ?? NaN);
          expect(madeUp, id).toBeGreaterThan(-1);
          expect(madeUp, id).toBeLessThan(margin + 1);
        }
      },
    );
  });

  test("no train is hindered in the compressed timetable of the runs as booked", () => {
    forRandom(
      (d) =>
        railway(d, { separation: d.pick(...SEPARATIONS) }, () => ({
          ...supplement(d),
          driver: { strategy, style: d.pick("attentive", "ato") },
        })),
      24,
      (data) => {
        const traffic = trafficOf(scenarioFrom(data), "indication");
        expect(runCompressed(traffic, compressGroups(traffic))).toMatchObject({ hindered: 0 });
      },
    );
  });
});

test("the losses of a train that runs flat out add up to its delay, and each names a train of the run", () => {
  forRandom(
    (d) => delays(d, railway(d, { ...anyWishes(d), faults: d.often(30) })),
    120,
    (data) => {
      const run = accounted(data);
      for (const { id, delay_s } of run.trains) {
        const { delays } = run.train(id);
        expect(
          sum(delays, ({ lost_s }) => lost_s),
          id,
        ).toEqual(near(delay_s ?? NaN, 1));
        for (const { cause, by, lost_s, from_s, to_s } of delays) {
          expect([lost_s > 0, to_s >= from_s]).toEqual([true, true]);
          if (cause === "train")
            expect(Object.keys(data.trains).filter((name) => name !== id)).toContain(by);
        }
      }
    },
  );
});

test("with a steady radio and exact odometry, every loss on the line is put down to another train", () => {
  forRandom(
    (d) => delays(d, railway(d, { separation: d.pick(...SEPARATIONS), twoWay: d.often(50) })),
    80,
    (data) => {
      data.signalling.times_s.radio = 1;
      const unexplained = accounted({ ...data, odometry: { error: "none" } }).delays.filter(
        ({ cause }) => cause === "disruption",
      );
      expect(unexplained).toEqual([]);
    },
  );
});

test("ATO causes no brake command and no violation", () => {
  forRandom(
    (d) => {
      const system = d.often(20) ? "etcs-l1" : undefined;
      const wishes = {
        system,
        separation: system ? "fixed" : d.pick(...SEPARATIONS),
        twoWay: d.often(50),
      } as const;
      const data = railway(d, wishes, () =>
        d.often(40) ? { ...supplement(d), driver: { strategy: d.pick(...PACED) } } : {},
      );
      return { ...delays(d, data), driver: { style: "ato", ato_margin_s: d.pick(0.5, 1, 1, 3) } };
    },
    160,
    (data) => {
      const run = completed(data);
      const incidents = run.trains.flatMap(({ id }) => run.train(id).incidents);
      expect(
        incidents.filter(({ kind }) => ["service_brake", "emergency_brake", "trip"].includes(kind)),
      ).toEqual([]);
    },
  );
});

test("trains that form the train back all arrive, each after the one that forms it", () => {
  forRandom(
    (d) => {
      const data = delays(d, railway(d, { separation: d.pick(...SEPARATIONS), twoWay: true }));
      for (const [id, train] of Object.entries(data.trains)) {
        const turn = train.path.findIndex((place) => "reverse" in place);
        if (turn < 0) continue;
        const [{ track, at_m }, home] = train.path.splice(turn);
        train.path.push({ track, at_m });
        const back = {
          stock: train.stock,
          path: [{ track, at_m }, home],
          formed_by: { train: id, turn_s: 100 },
        };
        Object.assign(data.trains, { [`${id}-back`]: { ...back, priority: d.pick(0, 2) } });
      }
      return data;
    },
    60,
    (data) => {
      const run = accounted(data);
      expect(run.trains.map(({ id }) => id)).toEqual(Object.keys(data.trains));
      for (const { id, depart_s, delay_s, primary_s, knock_on_s } of run.trains) {
        expect(primary_s + knock_on_s).toEqual(near(delay_s ?? NaN, 1));
        if (id.endsWith("-back"))
          expect(depart_s).toBeGreaterThanOrEqual(
            (run.train(id.slice(0, -5)).arrive_s ?? NaN) + 100 - 0.002,
          );
      }
    },
  );
});
