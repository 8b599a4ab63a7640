// Linking: the on-board unit expects each announced balise group in turn (SUBSET-026 3.4.4.4).
import type { BaliseGroup, LinkReaction } from "../../infrastructure/network.js";
import type { Placed } from "../../infrastructure/path.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import type { Odometry } from "./position.js";
import { tell, type OnboardState } from "./state.js";

/** The groups that linking announces, in the order in which the train meets them. */
export class Linking {
  /** Their places again, so that passing a group need not fetch it from memory. */
  readonly positions: readonly Metres[];
  /** The bound after the least accurate of them. */
  readonly widest: Odometry;
  /** Whether each is as good as the next: none has an accuracy or a surveyed error of its own. */
  readonly uniform: boolean;
  readonly surveyed: boolean;
  private readonly bounds: readonly Odometry[];

  /** `usual` has Q_NVLOCACC. */
  constructor(
    readonly groups: readonly Placed<BaliseGroup>[],
    private readonly usual: Odometry,
  ) {
    this.positions = groups.map(({ position }) => position);
    this.surveyed = groups.some(({ thing }) => thing.offset !== undefined);
    this.uniform = !this.surveyed && groups.every(({ thing }) => thing.accuracy === undefined);
    this.bounds = this.uniform ? [] : groups.map(({ thing }) => boundAfter(thing, usual));
    this.widest = this.bounds.reduce(
      (a, b) => (b.baliseAccuracy > a.baliseAccuracy ? b : a),
      usual,
    );
  }

  /** What the unit assumes while this group is its LRBG. */
  odometryAt(index: number): Odometry {
    return this.uniform ? this.usual : this.bounds[index];
  }

  /** Where the max safe front opens the window of a group (3.4.4.4.3). */
  opensAt(index: number): Metres {
    return this.positions[index] - this.odometryAt(index).baliseAccuracy - JUST_BEYOND;
  }

  /** Where the min safe front closes it. */
  closesAt(index: number): Metres {
    if (index >= this.positions.length) return Infinity;
    return this.positions[index] + this.odometryAt(index).baliseAccuracy + JUST_BEYOND;
  }
}

/** A group's own Q_LOCACC takes the place of Q_NVLOCACC (3.6.4.2.3). */
export function boundAfter({ accuracy }: Pick<BaliseGroup, "accuracy">, usual: Odometry): Odometry {
  const { fixedError, errorRate } = usual;
  return accuracy === undefined ? usual : { baliseAccuracy: accuracy, fixedError, errorRate };
}

/** Gives up the expected group, and returns the reaction to that. */
export function missGroup(state: OnboardState, group: BaliseGroup): LinkReaction {
  state.expectedGroup++;
  tell(state, "balise_missed", group.name);
  // 3.16.2.7.1.1: two in a row command the service brake, whatever their reaction.
  const second = ++state.missedInARow === 2;
  if (second) state.missedInARow = 0;
  return second && group.reaction === "none" ? "service_brake" : group.reaction;
}

export function expectGroup(state: OnboardState, index: number): void {
  state.expectedGroup = index;
  state.missedInARow = 0;
}
