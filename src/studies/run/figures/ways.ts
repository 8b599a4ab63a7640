// The paths along which a run is drawn, and the trains that use each.
import { sum } from "d3-array";
import { separationsAlong } from "../../../analysis/separations.js";
import { BaseLine } from "../../../figures/base-line.js";
import { legsOf, type Path } from "../../../infrastructure/path.js";
import type { Passage } from "../../../infrastructure/path-routes.js";
import { usesSeparation } from "../../../infrastructure/separation.js";
import { cached } from "../../../kernel/cached.js";
import { SAME_PLACE, type Metres } from "../../../kernel/units.js";
import type { Setup } from "../../../simulation/setup.js";
import type { Service } from "../../../train/service.js";
import type { ServicePattern } from "../../../train/service-pattern.js";

/** A path of which another figure shows this share needs no figure of its own. */
const SHOWN_ENOUGH = 0.8;

export const MOST_TRAINS_ON_A_WAY = 30;
export const MOST_BOXES_ON_A_WAY = 6000;

/** A train's path from its start or a reversal to the next reversal or its end. */
export interface Leg {
  readonly service: Service;
  readonly index: number;
}

function pathOf({ service, index }: Leg): Path {
  return legsOf(service.pattern.path)[index];
}

function lengthOf({ from, to }: Pick<Path, "from" | "to">): Metres {
  return to - from;
}

/** The passages that a train's boxes stand for. */
export function boxedPassages(setup: Setup, pattern: ServicePattern): readonly Passage[] {
  const hybrid = separationsAlong(setup, [pattern]).includes("hybrid");
  return (hybrid ? pattern.vssRoutes : pattern.routes).passages;
}

/** The track that one time–distance graph follows. */
export class Way {
  readonly base: BaseLine;
  /** The sections and VSS of the base line, by name. */
  readonly passages = new Map<string, Passage>();
  private readonly along = new Map<ServicePattern, boolean>();
  private readonly across = new Map<ServicePattern, boolean>();

  constructor(
    private readonly setup: Setup,
    readonly leg: Leg,
  ) {
    const path = pathOf(leg);
    const { pattern } = leg.service;
    this.base = new BaseLine(path);
    const vss = usesSeparation(setup, "hybrid") ? pattern.vssRoutes.passages : [];
    for (const passage of [...vss, ...pattern.routes.passages])
      if (passage.to > path.from + SAME_PLACE && passage.from < path.to - SAME_PLACE)
        this.passages.set(passage.section.name, passage);
  }

  /** Whether a train runs on this track or beside it, so that it has a line in the graph. */
  carries({ pattern }: Service): boolean {
    return cached(this.along, pattern, () => this.base.spansOf(pattern.path).length > 0);
  }

  /** Whether a train takes any of its sections, as one does that only crosses it. */
  isUsedBy({ pattern }: Service): boolean {
    return cached(this.across, pattern, () =>
      pattern.routes.passages.some(({ section }) => this.passages.has(section.name)),
    );
  }

  /** Whether most of a leg lies on this track, or with `orBeside` on or beside it. */
  shows(leg: Leg, orBeside = true): boolean {
    const path = pathOf(leg);
    const spans = this.base.spansOf(path).filter(({ shared }) => shared || orBeside);
    return sum(spans, lengthOf) >= SHOWN_ENOUGH * lengthOf(path);
  }

  /** As many of these trains, from the first on, as one graph can hold. */
  fitting(services: readonly Service[]): Service[] {
    let boxes = 0;
    return services.slice(0, MOST_TRAINS_ON_A_WAY).filter(({ pattern }, i) => {
      boxes += boxedPassages(this.setup, pattern).length;
      return boxes <= MOST_BOXES_ON_A_WAY || i < 2;
    });
  }
}

/** Ranks paths for drawing: the longest first, and along the main tracks before through the loops. */
function meritOf(leg: Leg): number {
  const { to, from, stretches } = pathOf(leg);
  const turnouts = stretches.filter(({ link }) => link?.position === "reverse").length;
  return (to - Math.max(from, 0)) * 0.98 ** turnouts;
}

/** The longest ways of these trains that differ from each other and from those `drawn`. */
export function longestWays(
  setup: Setup,
  services: readonly Service[],
  most: number,
  drawn: readonly Way[] = [],
): Way[] {
  const firsts = new Map<ServicePattern, Service>();
  for (const service of services) cached(firsts, service.pattern, () => service);
  const legs = [...firsts.values()]
    .flatMap((service) => legsOf(service.pattern.path).map((_, index) => ({ service, index })))
    .sort((a, b) => meritOf(b) - meritOf(a));
  const ways: Way[] = [];
  for (const leg of legs) {
    if (ways.length >= most) break;
    if (![...drawn, ...ways].some((way) => way.shows(leg))) ways.push(new Way(setup, leg));
  }
  return ways;
}
