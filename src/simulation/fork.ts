// An independent copy of a run. This lists every class whose objects change while a run goes, or hold
// one that does. All else, such as paths and braking curves, the two runs share.
import { Copier, rule, rulesFor } from "../kernel/copier.js";
import { EntryHeap } from "../kernel/entry-heap.js";
import { EventQueue, Timer } from "../kernel/event-queue.js";
import { SparseTable } from "../kernel/sparse-table.js";
import { CrossingControl } from "../trackside/crossings/crossing-control.js";
import { ClosedRoad, LevelCrossings } from "../trackside/crossings/level-crossings.js";
import { Detection } from "../trackside/detection/detection.js";
import { FailureGuard } from "../trackside/detection/failure-guard.js";
import { Bars } from "../trackside/interlocking/bars.js";
import { HeldBack } from "../trackside/interlocking/held-back.js";
import { Interlocking, SectionState } from "../trackside/interlocking/interlocking.js";
import { RouteLocking } from "../trackside/interlocking/route-locking.js";
import { Switches } from "../trackside/interlocking/switches.js";
import { OverrunAlarm } from "../trackside/lineside/overrun-alarm.js";
import { Footprint, Footprints } from "../trackside/rbc/footprints.js";
import { IntegrityWatch } from "../trackside/rbc/integrity-watch.js";
import { ReportedArea, ReportSpacing } from "../trackside/rbc/report-spacing.js";
import { RbcSession } from "../trackside/rbc/session.js";
import { DispatchedTrain } from "../traffic/dispatched-train.js";
import { Dispatcher } from "../traffic/dispatcher.js";
import { Arrival, EntryQueue, EntryQueues } from "../traffic/entry-queues.js";
import { LiveOrder } from "../traffic/live-order.js";
import { PlannedOrder } from "../traffic/planned-order.js";
import { QueuePlace, RunningOrder } from "../traffic/running-order.js";
import { Decision } from "../train/driving/decision.js";
import { EnergyMeter } from "../train/dynamics/energy.js";
import { Trajectory } from "../train/dynamics/trajectory.js";
import { Movement } from "../train/movement.js";
import { Plan } from "../train/plan.js";
import { StoppingPlan } from "../train/progress.js";
import { Call, TrainRecord } from "../train/record.js";
import { copyOf, type TrainState } from "../train/state.js";
import { Wayside } from "../train/wayside.js";
import { HoldUp, HoldUps } from "./account/hold-ups.js";
import { Ledger } from "./account/ledger.js";
import { StageRecord } from "./account/losses.js";
import { Spell, Spells } from "./account/spells.js";
import { AuthorityLink } from "./authority-link.js";
import { ClaimIndex, Mark } from "./claims.js";
import { CrossingWatch } from "./crossing-watch.js";
import { Detectors } from "./detectors.js";
import { Disruptions, Scheduled } from "./disruptions.js";
import { FeederArrivals } from "./feeders.js";
import { Fleet } from "./fleet.js";
import { Instructions } from "./instructions.js";
import { BaliseRecorder } from "./log/balise-recorder.js";
import { OccupancyRecorder } from "./log/occupancy-recorder.js";
import { TrainLogs } from "./log/train-logs.js";
import { TrajectoryRecorder } from "./log/trajectory-recorder.js";
import { VssRecorder } from "./log/vss-recorder.js";
import { SafetyMonitor, Watch } from "./monitor.js";
import { Connection } from "./radio/connection.js";
import { HoleWatch } from "./radio/hole-watch.js";
import { Places, ReportPlaces } from "./radio/report-places.js";
import { ReportSchedule } from "./radio/report-schedule.js";
import { RunWorld } from "./run-world.js";
import { newLog, Simulation } from "./simulation.js";
import { TracksideChain } from "./trackside-chain.js";
import { Train } from "./train.js";
import { WayControl } from "./way-control.js";

const OF_THE_RUN = [
  ...[Simulation, RunWorld, EventQueue, EntryHeap, SparseTable, Fleet, WayControl],
  ...[Disruptions, Scheduled, Instructions, FeederArrivals, SafetyMonitor, ClaimIndex, Mark],
];

const OF_THE_TRACKSIDE = [
  ...[Detection, Switches, Interlocking, SectionState, HeldBack, Bars, OverrunAlarm],
  ...[LevelCrossings, ClosedRoad, ReportedArea, Footprints, Footprint],
  ...[
    Dispatcher,
    RunningOrder,
    QueuePlace,
    LiveOrder,
    PlannedOrder,
    EntryQueues,
    EntryQueue,
    Arrival,
  ],
];

const OF_A_TRAIN = [
  ...[Train, Plan, Movement, StoppingPlan, Wayside, Decision],
  ...[TracksideChain, RouteLocking, DispatchedTrain, Detectors, FailureGuard, AuthorityLink],
  ...[CrossingWatch, CrossingControl, ReportSpacing, IntegrityWatch],
  ...[Connection, RbcSession, ReportSchedule, ReportPlaces, Places, HoleWatch],
  ...[Ledger, TrainRecord, Call, StageRecord, Spells, Spell, HoldUps, HoldUp, EnergyMeter],
  ...[TrainLogs, TrajectoryRecorder, BaliseRecorder],
];

export const FORK_RULES = rulesFor(
  [...OF_THE_RUN, ...OF_THE_TRACKSIDE, ...OF_A_TRAIN],
  [
    rule<Timer<object>>(Timer, ({ priority, event, entry }, copier) =>
      Object.assign(new Timer(priority, copier.fields(event)), { entry }),
    ),
    rule<Trajectory<TrainState>>(Trajectory, (trajectory, copier) =>
      trajectory.copy((piece) =>
        Object.assign(copyOf(piece), { onCurve: copier.of(piece.onCurve) }),
      ),
    ),
    // That of a train which has gone never changes again.
    rule<Watch>(Watch, (watch, copier) =>
      watch.passed === Infinity ? watch : copier.fields(watch),
    ),
    rule<OccupancyRecorder>(OccupancyRecorder, () => undefined),
    rule<VssRecorder>(VssRecorder, () => undefined),
    rule<object>({ prototype: Object.getPrototypeOf(newLog()) as object }, newLog),
  ],
);

/** Nobody listens to the copy's log. */
export function fork(simulation: Simulation): Simulation {
  return new Copier(FORK_RULES).all(simulation);
}
