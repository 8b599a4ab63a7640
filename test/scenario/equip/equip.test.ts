import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stops } from "../../../src/index.js";
import { equip } from "../../../src/scenario/equip/equip.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { gapAfter } from "../../studies/stops/stations.js";
import { completed, near } from "../../support/runs.js";
import { at, GAMMA_BRAKES, line, scenario, track, train } from "../../support/scenarios.js";

function equipped(keys: Record<string, unknown>) {
  const result = equip(scenario(keys) as never);
  const { setup, infrastructure, spec } = scenarioFrom(result.scenario);
  const on = (name: string) => infrastructure.tracks.get(name)!;
  const rising = (things: readonly { at: number }[]) =>
    things.map(({ at }) => at).sort((a, b) => a - b);
  return {
    ...result,
    spec,
    on,
    network: setup.network,
    markers: (name: string, way: "forward" | "backward" = "forward") =>
      rising(on(name).markers.filter((marker) => marker[way])),
    balises: (name: string) => rising(on(name).balises),
  };
}

/** Single track with a loop from 3000 m to `end`. */
function station(end = 3800, keys = {}) {
  return {
    tracks: {
      west: track(0, 3000),
      main: track(3000, end),
      loop: track(3000, end),
      east: track(end, end + 1500),
    },
    switches: {
      1: { toe: "west.to", normal: "main.from", reverse: "loop.from" },
      2: { toe: "east.from", normal: "main.to", reverse: "loop.to" },
    },
    ...keys,
  };
}

describe("plain line", () => {
  test("is cut into even blocks, whose detectors serve both directions", () => {
    const { markers, balises, network, spec } = equipped({
      network: line({ to_m: 4500 }),
      signalling: { system: "none" },
    });
    expect(markers("line")).toEqual([1450, 2950]);
    expect(markers("line", "backward")).toEqual([1550, 3050]);
    expect(network.pieces[0].map(({ to }) => to)).toEqual([1500, 3000, 4500]);
    // One 200 m before each marker, and one in each gap of more than 1000 m.
    expect(balises("line")).toEqual([625, 1250, 1750, 2750, 3250, 3875]);
    expect(spec.signalling.system).toBe("etcs-l2");
  });

  test("gets the same markers however its source has cut and turned it", () => {
    // The middle track runs backwards: its 0 m is 3020 m along the line.
    const tracks = { b: track(0, 2020), a: track(0, 1000), c: track(3020, 4500) };
    const joints = [
      ["a.to", "b.to"],
      ["b.from", "c.from"],
    ];
    const { markers } = equipped({ network: { tracks, joints } });
    expect(markers("b", "backward")).toEqual([3020 - 2950, 3020 - 1450]);
    expect([markers("b"), markers("c", "backward")]).toEqual([[3020 - 1550], [3050]]);
  });

  test("keeps its own markers and ids, and only an overlong block is split", () => {
    const own = { "block-1": { at_m: 3000, danger_point_m: 50 } };
    const { markers, spec } = equipped({ network: line({ to_m: 9050, markers: own }) });
    expect(markers("line")).toEqual([3000, 5000, 7000]);
    expect(spec.network.tracks.get("line")!.markers.get("block-1")).toMatchObject(own["block-1"]);
  });

  test("has no marker at a platform", () => {
    const stations = { S: { platforms: { 1: { track: "line", from_m: 1700, to_m: 1990 } } } };
    const { markers } = equipped({ network: { ...line({ to_m: 4000 }), stations } });
    expect(markers("line")).toEqual([2050]);
  });

  test("has no marker on a climb where a train could not start again", () => {
    // 150 kN lifts 1000 t up 15.3 ‰.
    const unit = { motion: { mass_t: 1000, max_force_kn: 150, deceleration: 0.3 } };
    const climbTo = (end: number) => {
      const gradient_permille = [
        [1000, 18],
        [end, 0],
      ];
      return equipped({ unit, network: line({ to_m: 4000, gradient_permille }) });
    };
    expect(climbTo(1900).markers("line")).toEqual([2150]);
    const long = climbTo(3000);
    expect([long.markers("line"), long.markers("line", "backward")]).toEqual([[], [2050]]);
    expect(long.assumptions.join()).toMatch(/block markers left out.*\(1\)/);
  });

  test("that closes to a ring is still cut into blocks", () => {
    const network = { ...line({ to_m: 3000 }), joints: [["line.to", "line.from"]] };
    expect(equipped({ network }).markers("line")).toEqual([1450, 2900]);
  });

  test("keeps an inattentive driver short of the danger point", () => {
    const { scenario } = equipped({
      trains: {
        ahead: train([3000, { track: "line", at_m: 3500, stop_s: 900 }, 10_000], { placed: true }),
        behind: train([0, 10_000]),
      },
      driver: { style: "inattentive" },
      odometry: { error: "worst" },
    });
    expect(completed(scenario).train("behind").interventions).toBeGreaterThan(0);
  });

  test("is refused if it is longer than any network", () => {
    const tracks = Object.fromEntries(
      ["a", "b", "c", "d", "e", "f"].map((id) => [id, track(0, 1e8)]),
    );
    expect(() => equipped({ network: { tracks } })).toThrow(/600000 km of track; at most 500000/);
  });

  test("has a balise group before its buffer stop, and one nearer for a train that gets there", () => {
    const network = { ...line({ to_m: 900 }), buffer_stops: ["line.to"] };
    expect(equipped({ network }).balises("line")).toEqual([700, near(850, 25)]);
  });
});

describe("junctions", () => {
  test("each switch is protected from all three sides, and is a section of its own", () => {
    const { markers, network } = equipped({ network: station() });
    expect([markers("west").at(-1), markers("east", "backward")]).toEqual([2900, [3900]]);
    for (const name of ["main", "loop"])
      expect([markers(name, "backward"), markers(name)]).toEqual([[3100], [3700]]);
    const pieces = network.pieces.flat().filter(({ section }) => section.name === "switch 1");
    expect(pieces.map(({ from, to }) => to - from)).toEqual([50, 50, 50]);
  });

  test("opposing trains cross in the loop", () => {
    const { scenario } = equipped({
      network: station(),
      trains: {
        up: train([at("west", 0), at("main", 3650, { stop_s: 60 }), at("east", 5300)]),
        down: train([at("east", 5300), at("loop", 3150, { stop_s: 60 }), at("west", 0)]),
      },
    });
    const [up, down] = completed(scenario).trains.map(({ stops }) => stops[0]);
    expect(Math.max(up.arrive_s, down.arrive_s)).toBeLessThan(
      Math.min(up.depart_s!, down.depart_s!),
    );
  });

  test("a marker stands beyond a platform that reaches near the switch", () => {
    const stations = { S: { platforms: { 1: { track: "main", from_m: 3400, to_m: 3750 } } } };
    const { on } = equipped({ network: station(3800, { stations }) });
    expect(on("main").markers.filter(({ forward }) => forward)).toMatchObject([
      { at: 3760, dangerPoint: 20 },
    ]);
  });

  test("a short crossover gets no marker, but a detector that keeps its two lines apart", () => {
    const [a, b] = [track(0, 1000), track(1000, 2000)];
    const { on, network, assumptions } = equipped({
      network: {
        tracks: { a1: a, a2: b, b1: a, b2: b, over: track(0, 60) },
        switches: {
          A: { toe: "a1.to", normal: "a2.from", reverse: "over.from" },
          B: { toe: "b2.from", normal: "b1.to", reverse: "over.to" },
        },
      },
    });
    expect(on("over")).toMatchObject({ markers: [], detectors: [30] });
    expect(new Set(network.junctionSections).size).toBe(2);
    expect(assumptions.join()).toMatch(/too short to wait on.*\(2\)/);
  });

  test("a short loop has markers, and is a section of its own", () => {
    const { markers, network, on } = equipped({ network: station(3200) });
    // A quarter of its 200 m from each switch, with the danger point halfway to the switch.
    expect([markers("loop", "backward"), markers("loop")]).toEqual([[3050], [3150]]);
    expect(network.pieces[on("loop").index].map(({ to }) => to)).toEqual([3025, 3175, 3200]);
  });

  /** Two switches, 600 m apart, each with a siding of 60 m. */
  const ladder = (keys = {}, more = {}) => ({
    tracks: {
      approach: track(0, 1000, keys),
      between: track(0, 600),
      ...Object.fromEntries(["a", "b", "c"].map((name) => [name, track(0, 60)])),
    },
    switches: {
      1: { toe: "approach.to", normal: "between.from", reverse: "a.from" },
      2: { toe: "between.to", normal: "b.from", reverse: "c.from" },
    },
    buffer_stops: ["a.to", "b.to", "c.to"],
    ...more,
  });

  test("a short siding has a marker that protects its switch", () => {
    expect(equipped({ network: ladder() }).markers("c", "backward")).toEqual([30]);
  });

  test("a throat behind a signal of the source gets no marker, unless it has a platform", () => {
    const signal = { markers: { home: { at_m: 800 } } };
    const stations = { S: { platforms: { 1: { track: "between", from_m: 200, to_m: 400 } } } };
    const between = (network: object) => equipped({ network }).markers("between");
    expect([ladder(), ladder(signal), ladder(signal, { stations })].map(between)).toEqual([
      [500],
      [],
      [500],
    ]);
  });

  test("a marker before a platform does not do for the switch beyond it", () => {
    const stations = { S: { platforms: { 1: { track: "approach", from_m: 500, to_m: 700 } } } };
    const network = ladder({ markers: { home: { at_m: 300 } } }, { stations });
    expect(equipped({ network }).markers("approach")).toEqual([300, 900]);
  });

  test("a diamond crossing is protected, and a marker of the source does for it", () => {
    const arm = track(0, 1000);
    const { markers, on } = equipped({
      network: {
        tracks: { n: { ...arm, markers: { own: { at_m: 500 } } }, s: arm, w: arm, e: arm },
        diamonds: { X: { first: ["n.to", "s.from"], second: ["w.to", "e.from"] } },
      },
    });
    expect([markers("w"), markers("s", "backward"), markers("e", "backward")]).toEqual([
      [900],
      [100],
      [100],
    ]);
    expect([markers("n"), on("n").detectors]).toEqual([[500], [950]]);
  });
});

describe("brakes", () => {
  const brakesOf = (unit: object) =>
    equipped({ unit: { brakes: undefined, ...unit } }).spec.stock.get("unit")!.brakes;

  test.each([
    [{}, { type: "lambda", percentage: 150 }],
    [{ brake_position: "freight_P" }, { percentage: 80 }],
    // 0.0075 λ + 0.076 reaches 1.3 m/s² at 163.2 % (SUBSET-026 A.3.7).
    [{ motion: { acceleration: 1, deceleration: 1.3 } }, { percentage: 165 }],
    [{ max_speed_kmh: 300 }, { type: "gamma" }],
    [{ length_m: 2000, brake_position: "freight_G" }, { type: "gamma" }],
    [{ brakes: GAMMA_BRAKES }, GAMMA_BRAKES],
  ])("stock with %j", (unit, brakes) => {
    expect(brakesOf(unit)).toMatchObject(brakes);
  });
});

test("on any line with loops, trains that follow each other arrive, and nothing is left to add", () => {
  const length = (min: number, max: number) => fc.integer({ min, max }).map((dm) => dm / 10);
  const part = fc.record({
    open: length(100, 70_000),
    main: length(100, 12_000),
    loop: length(100, 12_000),
    turned: fc.boolean(),
    gradient_permille: fc.integer({ min: -15, max: 15 }),
  });
  const parts = fc.array(part, { minLength: 1, maxLength: 3 });
  const property = fc.property(parts, fc.nat(1000), (parts, seed) => {
    const tracks: Record<string, object> = { first: track(0, 500) };
    const switches: Record<string, object> = {};
    let end = "first.to";
    parts.forEach(({ open, main, loop, turned, gradient_permille }, i) => {
      const [near, far] = turned ? ["to", "from"] : ["from", "to"];
      tracks[`main${i}`] = track(0, main);
      tracks[`loop${i}`] = track(0, loop);
      tracks[`open${i}`] = track(0, open, { gradient_permille });
      switches[`a${i}`] = { toe: end, normal: `main${i}.from`, reverse: `loop${i}.${near}` };
      switches[`b${i}`] = {
        toe: `open${i}.${near}`,
        normal: `main${i}.to`,
        reverse: `loop${i}.${far}`,
      };
      end = `open${i}.${far}`;
    });
    const via = (name: string, keys = {}) => [
      at("first", 0),
      ...parts.map((_, i) => ({ track: `${name}${i}` })),
      at("last", 300, keys),
    ];
    const source = scenario({
      network: {
        tracks: { ...tracks, last: track(0, 400) },
        switches,
        joints: [[end, "last.from"]],
        buffer_stops: ["last.to"],
      },
      unit: { brakes: undefined },
      trains: {
        main: train(via("main"), { repeat: { every_s: 40, count: 2 } }),
        loop: train(via("loop"), { depart: 20 }),
      },
      odometry: { error: "gaussian" },
      simulation: { seed },
    });
    const before = structuredClone(source);
    const once = equip(source as never).scenario;

    expect(source).toEqual(before);
    expect(scenarioFrom(once).warnings()).toEqual([]);
    expect(completed(once).trains).toMatchObject(Array(3).fill({ trips: 0 }));
    expect(equip(once).scenario).toEqual(once);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("unfitted stock keeps its signals, and an area its system", () => {
  const { stock } = scenario({});
  const { spec, assumptions } = equipped({
    stock: { unit: { ...stock.unit, fitted: false } },
    trains: { a: train([0, 10_000]) },
    signalling: {
      system: "lineside",
      areas: { end: { tracks: ["line"], from_m: 8000, system: "lineside" } },
    },
  });

  expect(spec.signalling).toMatchObject({ system: "etcs-l2", deployment: "mixed" });
  expect(assumptions.slice(-2)).toEqual([
    'signalling: mixed deployment, since stock "unit" is not fitted and needs signals',
    'signalling: area "end" keeps its system lineside',
  ]);
});

describe("a stop at a platform", () => {
  const withExit = (marker: object, trains = {}) => {
    const network = {
      ...line({ to_m: 3000, markers: { exit: { at_m: 2000, ...marker } } }),
      stations: { Town: { platforms: { 1: { track: "line", from_m: 1700, to_m: 1975 } } } },
    };
    return equipped({ network, trains, odometry: { error: "gaussian" } });
  };
  const stopping = { a: train([0, { station: "Town", stop_s: 30 }, 3000]) };
  const shortfall = (data: object) =>
    stops({ ...data, trains: stopping }, { all: true, runs: 400 }).places.find(
      ({ kind }) => kind === "booked_stop",
    ).short_m;

  test.each([
    ["a train is booked there", stopping],
    ["there is no train yet", {}],
  ])("gets the groups that bring 95 %% of stops within 5 m, where %s", (_, trains) => {
    const { scenario, on } = withExit({}, trains);
    expect(shortfall(scenario)).toBeLessThanOrEqual(5);
    expect(on("line").balises.filter(({ accuracy }) => accuracy === 1)).not.toEqual([]);
  });

  test("names the marker that prevents it, with the gap that is left", () => {
    const { scenario, assumptions } = withExit({ at_m: 1975 }, stopping);
    const [, left] = /line\.exit \((\d+) m\)/.exec(assumptions.join());
    expect(shortfall(scenario)).toEqual(near(Number(left), 1.5));
    // An accurate group can lie 30 m before the marker at the nearest, and 2 m more are put up with.
    const { mean, sd } = gapAfter(30, 1);
    expect(Number(left)).toEqual(near(mean + 1.645 * sd + 1, 1.5));
  });
});
