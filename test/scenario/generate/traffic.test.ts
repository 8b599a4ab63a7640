import { expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { ASSUMED_STOCK } from "../../../src/scenario/generate/assumed-stock.js";
import { trafficFor } from "../../../src/scenario/generate/traffic.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { station } from "../../support/layouts.js";

const plain = (to_m: number, keys = {}) => ({ to_m, speed_kmh: 100, ...keys });

function traffic(network: object, request = {}, seed = 1) {
  const base = { network, stock: ASSUMED_STOCK, simulation: { seed } };
  const stock = Object.keys(ASSUMED_STOCK);
  const trains = trafficFor(scenarioFrom(base), {
    trains: 60,
    hours: 1,
    reversingPct: 0,
    stock,
    ...request,
  });
  expect(scenarioFrom({ ...base, trains }).warnings()).toEqual([]);
  return Object.values(trains).map((train) => ({
    ...train,
    path: train.path as Record<string, unknown>[],
  }));
}

test("the seed decides the trains, and the hours only their times", () => {
  const [first, denser] = [traffic(station()), traffic(station(), { hours: 0.5 })];

  expect(traffic(station())).toEqual(first);
  expect(traffic(station(), {}, 2)).not.toEqual(first);
  expect(denser.map(({ path }) => path)).toEqual(first.map(({ path }) => path));
  expect(Math.max(...denser.map(({ depart = 0 }) => depart))).toBeLessThan(1800);
});

test("trains start and stop only where they fit", () => {
  const trains = traffic(
    {
      tracks: { line: plain(5000), siding: plain(300), main: plain(3000) },
      switches: { 1: { toe: "line.to", normal: "main.from", reverse: "siding.from" } },
      buffer_stops: ["siding.to"],
      stations: { Halt: { platforms: { 1: { track: "line", from_m: 2000, to_m: 2100 } } } },
    },
    { trains: 200 },
  );
  const stockAt = (name: string) =>
    new Set(
      trains
        .filter(({ path }) => path.some((place) => (place.track ?? place.station) === name))
        .map(({ stock }) => stock),
    );

  // 300 m less 50 m to clear the switch and 80 m to spare hold 170 m.
  expect(stockAt("siding")).toEqual(new Set(["railcar", "regional"]));
  expect(stockAt("Halt")).toEqual(new Set(["railcar"]));
  expect(stockAt("main").size).toBe(4);
});

test("separate parts get trains in proportion to their length", () => {
  const trains = traffic({ tracks: { long: plain(9000), short: plain(1000) } }, { trains: 400 });
  const onShort = trains.filter(({ path }) => path[0].track === "short").length;

  // Binomial: 40, with a standard deviation of 6.
  expect(Math.abs(onShort - 40)).toBeLessThan(18);
});

test("a line with markers for one direction is run only that way", () => {
  const trains = traffic({
    tracks: { up: plain(9000, { markers: { block: { every_m: 2000 } } }) },
  });

  expect(new Set(trains.map(({ path }) => path[0].at_m))).toEqual(new Set([0]));
});

test("a ring without ends or platforms gets trains that arrive", () => {
  const network = { tracks: { ring: plain(9000) }, joints: [["ring.to", "ring.from"]] };
  const trains = Object.fromEntries(traffic(network, { trains: 3, hours: 20 }).entries());

  // Each runs a third of the ring, less the 50 m before the place where it closes.
  expect(
    run({ network, stock: ASSUMED_STOCK, trains, signalling: { system: "none" } }),
  ).toMatchObject({ status: "completed", train_km: 8.95 });
});

test("a network that holds no train is refused with the reason", () => {
  expect(() => traffic({ tracks: { stub: plain(40) } })).toThrow("the shortest stock, of 50 m");
  expect(() => traffic(station(), { reversingPct: 100 })).toThrow("a platform or a buffer stop");
  expect(() => traffic(station(), { trains: 1.5, stock: ["fright"] })).toThrow(
    /--trains.*\n.*did you mean "freight"/,
  );
});
