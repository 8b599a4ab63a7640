// What one stopping place asks of the extra balise groups: its gap for each choice of sites.
import { least } from "d3-array";
import { cached } from "../../kernel/cached.js";
import type { Metres } from "../../kernel/units.js";
import type { GapModel } from "./gap-model.js";
import type { PassedSite } from "./sites.js";

/** A group that gains less than this gains nothing. */
export const NO_GAIN: Metres = 0.01;

/** Each group lets a train get to the next, and after a few that gains no more. */
const LONGEST_CHAIN = 6;

/** The groups before the last one move its quantile by less than this, since they draw other errors. */
const LAST_SITE_SLACK: Metres = 0.25;

interface Chain {
  readonly sites: readonly number[];
  readonly gap: Metres;
}

export class Demand {
  /** The sites that the train passes, in its order. */
  readonly sites: readonly number[];
  /** What runs of the train have shown the model's gap to lack. */
  correction: Metres = 0;
  /** Where each lies on its path. */
  readonly positions: ReadonlyMap<number, Metres>;
  private readonly gaps = new Map<string, Metres>();
  private readonly gapsIfLast = new Map<number, Metres>();
  /** With no group, with the best one, with the best one more, and so on, as far as they were asked for. */
  private readonly chains: Chain[] = [];
  private exhausted = false;

  constructor(
    readonly model: GapModel,
    passed: readonly PassedSite[],
  ) {
    this.positions = new Map(passed.map(({ site, position }) => [site, position]));
    this.sites = [...this.positions.keys()];
  }

  /** The least gap that any groups give. */
  get best(): Metres {
    while (this.lengthen());
    return this.chains[this.chains.length - 1].gap + this.correction;
  }

  passes(site: number): boolean {
    return this.positions.has(site);
  }

  gapWith(chosen: Iterable<number>): Metres {
    const positions: Metres[] = [];
    for (const site of chosen) {
      const position = this.positions.get(site);
      if (position !== undefined) positions.push(position);
    }
    positions.sort((a, b) => a - b);
    const gap = cached(this.gaps, positions.join(), () => this.model.gapWith(positions));
    return gap + this.correction;
  }

  /** The sites that can be the last group of a choice that meets the target. */
  lastSites(target: Metres): number[] {
    return [...this.positions].flatMap(([site, position]) => {
      const gap = cached(this.gapsIfLast, site, () => this.model.gapWith([position], true));
      return gap + this.correction <= target + LAST_SITE_SLACK ? site : [];
    });
  }

  /** Groups that meet the target for this place alone; undefined if none do. */
  chainTo(target: Metres): readonly number[] | undefined {
    for (;;) {
      const chain = this.chains.find(({ gap }) => gap + this.correction <= target);
      if (chain || !this.lengthen()) return chain?.sites;
    }
  }

  /** Returns whether there was a longer chain that gains something. */
  private lengthen(): boolean {
    const { chains } = this;
    if (this.exhausted) return false;
    const last = chains.at(-1);
    const choices = last
      ? this.sites.filter((site) => !last.sites.includes(site)).map((site) => [...last.sites, site])
      : [[]];
    const next = least(
      choices.map((sites) => ({ sites, gap: this.gapWith(sites) - this.correction })),
      ({ gap }) => gap,
    );
    const gains = next !== undefined && next.gap <= (last?.gap ?? Infinity) - NO_GAIN;
    if (gains) chains.push(next);
    this.exhausted = !gains || chains.length > LONGEST_CHAIN;
    return gains;
  }
}
