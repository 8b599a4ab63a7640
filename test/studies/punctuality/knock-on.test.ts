// A leader is late with probability p, then exponentially with mean m. With a buffer b, a delay D
// passes on max(0, D − b), which gives each mean here in closed form.
import { mean, range } from "d3-array";
import { expect, test } from "vitest";
import { headway, punctuality, sweep } from "../../../src/index.js";
import { accounted, near } from "../../support/runs.js";
import { line, scenario, train, UNSUPERVISED } from "../../support/scenarios.js";
import { EVEN } from "../../support/timetables.js";

const [P, M, B] = [0.5, 120, 60];
const LATE = { distribution: "exponential", mean: M, share_pct: 100 * P };
const RUNS = 1500;

/** One block, so a follower waits at its departure. It leaves in the booked order. */
function lineWith(trains: object, order?: string[]) {
  return scenario({
    network: line({ to_m: 1000, speed_kmh: 72 }),
    unit: EVEN,
    signalling: UNSUPERVISED,
    dispatching: { orders: order && { booked: { track: "line", at_m: 500, trains: order } } },
    trains,
  });
}

const HEADWAY = headway(lineWith({ a: train([0, 1000]) })).pairs[0].headway_s;

function queue(count: number, follower = {}) {
  const every_s = HEADWAY + B;
  return lineWith(
    {
      leader: train([0, 1000], { entry_delay_s: LATE }),
      follower: train([0, 1000], { depart: every_s, repeat: { every_s, count }, ...follower }),
    },
    ["leader", ...range(count).map((i) => `follower-${i + 1}`)],
  );
}

/** Within three standard errors, which the 95 % interval gives. */
function expectAbout({ mean, ci95: [low, high] }, expected: number) {
  expect(mean).toEqual(near(expected, (3 / 1.96) * ((high - low) / 2)));
  expect(high - low).toBeLessThan(0.4 * expected);
}

async function knockOn(data: object) {
  const { baseline } = await punctuality(data, { runs: RUNS, workers: 1 });
  return baseline.categories.find(({ name }) => name === "follower").knock_on_s;
}

test("a punctual follower is hindered with chance p·exp(−b/m), by p·m·exp(−b/m) on average", async () => {
  const hindered = [];
  const onResult = ({ mean_knock_on_s }) => hindered.push(mean_knock_on_s > 0);
  await sweep(queue(1), { runs: RUNS, workers: 1, onResult });
  const chance = P * Math.exp(-B / M);

  expect(mean(hindered)).toEqual(near(chance, 3 * Math.sqrt((chance * (1 - chance)) / RUNS)));
  expectAbout(await knockOn(queue(1)), chance * M);
});

test("a follower that is late in the same way loses p·(1 − p/2)·m·exp(−b/m)", async () => {
  expectAbout(
    await knockOn(queue(1, { entry_delay_s: LATE })),
    P * (1 - P / 2) * M * Math.exp(-B / M),
  );
});

test("a long queue loses p·m / (exp(b/m) − 1) in all", async () => {
  // The followers after the twelfth would add exp(−6) of that.
  expectAbout(await knockOn(queue(12)), (P * M) / Math.expm1(B / M) / 12);
});

test("each train of a queue is held by the one before, and all go back to the leader's entry", () => {
  const data = queue(3);
  data.trains.leader.entry_delay_s = 150;

  expect(accounted(data).delays).toMatchObject(
    [
      ["leader", 150, "entry", ""],
      ["follower-1", 90, "train", "leader"],
      ["follower-2", 30, "train", "follower-1"],
    ].map(([train, lost, cause, by]) => ({
      ...{ train, cause, by, lost_s: near(lost, 0.01) },
      ...{ first_cause: "entry", first_train: "leader" },
    })),
  );
});

test("two trains that are booked too close have the timetable as their first cause", () => {
  const data = lineWith({ a: train([0, 1000]), b: train([0, 1000], { depart: HEADWAY - 20 }) });

  expect(accounted(data).delays).toMatchObject([
    { train: "b", lost_s: near(20, 0.01), by: "a", first_cause: "timetable" },
  ]);
});
