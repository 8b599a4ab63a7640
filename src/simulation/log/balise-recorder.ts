// Logs the balise groups that one train reads, which its plan does not list.
import { Timer } from "../../kernel/event-queue.js";
import { countUpTo } from "../../kernel/steps.js";
import { SAME_PLACE } from "../../kernel/units.js";
import type { Plan } from "../../train/plan.js";
import { GROUP_LOG_PRIORITY } from "../priorities.js";
import type { World } from "../world.js";

export interface GroupEvent {
  readonly kind: "group passed";
  readonly target: BaliseRecorder;
}

export class BaliseRecorder {
  private nextGroup = 0;
  private readonly timer = new Timer<GroupEvent>(GROUP_LOG_PRIORITY, {
    kind: "group passed",
    target: this,
  });

  constructor(
    private readonly world: World<GroupEvent>,
    private readonly plan: Plan,
  ) {}

  replanned(): void {
    const { clock } = this.world;
    const { movement, trajectory } = this.plan;
    const group = movement.reader.positions.at(this.nextGroup) ?? Infinity;
    clock.set(this.timer, Math.max(trajectory.timeAt(group, -SAME_PLACE), clock.now));
  }

  groupPassed(): void {
    const { clock, log } = this.world;
    const { movement, trajectory } = this.plan;
    const { position, thing: group } = movement.reader.groups[this.nextGroup++];
    const { jumped } = trajectory.pieceAt(clock.now).progress;
    if (movement.reader.odometer.reads(group))
      log.emit("balise", {
        train: movement.service.name,
        time: clock.now,
        kind: "balise_read",
        distance: position - jumped,
        subject: group.name,
      });
    this.replanned();
  }

  /** The train has changed ends. */
  turned(): void {
    const { movement, trajectory } = this.plan;
    const front = trajectory.positionAt(this.world.clock.now);
    this.nextGroup = countUpTo(movement.reader.positions, front);
  }

  close(): void {
    this.world.clock.cancel(this.timer);
  }
}
