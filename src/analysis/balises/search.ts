// The fewest extra balise groups that meet a target at each of some places, by branch and bound.
import { sort } from "d3-array";
import type { Metres } from "../../kernel/units.js";
import { NO_GAIN, type Demand } from "./demand.js";

/** Each must be within reach of its place. */
export type Targets = ReadonlyMap<Demand, Metres>;

export interface Choice {
  readonly sites: readonly number[];
  /** No fewer groups meet the targets. */
  readonly proved: boolean;
}

/** Whether two sites are too near each other to have a group each. */
export type Clash = (a: number, b: number) => boolean;

/** A search gives up its proof after it has looked at so many gaps. */
export const LOOKS = { thorough: 150_000, quick: 3000 } as const;

/** So many more groups than the chains of single places have may be needed to keep them apart. */
const SPARE_FOR_CLASHES = 3;

const MOST_ROUNDS = 8;

class Search {
  private best: readonly number[];
  /** A better choice has fewer groups than this. */
  private limit = Infinity;
  private looks = 0;
  private readonly chosen: number[] = [];
  /** Every choice with one of these has been tried already. */
  private readonly tried = new Set<number>();
  private readonly lastSites: Map<Demand, number[]>;

  constructor(
    private readonly targets: Targets,
    private readonly clash: Clash,
    private readonly mostLooks: number,
  ) {
    const entries = [...targets];
    this.lastSites = new Map(entries.map(([demand, target]) => [demand, demand.lastSites(target)]));
    this.best = this.withoutSpare([
      ...new Set(entries.flatMap(([demand, target]) => demand.chainTo(target) ?? [])),
    ]);
  }

  run(): Choice {
    // The chains of single places may get in each other's way. They then stand only until a sound choice is found.
    const sound = this.unmet(this.best).length === 0 && !this.hasClash(this.best);
    this.limit = sound ? this.best.length : this.best.length + SPARE_FOR_CLASHES;
    this.branch();
    return { sites: this.best, proved: this.looks < this.mostLooks };
  }

  private branch(): void {
    const { chosen, tried } = this;
    const unmet = this.unmet(chosen);
    if (unmet.length === 0) {
      this.best = this.withoutSpare(chosen);
      this.limit = this.best.length;
      return;
    }
    if (chosen.length + 1 >= this.limit) return;
    const needs = sort(
      unmet.map((demand) => ({ demand, options: this.optionsOf(demand) })),
      ({ options }) => options.length,
    );
    const fewest = chosen.length + this.leastMore(needs);
    if (fewest >= this.limit) return;
    const options = sort(needs[0].options, (site) => -this.gainOf(site, unmet));
    const done = [];
    for (const site of options) {
      if (fewest >= this.limit || this.looks >= this.mostLooks) break;
      chosen.push(site);
      this.branch();
      chosen.pop();
      tried.add(site);
      done.push(site);
    }
    for (const site of done) tried.delete(site);
  }

  private excess(demand: Demand, sites: readonly number[]): Metres {
    this.looks++;
    return demand.gapWith(sites) - (this.targets.get(demand) ?? Infinity);
  }

  private unmet(sites: readonly number[]): Demand[] {
    return [...this.targets.keys()].filter((demand) => this.excess(demand, sites) > 0);
  }

  private hasClash(sites: readonly number[]): boolean {
    return sites.some((a, i) => sites.slice(i + 1).some((b) => this.clash(a, b)));
  }

  private withoutSpare(given: readonly number[]): number[] {
    let sites = [...given];
    for (const site of given) {
      const others = sites.filter((each) => each !== site);
      const spare = [...this.targets.keys()].every(
        (demand) => !demand.passes(site) || this.excess(demand, others) <= 0,
      );
      if (spare) sites = others;
    }
    return sites;
  }

  private isOpen(site: number): boolean {
    return !this.tried.has(site) && !this.chosen.some((other) => this.clash(site, other));
  }

  /** The sites of which an unmet place needs one: a last one, or else one that lets more trains get there. */
  private optionsOf(demand: Demand): number[] {
    const { chosen } = this;
    const last = this.lastSites.get(demand) ?? [];
    if (!chosen.some((site) => last.includes(site)))
      return last.filter((site) => this.isOpen(site));
    const now = this.excess(demand, chosen);
    return demand.sites.filter(
      (site) => this.isOpen(site) && this.excess(demand, [...chosen, site]) < now - NO_GAIN,
    );
  }

  /** Places that can share no group need one each, or two if no single one will do. */
  private leastMore(needs: readonly { demand: Demand; options: number[] }[]): number {
    if (needs[0].options.length === 0) return Infinity;
    const packed = (
      claims: readonly (readonly [sites: readonly number[], groups: number])[],
    ): number => {
      const taken = new Set<number>();
      let count = 0;
      for (const [sites, groups] of claims) {
        if (sites.some((site) => taken.has(site))) continue;
        for (const site of sites) taken.add(site);
        count += groups;
      }
      return count;
    };
    const singles = needs.map(({ options }) => [options, 1] as const);
    const pairs = needs
      .filter(({ demand, options }) =>
        options.every((site) => this.excess(demand, [...this.chosen, site]) > 0),
      )
      .map(({ demand }) => [demand.sites, 2] as const);
    return Math.max(packed(singles), packed([...pairs, ...singles]));
  }

  /** How many of the unmet places one more group brings to their target, with shares for those that it brings nearer. */
  private gainOf(site: number, unmet: readonly Demand[]): number {
    const more = [...this.chosen, site];
    let gain = 0;
    for (const demand of unmet)
      if (demand.passes(site))
        gain += 1 - Math.max(this.excess(demand, more), 0) / this.excess(demand, this.chosen);
    return gain;
  }
}

/** Moves each group in turn to the site that leaves its places the widest margin, until none can move. */
function centred(given: readonly number[], targets: Targets, clash: Clash): number[] {
  const sites = [...given];
  const worst = (among: readonly (readonly [Demand, Metres])[], trial: readonly number[]): Metres =>
    among.reduce(
      (most, [demand, target]) => Math.max(most, demand.gapWith(trial) - target),
      -Infinity,
    );
  const entries = [...targets];
  for (let moved = true, round = 0; moved && round < MOST_ROUNDS; round++) {
    moved = false;
    for (let i = 0; i < sites.length; i++) {
      const served = entries.filter(([demand]) => demand.passes(sites[i]));
      let margin = worst(served, sites);
      for (const site of new Set(served.flatMap(([demand]) => demand.sites))) {
        if (sites.some((other, j) => j !== i && clash(site, other))) continue;
        const trial = sites.with(i, site);
        const now = worst(served, trial);
        if (now > margin - NO_GAIN) continue;
        const others = entries.filter((entry) => entry[0].passes(site) && !served.includes(entry));
        if (worst(others, trial) > Math.max(now, worst(others, given))) continue;
        [sites[i], margin, moved] = [site, now, true];
      }
    }
  }
  return sites;
}

export function fewestGroups(
  targets: Targets,
  clash: Clash,
  looks: number = LOOKS.thorough,
): Choice {
  const { sites, proved } = new Search(targets, clash, looks).run();
  return { sites: centred(sites, targets, clash), proved };
}
