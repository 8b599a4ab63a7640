// Route setting to a plan: each section goes to the trains in a given order, whoever asks first.
import type { SwitchSetting } from "../infrastructure/network.js";
import type { Passage } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import type { RouteGate } from "../trackside/interlocking/interlocking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";

/** A train takes a passage of its path with this block. An overlap can be taken twice. */
export interface PlannedTurn {
  readonly train: string;
  readonly block: number;
  readonly passage: Passage;
}

/** An order that is known to lock no train in, so that the deadlock rule is not needed. */
export interface SectionPlan {
  readonly turns: ReadonlyMap<Section, readonly PlannedTurn[]>;
  /** As they lie at the start. */
  readonly switches: readonly SwitchSetting[];
}

export class PlannedOrder implements RouteGate {
  /** The turns that are still to come. */
  private readonly open: Map<Section, PlannedTurn[]>;
  private readonly routes = new Map<string, RouteLocking>();

  constructor({ turns }: SectionPlan) {
    this.open = new Map([...turns].map(([section, list]) => [section, [...list]]));
  }

  obstacleTo(locking: RouteLocking): Section | undefined {
    this.routes.set(locking.train, locking);
    const { passages, blocks } = locking.routes;
    const wanted = passages.slice(locking.held, blocks[locking.reserved].passages);
    const taken = wanted.find(({ section }) => this.before(locking, section).length > 0);
    return taken?.section;
  }

  restsOn(locking: RouteLocking, section: Section): string[] {
    return this.before(locking, section).map(({ train }) => train);
  }

  movedUp(): readonly RouteLocking[] {
    return [];
  }

  heedsRefusalOf(): boolean {
    return false;
  }

  ahead(locking: RouteLocking, section: Section): RouteLocking[] {
    return this.before(locking, section).flatMap(({ train }) => this.routes.get(train) ?? []);
  }

  released(locking: RouteLocking, index: number): void {
    const passage = locking.routes.passages[index];
    const list = this.open.get(passage.section) ?? [];
    this.open.set(
      passage.section,
      list.filter((turn) => turn.train !== locking.train || turn.passage !== passage),
    );
  }

  private taken({ train, block, passage }: PlannedTurn): boolean {
    const locking = this.routes.get(train);
    if (!locking || locking.held === 0) return false;
    return (
      block < locking.reserved || passage.from <= locking.routes.passages[locking.held - 1].from
    );
  }

  /** The turns of other trains that are to come before this train's turn for its next block. */
  private before(locking: RouteLocking, section: Section): PlannedTurn[] {
    const toCome = (this.open.get(section) ?? []).filter((turn) => !this.taken(turn));
    const own = toCome.findIndex(
      ({ train, block }) => train === locking.train && block === locking.reserved,
    );
    return toCome.slice(0, Math.max(own, 0)).filter(({ train }) => train !== locking.train);
  }
}
