// Places extra balise groups for many stopping places: the fewest for a target, or the best for a number.
import { greatest, group, max, sum } from "d3-array";
import { cached } from "../../kernel/cached.js";
import { seededChance } from "../../kernel/random.js";
import { Groups } from "../../kernel/union-find.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import type { Layout } from "../../infrastructure/network.js";
import { legAt, legStart } from "../../infrastructure/path.js";
import type { Stock } from "../../timetable/stock.js";
import type { Service } from "../../train/service.js";
import { aimOf, approachKey, SHORTEST_APPROACH, type StoppingPlace } from "../stopping/places.js";
import { Demand } from "./demand.js";
import { GapModel, luckOf, type Luck, type ModelSettings } from "./gap-model.js";
import { fewestGroups, LOOKS, type Choice, type Clash } from "./search.js";
import { Sites, SPACING, type Site, type SiteRules } from "./sites.js";

export interface PlannerSettings extends SiteRules, Omit<ModelSettings, "targets"> {
  readonly seed: number;
  readonly runs: number;
}

/** The best choice of so many groups for a cluster, and the worst gap that more could still shorten. */
interface Step extends Choice {
  readonly level: Metres;
}

/** A gap this near to the least that its place can have is not worth one more group. */
const NEAR_BEST: Metres = 0.5;

/** The best choice for a number of groups is found to within this. */
const PRECISION: Metres = 0.05;

/** Where a search gives up its proof, each next one asks for this share less. */
const COARSE_STEP = 0.02;

/** Whether groups can be planned for it. An inattentive driver stands where the unit brakes the train. */
export function isPlannable(place: StoppingPlace): boolean {
  const { path, rules } = place.service.pattern;
  const aim = aimOf(place);
  return rules.style.attentive && aim - legStart(path, legAt(path, aim)) >= SHORTEST_APPROACH;
}

const stockKeys = new WeakMap<Stock, string>();

/** Equal for stock that differs only by its name or its doors. */
function stockKey(stock: Stock): string {
  return cached(stockKeys, stock, () => JSON.stringify({ ...stock, name: "", endToDoor: 0 }));
}

export class BalisePlanner {
  readonly sites: readonly Site[];
  /** Like approaches share one. */
  readonly demands: readonly Demand[];
  private readonly byPlace: readonly Demand[];

  constructor(layout: Layout, places: readonly StoppingPlace[], settings: PlannerSettings) {
    const rules = new Map<object, number>();
    const lucks = new Map<string, Luck[]>();
    const trainKey = ({ pattern }: Service): string =>
      `${cached(rules, pattern.rules, () => rules.size)} ${stockKey(pattern.stock)}`;
    // Negative indices keep these runs independent of those of a study.
    const luckFor = (service: Service): Luck[] =>
      cached(lucks, trainKey(service), () =>
        Array.from({ length: settings.runs }, (_, run) =>
          luckOf(service, seededChance(settings.seed, -1 - run)),
        ),
      );
    const known = new Map<string, GapModel>();
    const models = places.map((place) =>
      cached(
        known,
        trainKey(place.service) + approachKey(place),
        () => new GapModel(place, luckFor(place.service), settings),
      ),
    );
    const sites = new Sites(
      layout,
      settings,
      [...known.values()].map(({ reach }) => reach),
    );
    const demands = new Map<GapModel, Demand>();
    this.sites = sites.all;
    this.byPlace = models.map((model) =>
      cached(demands, model, () => new Demand(model, sites.passedOn(model.reach))),
    );
    this.demands = [...demands.values()];
  }

  /** That of the place with this index. */
  demandAt(place: number): Demand {
    return this.byPlace[place];
  }

  private readonly clash: Clash = (a, b) => {
    const [first, second] = [this.sites[a], this.sites[b]];
    return first.track === second.track && Math.abs(first.at - second.at) < SPACING - JUST_BEYOND;
  };

  /** The fewest groups that meet each target that can be met. Without one, a place is passed over. */
  fewest(targetOf: (demand: Demand) => Metres | undefined): Choice {
    const targets = new Map(
      this.demands.flatMap((demand) => {
        const target = targetOf(demand);
        return target !== undefined && demand.chainTo(target) ? [[demand, target] as const] : [];
      }),
    );
    const needy = [...targets]
      .filter(([demand, target]) => demand.gapWith([]) > target)
      .map(([demand]) => demand);
    const choices = this.clusters(needy, [...targets.keys()]).map((cluster) =>
      fewestGroups(
        new Map(cluster.map((demand) => [demand, targets.get(demand) ?? Infinity])),
        this.clash,
      ),
    );
    return {
      sites: choices.flatMap(({ sites }) => sites),
      proved: choices.every(({ proved }) => proved),
    };
  }

  /**
   * The best choices for rising numbers of groups, up to `most` of them or down to a worst gap of
   * `enough`. The next groups always go where the worst gap is that they can shorten.
   */
  rising(
    demands: readonly Demand[],
    most: number,
    enough: Metres = -Infinity,
    looks: number = LOOKS.quick,
  ): Choice[] {
    const needy = demands.filter(
      (demand) => demand.gapWith([]) > Math.max(enough, demand.best + NEAR_BEST),
    );
    const clusters = this.clusters(needy, demands).map((cluster) => ({
      cluster,
      step: this.stepOf(cluster, { sites: [], proved: true }),
      open: true,
    }));
    const whole = (): Choice => ({
      sites: clusters.flatMap(({ step }) => step.sites),
      proved: clusters.every(({ step }) => step.proved),
    });
    const choices = [whole()];
    for (;;) {
      const worst = greatest(
        clusters.filter(({ open, step }) => open && step.level > enough),
        ({ step }) => step.level,
      );
      if (!worst) return choices;
      const next = this.stepAfter(worst.cluster, worst.step, enough, looks);
      const count =
        sum(clusters, ({ step }) => step.sites.length) -
        worst.step.sites.length +
        next.sites.length;
      if (count > most || next.level >= worst.step.level) {
        worst.open = false;
        worst.step = { ...worst.step, proved: worst.step.proved && next.proved };
        choices[choices.length - 1] = whole();
        continue;
      }
      worst.step = next;
      while (choices.length > 0 && choices[choices.length - 1].sites.length >= count) choices.pop();
      choices.push(whole());
    }
  }

  /** The places for so many groups that give the least worst gap. */
  best(count: number): Choice {
    const choices = this.rising(this.demands, count, -Infinity, LOOKS.thorough);
    return this.filled(choices[choices.length - 1], count);
  }

  /** Adds groups that cannot lower the worst gap, each where it takes most off the squares of the others. */
  private filled({ sites: given, proved }: Choice, count: number): Choice {
    const sites = [...given];
    const passing = group(
      this.demands.flatMap((demand) => demand.sites.map((site) => ({ site, demand }))),
      ({ site }) => site,
    );
    while (sites.length < count) {
      const gains = [...passing]
        .filter(([site]) => !sites.some((other) => this.clash(site, other)))
        .map(([site, served]) => {
          const gaps = served.map(({ demand }) => [
            demand.gapWith(sites),
            demand.gapWith([...sites, site]),
          ]);
          const useful =
            gaps.some(([a, b]) => b < a - NEAR_BEST) && gaps.every(([a, b]) => b < a + NEAR_BEST);
          return { site, gain: useful ? sum(gaps, ([a, b]) => a * a - b * b) : 0 };
        });
      const best = greatest(gains, ({ gain }) => gain);
      if (!best || best.gain <= 0) break;
      sites.push(best.site);
    }
    return { sites, proved };
  }

  private stepOf(cluster: readonly Demand[], choice: Choice): Step {
    const level = max(cluster, (demand) => {
      const gap = demand.gapWith(choice.sites);
      return gap > demand.best + NEAR_BEST ? gap : undefined;
    });
    return { ...choice, level: level ?? -Infinity };
  }

  private stepAfter(
    cluster: readonly Demand[],
    { level, proved }: Step,
    enough: Metres,
    looks: number,
  ): Step {
    const wanted = Math.max(level - Math.max(PRECISION, proved ? 0 : COARSE_STEP * level), enough);
    const targets = new Map(
      cluster.map((demand) => [demand, Math.max(wanted, demand.best + NEAR_BEST)]),
    );
    return this.stepOf(cluster, fewestGroups(targets, this.clash, looks));
  }

  /** Sets of places that have no site in common with another set. One that needs no group joins those whose groups could harm it. */
  private clusters(needy: readonly Demand[], all: readonly Demand[]): Demand[][] {
    const sets = new Groups();
    this.sites.forEach(() => sets.add());
    for (const { sites } of needy) for (const site of sites) sets.join(sites[0], site);
    const clusters = group(
      needy.filter(({ sites }) => sites.length > 0),
      ({ sites }) => sets.root(sites[0]),
    );
    const inNeed = new Set(needy);
    for (const demand of all.filter((each) => !inNeed.has(each)))
      for (const root of new Set(demand.sites.map((site) => sets.root(site))))
        clusters.get(root)?.push(demand);
    return [...clusters.values()];
  }
}
