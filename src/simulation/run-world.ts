// Builds what the trains of one run share.
import type { EventQueue } from "../kernel/event-queue.js";
import type { Chance } from "../kernel/random.js";
import type { Interlocking } from "../trackside/interlocking/interlocking.js";
import type { ApproachCurve } from "../transmission/log-events.js";
import { Disruptions } from "./disruptions.js";
import type { RunEvent } from "./events.js";
import { FeederArrivals } from "./feeders.js";
import { Instructions } from "./instructions.js";
import { SafetyMonitor } from "./monitor.js";
import type { Setup } from "./setup.js";
import { Trackside } from "./trackside.js";
import type { LogWriter, World } from "./world.js";

export class RunWorld extends Trackside implements World<RunEvent> {
  readonly logsIncidents: boolean;
  readonly monitor: SafetyMonitor;
  readonly feeders: FeederArrivals;
  readonly disruptions: Disruptions;
  readonly instructions: Instructions;

  constructor(
    readonly setup: Setup,
    readonly clock: EventQueue<RunEvent>,
    readonly chance: Chance,
    readonly log: LogWriter,
    readonly curve: ApproachCurve,
    needsDispatcher: boolean,
    interlocking?: typeof Interlocking,
  ) {
    super(setup, needsDispatcher, clock, log, interlocking);
    this.logsIncidents = log.listenerCount("incident") > 0;
    this.monitor = this.switches.observer = new SafetyMonitor(
      setup.network,
      clock,
      this.switches,
      log,
    );
    this.feeders = new FeederArrivals(setup.services);
    this.disruptions = new Disruptions(clock, this);
    this.instructions = new Instructions(this.disruptions.breakdowns);
  }
}
