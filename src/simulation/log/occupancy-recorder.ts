// Writes one train's occupancy log: a row for each section, as that is released.
import { gatesOf, type PathRoutes } from "../../infrastructure/path-routes.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../kernel/units.js";
import { distanceAfter, elapsedAt, endPosition, timeAt } from "../../train/dynamics/piece.js";
import { BlockNeeds } from "../../train/needs.js";
import type { Plan } from "../../train/plan.js";
import type { ServicePattern } from "../../train/service-pattern.js";
import type { TrainState } from "../../train/state.js";
import type { Occupancy } from "../../transmission/log-events.js";
import type { World } from "../world.js";
import { bookingAt } from "../../timetable/booking.js";

/** The sections of a path that the log has rows for, with `gatesOf` them. */
interface Rows {
  readonly routes: PathRoutes;
  readonly blockOf: readonly number[];
  readonly gates: readonly Metres[];
}

const known = new WeakMap<PathRoutes, Rows>();

function rowsOf(pattern: ServicePattern, byVss: boolean): Rows {
  const routes = byVss ? pattern.vssRoutes : pattern.routes;
  const rows = known.get(routes) ?? { routes, ...gatesOf(routes) };
  known.set(routes, rows);
  return rows;
}

export class OccupancyRecorder {
  private rows: Rows;
  private readonly open = new Map<number, Occupancy>();
  private readonly needs: BlockNeeds;
  /** When each gate was passed, as far as the train has got. */
  private readonly passed: Seconds[] = [];
  /** How many blocks are locked, and how many passages entered and cleared. */
  private blocksLocked = 0;
  private entered = 0;
  private cleared = 0;

  /** With `byVss`, the rows are those of virtual sub-sections, which the RBC gives and frees. */
  constructor(
    private readonly world: Pick<World<never>, "log" | "curve"> & {
      readonly clock: { readonly now: Seconds };
    },
    private readonly plan: Plan,
    readonly byVss: boolean,
  ) {
    this.needs = new BlockNeeds(plan.movement, world.curve);
    this.rows = rowsOf(plan.movement.pattern, byVss);
  }

  /** Takes in the first `elapsed` of a piece. It may be shown the same part again. */
  follow(piece: TrainState, elapsed: Seconds): void {
    const { passed } = this;
    const { gates } = this.rows;
    const { phase, time, progress } = piece;
    if (phase === "finished") return;
    if (phase !== "outside") this.followBody(piece, elapsed);
    this.needs.follow(piece, elapsed);
    if (time < progress.readyAt || phase === "outside") return;
    const front = piece.position + distanceAfter(piece, elapsed);
    while (passed.length < gates.length && gates[passed.length] < front - JUST_BEYOND)
      passed.push(timeAt(piece, gates[passed.length]));
  }

  /** The routes are locked as far as the block with this index. */
  locked(last: number): void {
    const { blocks } = this.rows.routes;
    for (; this.blocksLocked <= last; this.blocksLocked++) {
      const block = this.blocksLocked;
      const first = block > 0 ? blocks[block - 1].passagesToDangerPoint : 0;
      for (let i = Math.max(first, this.cleared); i < blocks[block].passages; i++)
        this.row(i, block).locked ??= this.world.clock.now;
    }
  }

  /** The train has left the simulation, and with that every section. */
  left(last: TrainState): void {
    this.followBody(last, 0);
    while (this.cleared < this.entered) this.row(this.cleared++).cleared = last.time;
  }

  /** The train has changed ends. Its rows end, and new ones start at the same moment. */
  turned(rear: Metres): void {
    const { now } = this.world.clock;
    while (this.cleared < this.entered) this.row(this.cleared++).cleared = now;
    for (const [passage, row] of this.open) {
      if (row.cleared !== undefined && row.cleared < now) continue;
      row.released = now;
      this.close(passage, row);
    }
    const { passages } = this.rows.routes;
    this.entered = this.cleared = passages.findIndex(({ to }) => to > rear + JUST_BEYOND);
  }

  /** The train has other routes from its block `first` on. */
  rerouted(first: number): void {
    const { movement } = this.plan;
    this.rows = rowsOf(movement.pattern, this.byVss);
    this.needs.reroute(movement, first);
  }

  releasedBetween(from: Metres, to: Metres): void {
    for (const [index, { passage }] of this.open)
      if (passage.from >= from - JUST_BEYOND && passage.to <= to + JUST_BEYOND)
        this.released(index);
  }

  released(passage: number): void {
    const { now } = this.world.clock;
    for (const piece of this.plan.trajectory.pieces)
      if (piece.time <= now) this.follow(piece, elapsedAt(piece, now));
    const row = this.open.get(passage);
    // An overlap that the train stands in stays its own, whatever the interlocking lets go.
    if (!row || (row.entered !== undefined && row.cleared === undefined)) return;
    row.released = now;
    this.close(passage, row);
  }

  /** Writes what is still open when a run fails. */
  flush(): void {
    for (const [passage, row] of this.open) this.close(passage, row);
  }

  private followBody(piece: TrainState, elapsed: Seconds): void {
    const { passages } = this.rows.routes;
    const { length } = this.plan.movement.pattern.stock;
    const front = piece.position + distanceAfter(piece, elapsed);
    // A release can come at the very moment of clearing, so the train may be a rounding short.
    const ahead = Math.min(front + 2 * JUST_BEYOND, endPosition(piece));
    while (this.entered < passages.length && passages[this.entered].from + JUST_BEYOND < ahead) {
      this.row(this.entered).entered = timeAt(piece, passages[this.entered].from);
      this.entered++;
    }
    while (this.cleared < this.entered) {
      const clearing = passages[this.cleared].to + length;
      if (clearing - JUST_BEYOND > ahead) break;
      this.row(this.cleared++).cleared = timeAt(piece, clearing);
    }
  }

  private row(
    passage: number,
    block = this.rows.blockOf[passage] ?? this.rows.routes.blocks.length - 1,
  ): Occupancy {
    let row = this.open.get(passage);
    if (!row) {
      const own = this.rows.routes.passages[passage];
      row = {
        train: bookingAt(this.plan.movement.service, own.from + JUST_BEYOND).name,
        passage: own,
        block,
        needed: undefined,
        neededNext: [],
        locked: undefined,
        approached: undefined,
        entered: undefined,
        traversed: undefined,
        cleared: undefined,
        released: undefined,
      };
      this.open.set(passage, row);
    }
    return row;
  }

  private close(passage: number, row: Occupancy): void {
    const needed = Math.min(this.needs.times.at(row.block) ?? Infinity, row.entered ?? Infinity);
    row.needed = needed < Infinity ? needed : undefined;
    const { blocks } = this.rows.routes;
    let next = row.block + 1;
    while (blocks.at(next)?.passages === blocks[row.block].passages) next++;
    if (next > row.block + 1) row.neededNext = this.needs.times.slice(row.block + 1, next);
    row.approached = this.passed.at(passage);
    row.traversed = this.passed.at(passage + 1);
    this.open.delete(passage);
    this.world.log.emit("occupancy", row);
  }
}
