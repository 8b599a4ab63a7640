// The balise groups that one train passes. Each reading is a named draw, so a piece of trajectory
// may run over many groups, and only the last is worked out.
import type { BaliseGroup } from "../infrastructure/network.js";
import type { Placed } from "../infrastructure/path.js";
import { SAME_PLACE, type Metres } from "../kernel/units.js";
import type { Odometer } from "./dynamics/odometer.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import {
  confidenceHalfWidth,
  measure,
  relocate,
  type PositionEstimate,
} from "./onboard/position.js";
import type { ServicePattern } from "./service-pattern.js";
import type { TrainState } from "./state.js";

export class BaliseReader {
  /** Whether a reading can move the estimate forward. */
  readonly jumps: boolean;
  readonly groups: readonly Placed<BaliseGroup>[];
  readonly positions: readonly Metres[];
  private readonly keys: readonly number[];
  private readonly unit: OnboardUnit;
  /** How far ahead of the truth a reading can put the estimate. */
  private readonly worstOffset: Metres;
  private readonly confidenceAtGroup: Metres;
  private readonly readsAll: boolean;
  /** The last reading that was drawn. Reports and logs ask for one many times. */
  private lastRead = -1;
  private lastFix: Metres = NaN;

  constructor(
    { unit, rules, hasFaultyGroup }: ServicePattern,
    readonly odometer: Odometer,
  ) {
    const { kind, offsetBound } = rules.odometryError;
    this.jumps = kind !== "none";
    this.worstOffset = kind === "gaussian" ? offsetBound : kind === "worst" ? -offsetBound : 0;
    this.groups = unit.data.balises;
    this.positions = unit.data.groupPositions;
    this.keys = unit.data.groupKeys;
    this.unit = unit;
    this.confidenceAtGroup = confidenceHalfWidth(rules.odometry, 0);
    this.readsAll = !odometer.fallible && !hasFaultyGroup;
  }

  nextGroupAt({ nextGroup }: TrainState): Metres {
    return nextGroup < this.positions.length ? this.positions[nextGroup] : Infinity;
  }

  /** How far ahead of a group a front can be put on reading it. */
  leadAtGroup(front: "maxSafe" | "estimated"): Metres {
    return this.worstOffset + (front === "maxSafe" ? this.confidenceAtGroup : 0);
  }

  /** The place of the first group that the train will miss, if that is before `upTo`. */
  firstMissedAt({ nextGroup }: TrainState, upTo: Metres): Metres {
    const { groups, positions } = this;
    if (this.readsAll) return Infinity;
    for (let i = nextGroup; i < positions.length && positions[i] < upTo; i++)
      if (!this.odometer.reads(groups[i].thing)) return positions[i];
    return Infinity;
  }

  /**
   * From the next group on, the first true place at which a believed front can be at `limit`,
   * whatever each reading gives. Infinity if that is beyond `upTo`.
   */
  earliestAt(
    state: TrainState,
    front: "maxSafe" | "estimated",
    limit: Metres,
    upTo: Metres,
  ): Metres {
    const { positions } = this;
    const lead = this.leadAtGroup(front);
    const rate = state.odometerRate * (front === "maxSafe" ? 1 + state.odometry.errorRate : 1);
    for (let i = state.nextGroup; i < positions.length && positions[i] < upTo; i++) {
      const place = positions[i] + Math.max(limit - positions[i] - lead, 0) / rate;
      if (i + 1 === positions.length || place <= positions[i + 1]) return place;
    }
    return Infinity;
  }

  /** Relocates at the last group that is read between a piece's start and `front`. Returns its place, or else that start. */
  relocateAtLast(estimate: PositionEstimate, piece: TrainState, front: Metres): Metres {
    const { positions } = this;
    let last = piece.nextGroup;
    while (last < positions.length && positions[last] <= front + SAME_PLACE) last++;
    while (--last >= piece.nextGroup) {
      if (!this.reads(last)) continue;
      relocate(estimate, positions[last], this.fixAt(last, piece));
      return positions[last];
    }
    return piece.position;
  }

  /** Reads the groups up to the front. The estimate has so far been carried on without them. */
  readPassed(state: TrainState): void {
    let last = -1;
    while (this.nextGroupAt(state) <= state.position + SAME_PLACE) {
      const index = state.nextGroup++;
      if (this.reads(index)) this.unit.findGroup(state, (last = index));
    }
    if (last < 0) return;
    const position = this.positions[last];
    relocate(state, position, this.fixAt(last, state));
    if (state.position > position + SAME_PLACE)
      measure(state, (state.position - position) * state.odometerRate);
  }

  private reads(index: number): boolean {
    return this.readsAll || this.odometer.reads(this.groups[index].thing);
  }

  /** Where the train believes it is on reading a group. */
  private fixAt(index: number, { level }: TrainState): Metres {
    if (!level.curves) return this.positions[index];
    if (index !== this.lastRead) {
      this.lastRead = index;
      this.lastFix = this.odometer.fix(this.positions[index], this.keys[index]);
    }
    return this.lastFix;
  }
}
