// The logs of one train. They only look on, so a run is the same with and without them.
import { separationIn } from "../../infrastructure/separation.js";
import { distanceAfter, elapsedAt } from "../../train/dynamics/piece.js";
import type { Plan } from "../../train/plan.js";
import type { TrainState } from "../../train/state.js";
import type { World } from "../world.js";
import { BaliseRecorder, type GroupEvent } from "./balise-recorder.js";
import { OccupancyRecorder } from "./occupancy-recorder.js";
import { TrajectoryRecorder, type SampleEvent } from "./trajectory-recorder.js";
import type { Ledger } from "../account/ledger.js";

export type LogEvent = SampleEvent | GroupEvent;

/** Each recorder is there only if someone listens to it. */
export class TrainLogs {
  readonly occupancy: OccupancyRecorder | undefined;
  readonly trajectory: TrajectoryRecorder | undefined;
  readonly balises: BaliseRecorder | undefined;
  private readonly logsPieces: boolean;

  constructor(
    private readonly world: World<LogEvent>,
    private readonly plan: Plan,
    ledger: Ledger,
  ) {
    const { log, setup } = world;
    const { service } = plan.movement;
    this.logsPieces = log.listenerCount("piece") > 0;
    if (log.listenerCount("sample", service) > 0)
      this.trajectory = new TrajectoryRecorder(world, plan, ledger);
    if (log.listenerCount("balise") > 0) this.balises = new BaliseRecorder(world, plan);
    if (log.listenerCount("occupancy", service) === 0) return;
    const { passages } = plan.movement.pattern.routes;
    const byVss = passages.some(({ section }) => separationIn(setup, section) === "hybrid");
    this.occupancy = new OccupancyRecorder(world, plan, byVss);
  }

  /** The train has run this piece to its end. */
  ran(piece: TrainState): void {
    const { duration } = piece;
    this.occupancy?.follow(piece, duration);
    if (!this.logsPieces || distanceAfter(piece, duration) === 0) return;
    for (const part of this.plan.movement.partsOf(piece, duration))
      this.world.log.emit("piece", part);
  }

  /** The run ends with the train still there: for good, or `atMoment` of an interrupt or a collision. */
  abandon(atMoment: boolean): void {
    const { now } = this.world.clock;
    const piece = this.plan.trajectory.pieceAt(now);
    this.occupancy?.follow(piece, elapsedAt(piece, now));
    if (atMoment) this.trajectory?.close();
    this.occupancy?.flush();
  }
}

/** Undefined if nobody listens. */
export function logsOf(world: World<LogEvent>, plan: Plan, ledger: Ledger): TrainLogs | undefined {
  const kinds = ["piece", "sample", "balise", "occupancy"] as const;
  const heard = kinds.some((kind) => world.log.listenerCount(kind, plan.movement.service) > 0);
  return heard ? new TrainLogs(world, plan, ledger) : undefined;
}
