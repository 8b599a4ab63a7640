// The balise groups that one train passes. Each reading is a named draw, so a piece of trajectory
// may run over many groups, and only the last is worked out.
import type { BaliseGroup } from "../infrastructure/network.js";
import type { Placed } from "../infrastructure/path.js";
import { SAME_PLACE, type Metres } from "../kernel/units.js";
import type { Odometer } from "./dynamics/odometer.js";
import type { Linking } from "./onboard/linking.js";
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
  private readonly unit: OnboardUnit;
  private readonly linking: Linking;
  private readonly drawn: boolean;
  /** How far ahead of the truth any reading can put the estimate. */
  private readonly worstOffset: Metres;
  private readonly widestAtGroup: Metres;
  private readonly readsAll: boolean;
  /** The last reading that was drawn. Reports and logs ask for one many times. */
  private lastRead = -1;
  private lastFix: Metres = NaN;

  constructor(
    { unit, rules, hasFaultyGroup }: ServicePattern,
    readonly odometer: Odometer,
  ) {
    const { linking } = unit.data;
    this.drawn = rules.odometryError.kind === "gaussian";
    this.jumps = rules.odometryError.kind !== "none" || linking.surveyed || !!odometer.wetRates;
    this.widestAtGroup = confidenceHalfWidth(linking.widest, 0);
    this.worstOffset =
      this.drawn || !linking.uniform ? this.widestAtGroup : 0 - odometer.errorAtStart();
    this.groups = linking.groups;
    this.positions = linking.positions;
    this.unit = unit;
    this.linking = linking;
    this.readsAll = !odometer.fallible && !hasFaultyGroup;
  }

  nextGroupAt({ nextGroup }: TrainState): Metres {
    return nextGroup < this.positions.length ? this.positions[nextGroup] : Infinity;
  }

  /** How far ahead of any group a front can be put on reading it. */
  leadAtGroups(front: "maxSafe" | "estimated"): Metres {
    return this.worstOffset + (front === "maxSafe" ? this.widestAtGroup : 0);
  }

  /** The same for one group. */
  leadAt(index: number, front: "maxSafe" | "estimated"): Metres {
    if (this.linking.uniform) return this.leadAtGroups(front);
    const confidence = confidenceHalfWidth(this.linking.odometryAt(index), 0);
    const offset = this.drawn ? confidence : -this.odometer.errorAt(this.groups[index]);
    return offset + (front === "maxSafe" ? confidence : 0);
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
    const lead = this.leadAtGroups(front);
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
      this.relocateAt(last, estimate, piece);
      return positions[last];
    }
    return piece.position;
  }

  /** Reads the groups up to the front. The estimate has so far been carried on without them. */
  readPassed(state: TrainState): void {
    let last = -1;
    while (this.nextGroupAt(state) <= state.position + SAME_PLACE) {
      const index = state.nextGroup++;
      if (!this.reads(index)) continue;
      if (this.odometer.exceedsBound && this.unit.rejects(state, index)) continue;
      this.unit.findGroup(state, (last = index));
    }
    if (last < 0) return;
    const position = this.positions[last];
    this.relocateAt(last, state, state);
    if (state.position > position + SAME_PLACE)
      measure(state, (state.position - position) * state.odometerRate);
  }

  private reads(index: number): boolean {
    return this.readsAll || this.odometer.reads(this.groups[index].thing);
  }

  private relocateAt(index: number, estimate: PositionEstimate, { level }: TrainState): void {
    const position = this.positions[index];
    if (!level.curves) {
      relocate(estimate, estimate.odometry, position, position);
      return;
    }
    if (index !== this.lastRead) {
      this.lastRead = index;
      this.lastFix = position - this.odometer.errorAt(this.groups[index]);
    }
    relocate(estimate, this.linking.odometryAt(index), position, this.lastFix);
  }
}
