// The deadlock rule against brute force. Sections have one length, and a train covers one to three.
// The rule is asked as the interlocking asks it, and a search of every order of moves judges it.
import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { RouteLocking } from "../../src/trackside/interlocking/route-locking.js";
import { Dispatcher } from "../../src/traffic/dispatcher.js";

/** Lengths and places are counted in sections. After its last route a train has left. */
interface Train {
  readonly path: number[];
  /** Where each route ends. */
  readonly ends: number[];
  readonly length: number;
  readonly overlap: number;
}

/**
 * The oracle: whether some order of moves takes every train out, once each has `locked` so many
 * routes. A train that waits has drawn up to its marker, and its overlap has expired.
 */
function canAllFinish(trains: Train[], locked: number[], seen = new Set<string>()): boolean {
  if (seen.has(locked.join())) return false;
  seen.add(locked.join());
  const left = trains.map(({ ends }, i) => locked[i] === ends.length);
  const fronts = trains.map(({ ends }, i) => ends[locked[i] - 1] ?? 0);
  const bodies = trains.map(({ path, length }, i) =>
    left[i] ? [] : path.slice(Math.max(fronts[i] - length, 0), fronts[i]),
  );
  return (
    left.every(Boolean) ||
    trains.some(({ path, ends, overlap }, i) => {
      if (left[i]) return false;
      const route = path.slice(fronts[i], ends[locked[i]] + overlap);
      const free = bodies.every((body, j) => j === i || !body.some((s) => route.includes(s)));
      return free && canAllFinish(trains, locked.with(i, locked[i] + 1), seen);
    })
  );
}

/** Draws a whole number below `count`. */
type Draw = (count: number) => number;

const range = (count: number) => Array.from({ length: count }, (_, i) => i);

const shuffled = <T>(list: T[], draw: Draw) =>
  list.reduce<T[]>((made, each, i) => made.toSpliced(draw(i + 1), 0, each), []);

/** A layout draws a path that begins with `start`. */
type Layout = (draw: Draw) => (start: number[]) => number[];

/** Track t at stage s of the line is the section 2 s + t. Loops have one or two stages. */
const singleTrack: Layout = (draw) => {
  const stages = range(2 + draw(2)).flatMap(() => ["plain", "loop", "same"].slice(0, 2 + draw(2)));
  stages.push("plain");
  return (start) => {
    const backward = start.length > 1 ? start[1] < start[0] : (start[0] ?? draw(2)) > 0;
    const order = backward ? range(stages.length).reverse() : range(stages.length);
    const path = [...start];
    for (const stage of order.slice(start.length)) {
      const inLoop = stages[backward ? stage + 1 : stage] === "same";
      path.push(2 * stage + (stages[stage] === "plain" ? 0 : inLoop ? path.at(-1) % 2 : draw(2)));
    }
    return path;
  };
};

/** Any section can follow any other, which is harder than any real layout. */
const tangle: Layout = (draw) => {
  const sections = range(6 + draw(4));
  return (start) => {
    const unused = sections.filter((section) => !start.includes(section));
    return [...start, ...shuffled(unused, draw).slice(0, (start.length > 0 ? 1 : 3) + draw(4))];
  };
};

/** Adds routes of one or two sections, up to the end of a path. */
function endsAlong(path: number[], ends: number[], draw: Draw): number[] {
  const last = ends.at(-1) ?? 0;
  if (last === path.length) return ends;
  return endsAlong(path, [...ends, Math.min(last + (draw(3) ? 1 : 2), path.length)], draw);
}

const SECTIONS = range(20).map((index) => ({ index }));

/** A train in the dispatcher's terms. It could be anywhere at once, so its priority always counts. */
function serviceOf({ path, ends, length, overlap }: Train, priority: number) {
  const routes = {
    passages: path.map((section, i) => ({ section: SECTIONS[section], from: i, to: i + 1 })),
    blocks: ends.map((end) => ({
      passages: Math.min(end + overlap, path.length),
      passagesToDangerPoint: end,
    })),
  };
  const clearedWith = path.map((_, i) =>
    ends.findIndex((end) => end > i + length || end === path.length),
  );
  // An overlap of one section times out at every marker but the first, at which the train may not have moved.
  const timesOut = ends.map((end, block) => overlap > 0 && block > 0 && end < path.length);
  const runsThrough = path.map((_, i) => {
    const block = ends.findIndex((end) => end > i);
    const asOverlap = overlap > 0 && ends[block - 1] === i;
    return clearedWith[i] === block && (!asOverlap || timesOut[block - 1]);
  });
  const clearances = { clearedWith, timesOut, runsThrough };
  const stock = { maxSpeed: Infinity, length };
  const bookings = [{ priority, strategy: "fastest" }];
  return {
    priority,
    bookings,
    pattern: { routes, clearances, stock, stops: [], leastTime: () => 0 },
  };
}

interface Features {
  readonly overlaps?: boolean;
  readonly priorities?: boolean;
  readonly rerouting?: boolean;
}

/** How the rule answered, by what the oracle says of the request. */
const newTally = () => ({ safe: 0, safeRefused: 0, unsafe: 0, unsafeAllowed: 0 });

/** One random case, in which trains appear, lock, release and change their paths in a random order. */
class Case {
  private readonly dispatcher = new Dispatcher({ now: 0 }, { lookAhead: 1, orders: [] }, true);
  private readonly drawPath: (start: number[]) => number[];
  private readonly trains: Train[] = [];
  private readonly services = [];
  private readonly lockings: RouteLocking[] = [];

  constructor(
    layout: Layout,
    private readonly features: Features,
    private readonly draw: Draw,
    private readonly tallies: Record<"routes" | "paths", ReturnType<typeof newTally>>,
  ) {
    this.drawPath = layout(draw);
  }

  /** Returns whether all trains left, or false once none can do anything. */
  play(count: number): boolean {
    const { draw, lockings } = this;
    for (;;) {
      if (lockings.length < count && draw(2)) this.admit();
      if (this.features.rerouting && lockings.length > 0) this.reroute(draw(lockings.length));
      const moves = lockings.flatMap((_, i) => [
        () => this.lock(i),
        () => this.release(i),
        () => this.expireOverlap(i),
      ]);
      const round = () => shuffled(moves, draw).some((move) => move());
      // A refused train may have given way to one that asked before it, and that asks again.
      if (round() || round()) continue;
      if (lockings.some(({ released, routes }) => released < routes.passages.length)) return false;
      if (lockings.length === count) return true;
    }
  }

  private admit(): void {
    const { draw, features } = this;
    const path = this.drawPath([]);
    const overlap = features.overlaps ? draw(2) : 0;
    const train = { path, ends: endsAlong(path, [], draw), length: [1, 1, 2, 3][draw(4)], overlap };
    const service = serviceOf(train, features.priorities ? draw(3) : 0);
    const locking = new RouteLocking("", 0, service.pattern.routes, undefined);
    this.trains.push(train);
    this.services.push(service);
    this.lockings.push(locking);
    this.dispatcher.admit(locking, service, { stopsMade: 0, readyAt: 0 });
  }

  private lock(i: number): boolean {
    const { trains, lockings } = this;
    const locking = lockings[i];
    const end = locking.routes.blocks.at(locking.reserved)?.passages;
    if (end === undefined) return false;
    const wanted = trains[i].path.slice(locking.held, end);
    const holdsOne = ({ released, held }: RouteLocking, j: number) =>
      j !== i && trains[j].path.slice(released, held).some((section) => wanted.includes(section));
    // As the interlocking notes it, until the route is set.
    locking.waitingFor = SECTIONS[0];
    if (lockings.some(holdsOne)) return false;

    const allowed = this.dispatcher.obstacleTo(locking) === undefined;
    this.judge("routes", allowed, trains, this.locked.with(i, locking.reserved + 1));
    if (!allowed) return false;
    locking.waitingFor = undefined;
    locking.reserved++;
    locking.held = end;
    return true;
  }

  /** The train runs on until its rear leaves one more section, if its routes reach that far. */
  private release(i: number): boolean {
    const { path, ends, length } = this.trains[i];
    const locking = this.lockings[i];
    const front = ends[locking.reserved - 1] ?? 0;
    if (locking.released >= (front === path.length ? front : front - length)) return false;
    locking.entered = Math.min(locking.released + 1 + length, path.length);
    this.dispatcher.released(locking, locking.released++);
    return true;
  }

  private expireOverlap(i: number): boolean {
    const locking = this.lockings[i];
    const front = this.trains[i].ends[locking.reserved - 1] ?? 0;
    if (locking.held === front) return false;
    locking.held = locking.entered = front;
    return true;
  }

  private reroute(i: number): void {
    const old = this.trains[i];
    const locking = this.lockings[i];
    const { reserved, routes } = locking;
    const kept = routes.blocks[reserved - 1]?.passages ?? 1;
    if (kept === old.path.length) return;
    const path = this.drawPath(old.path.slice(0, kept));
    const train = { ...old, path, ends: endsAlong(path, old.ends.slice(0, reserved), this.draw) };
    const service = serviceOf(train, this.services[i].priority);
    const before = this.queues;

    locking.routes = service.pattern.routes;
    const allowed = this.dispatcher.reroute(locking, service);
    this.judge("paths", allowed, this.trains.with(i, train), this.locked);
    if (allowed) this.trains[i] = train;
    else {
      locking.routes = routes;
      expect(this.queues, "the queues after a refused path").toBe(before);
    }
  }

  private judge(what: "routes" | "paths", allowed: boolean, trains: Train[], locked: number[]) {
    const tally = this.tallies[what];
    const safe = canAllFinish(trains, locked);
    tally[safe ? "safe" : "unsafe"]++;
    if (safe !== allowed) tally[safe ? "safeRefused" : "unsafeAllowed"]++;
  }

  private get locked(): number[] {
    return this.lockings.map(({ reserved }) => reserved);
  }

  /** Whom each train has before it, at each section that it has yet to lock. */
  private get queues(): string {
    const { lockings, dispatcher } = this;
    const ahead = lockings.map((locking) =>
      locking.routes.passages
        .slice(locking.held)
        .map(({ section }) => dispatcher.ahead(locking, section).map((l) => lockings.indexOf(l))),
    );
    return JSON.stringify(ahead);
  }
}

/** For each layout and set of features. The figures of docs/dispatching.md take more. */
const CASES = Number(process.env.ETCSIM_DEADLOCK_CASES ?? 90);

function playCases(layout: Layout, features: Features) {
  const tallies = { routes: newTally(), paths: newTally() };
  const stuckSeeds = range(CASES).filter((seed) => {
    const random = seedrandom.alea(String(seed));
    const draw = (count: number) => Math.floor(random() * count);
    return !new Case(layout, features, draw, tallies).play(2 + (seed % 3));
  });
  return { ...tallies, stuckSeeds };
}

describe("the oracle", () => {
  // A line with one loop: section 0, then 1 or 2, then 3.
  const east = { path: [0, 1, 3], ends: [1, 2, 3], length: 1, overlap: 0 };
  const west = { ...east, path: [3, 2, 0] };

  test("lets opposing trains cross where one of them fits into the loop", () => {
    expect(canAllFinish([east, { ...west, length: 2 }], [1, 1])).toBe(true);
  });

  test("finds them locked in if neither fits, or if both take one track", () => {
    const long = [east, west].map((train) => ({ ...train, length: 2 }));
    expect(canAllFinish(long, [1, 1])).toBe(false);
    expect(canAllFinish([east, { ...west, path: [3, 1, 0] }], [1, 1])).toBe(false);
    expect(canAllFinish(long, [1, 0])).toBe(true);
  });
});

test("a train is refused a section at which another was put before it to make room", () => {
  const dispatcher = new Dispatcher({ now: 0 }, { lookAhead: 1, orders: [] }, true);
  const trains = [
    { path: [1, 3, 7], ends: [1, 2, 3], length: 1, overlap: 0 },
    { path: [3, 2, 6, 5, 1], ends: [1, 2, 4, 5], length: 3, overlap: 0 },
    { path: [6, 7, 3, 5, 0, 1], ends: [1, 2, 3, 4, 5, 6], length: 1, overlap: 0 },
  ];
  const [first, second, third] = trains.map((train) => {
    const service = serviceOf(train, 0);
    const locking = new RouteLocking("", 0, service.pattern.routes, undefined);
    dispatcher.admit(locking, service, { stopsMade: 0, readyAt: 0 });
    return locking;
  });
  for (const locking of [first, third]) {
    expect(dispatcher.obstacleTo(locking)).toBeUndefined();
    locking.reserved = locking.held = 1;
  }

  // In section 3 the second would block both others, and it cannot pass the third in section 6.
  expect(canAllFinish(trains, [1, 1, 1])).toBe(false);
  expect(dispatcher.obstacleTo(second)).toBe(SECTIONS[3]);
});

describe.each([
  ["single track with loops", singleTrack],
  ["a tangle of sections", tangle],
])("on %s, the rule allows no move that locks trains in, and always allows one", (_, layout) => {
  test.for<[string, Features]>([
    ["first come, first served", {}],
    ["with overlaps", { overlaps: true }],
    ["with rerouting", { rerouting: true }],
    ["with priorities, and all else", { overlaps: true, priorities: true, rerouting: true }],
  ])("%s", async ([, features], { annotate }) => {
    const { routes, paths, stuckSeeds } = playCases(layout, features);

    expect([routes.unsafeAllowed, paths.unsafeAllowed, stuckSeeds]).toEqual([0, 0, []]);
    for (const [what, tally] of Object.entries(
      features.rerouting ? { routes, paths } : { routes },
    )) {
      const { safe, safeRefused, unsafe } = tally;
      // The cases must hold traps, and a rule that ran one train at a time must not pass.
      expect(unsafe, what).toBeGreaterThan(5);
      if (!features.priorities && !features.overlaps)
        expect(safeRefused / safe, what).toBeLessThan(0.01);
      const share = ((100 * safeRefused) / safe).toFixed(2);
      await annotate(
        `${what}: ${safeRefused} of ${safe} safe refused (${share} %), ${unsafe} unsafe`,
      );
    }
  });
});
