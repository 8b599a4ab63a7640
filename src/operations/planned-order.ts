// Route setting to a plan: each section goes to the trains in a given order, whoever asks first.
import type { Passage, SwitchSetting } from "../railway/route.js";
import type { Section } from "../railway/sections.js";
import type { RouteGate } from "../trackside/interlocking.js";
import type { TrainRoute } from "../trackside/train-route.js";

/** A train takes a passage of its route with this block. An overlap can be taken twice. */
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
  private readonly routes = new Map<string, TrainRoute>();

  constructor({ turns }: SectionPlan) {
    this.open = new Map([...turns].map(([section, list]) => [section, [...list]]));
  }

  obstacleTo(route: TrainRoute): Section | undefined {
    this.routes.set(route.train, route);
    const { passages, blocks } = route.route;
    const wanted = passages.slice(route.held, blocks[route.reserved].passages);
    const taken = wanted.find(({ section }) => this.before(route, section).length > 0);
    return taken?.section;
  }

  ahead(route: TrainRoute, section: Section): TrainRoute[] {
    return this.before(route, section).flatMap(({ train }) => this.routes.get(train) ?? []);
  }

  released(route: TrainRoute, index: number): void {
    const passage = route.route.passages[index];
    const list = this.open.get(passage.section) ?? [];
    this.open.set(
      passage.section,
      list.filter((turn) => turn.train !== route.train || turn.passage !== passage),
    );
  }

  private taken({ train, block, passage }: PlannedTurn): boolean {
    const route = this.routes.get(train);
    if (!route || route.held === 0) return false;
    return block < route.reserved || passage.from <= route.route.passages[route.held - 1].from;
  }

  /** The turns of other trains that are to come before the one for a route's next block. */
  private before(route: TrainRoute, section: Section): PlannedTurn[] {
    const toCome = (this.open.get(section) ?? []).filter((turn) => !this.taken(turn));
    const own = toCome.findIndex(
      ({ train, block }) => train === route.train && block === route.reserved,
    );
    return toCome.slice(0, Math.max(own, 0)).filter(({ train }) => train !== route.train);
  }
}
