// A timetable after compression, as stairways: along each way, and some trains at a time.
import { greatest, max, range, sort } from "d3-array";
import { arrangementOf } from "../../analysis/compressed-timetable.js";
import { criticalSection, type Compression } from "../../analysis/compression.js";
import { criticalName } from "../../analysis/headway.js";
import { contactOf, stairwayOf, type Contact, type Stairway } from "../../analysis/stairway.js";
import { legsOf, type Path } from "../../infrastructure/path.js";
import { cached } from "../../kernel/cached.js";
import type { Traffic } from "../capacity/traffic.js";
import type { BaseLine } from "../../figures/base-line.js";
import type { Figure } from "../../figures/figure.js";
import { sectionsOn, stairwaysFigure } from "../../figures/stairways.js";
import { waysOf } from "../../figures/ways.js";
import { counted, fixed } from "../../figures/words.js";

const PAGE_TRAINS = 24;

/** Some of the trains of one way. */
export interface Page {
  readonly name: string;
  /** Its place among the pages of its way, from 0. */
  readonly number: number;
  /** The trains that run along the way. Those that only cross it are drawn too. */
  readonly trains: readonly string[];
  readonly figure: () => Figure;
}

/** One group of trains that share track. Trains are known by their index among its slots. */
export class CompressedGroup {
  private readonly arrangement;
  /** In the order of their departures. */
  private readonly trains: readonly number[];
  private readonly origin: number;
  private readonly stairways = new Map<number, Stairway>();
  private readonly critical;

  constructor(
    private readonly traffic: Traffic,
    private readonly compression: Compression,
  ) {
    const arrangement = (this.arrangement = arrangementOf(compression));
    const departOf = (train: number): number => arrangement.shift(train, -Infinity);
    this.trains = sort(compression.slots.keys(), departOf);
    this.origin = departOf(this.trains[0]);
    const section = criticalSection(compression);
    const { slots } = compression;
    this.critical = compression.critical.flatMap(({ constraint, leader, follower, wraps }) =>
      constraint && criticalName(constraint.headway) === section
        ? {
            headway: constraint.headway,
            leader: slots.indexOf(leader),
            follower: slots.indexOf(follower),
            wraps,
          }
        : [],
    );
  }

  /** The pages of each way in turn. */
  *ways(): Generator<Page[]> {
    const { trains } = this;
    const lengthOf = (train: number): number => legsOf(this.pathOf(train))[0].to;
    const holder = greatest(this.critical, ({ headway }) => headway.time)?.leader;
    // The path of the train that holds the others back is sure to pass the critical section.
    const first =
      holder !== undefined && lengthOf(holder) > (max(trains, lengthOf) ?? 0) / 2
        ? holder
        : (greatest(trains, lengthOf) ?? trains[0]);
    for (const { guide, base, after } of waysOf(trains, (train) => this.pathOf(train), first))
      yield this.pagesOf(base, this.nameOf(guide) + after);
  }

  private pathOf(train: number): Path {
    return this.compression.slots[train].kind.lone.trace.pattern.path;
  }

  private nameOf(train: number): string {
    return this.compression.slots[train].service.name;
  }

  private stairway(train: number, again = false): Stairway {
    const { traffic, arrangement, origin, compression } = this;
    const [name, later] = again ? [" again", compression.period] : ["", 0];
    const made = (): Stairway =>
      stairwayOf(traffic.headways, arrangement, train, this.nameOf(train) + name, later - origin);
    return again ? made() : cached(this.stairways, train, made);
  }

  private pagesOf(base: BaseLine, guide: string): Page[] {
    const paths = new Map<Path, boolean>();
    const runsOn = (train: number): boolean =>
      cached(paths, this.pathOf(train), () => base.spansOf(this.pathOf(train)).length > 0);
    const sections = sectionsOn(base, this.traffic.scenario.setup.network);
    const met = this.trains.filter(
      (train) =>
        runsOn(train) ||
        this.compression.slots[train].kind.lone.uses.some(({ section }) => sections.has(section)),
    );
    const count = Math.ceil(met.length / PAGE_TRAINS);
    const size = Math.ceil(met.length / count);
    return range(count).map((number) => {
      const own = met.slice(number * size, (number + 1) * size);
      const part = `trains ${number * size + 1} to ${number * size + own.length} of ${met.length}`;
      const name = `the way of ${guide}${count > 1 ? `, ${part}` : ""}`;
      const elsewhere = this.trains.length - met.length;
      const caption = [
        `The first train can run again after ${fixed(this.compression.period)} s.`,
        ...(elsewhere > 0
          ? [
              `${elsewhere} of the ${counted(this.trains.length, "train")} that are pushed together ${elsewhere === 1 ? "does" : "do"} not touch this way.`,
            ]
          : []),
      ].join(" ");
      // The first train comes again after the last, to close the cycle.
      const again = number === count - 1 ? met.find(runsOn) : undefined;
      return {
        name,
        number,
        trains: own.filter(runsOn).map((train) => this.nameOf(train)),
        figure: () =>
          this.figureOf(base, own, again, `Compressed timetable along ${name}`, caption),
      };
    });
  }

  private figureOf(
    base: BaseLine,
    own: readonly number[],
    again: number | undefined,
    title: string,
    opening: string,
  ): Figure {
    const trains = own.map((train) => this.stairway(train));
    if (again !== undefined) trains.push(this.stairway(again, true));
    const contacts = this.critical.flatMap(({ headway, leader, follower, wraps }): Contact[] => {
      const drawn = own.includes(leader) && (wraps ? follower === again : own.includes(follower));
      const contact = drawn && contactOf(this.stairway(leader), this.nameOf(follower), headway);
      return contact ? [contact] : [];
    });
    const critical = greatest(contacts, ({ headway }) => headway.time);
    const { scenario } = this.traffic;
    const figure = stairwaysFigure({ title, scenario, trains, critical, base });
    return { ...figure, caption: `${opening} ${figure.caption ?? ""}` };
  }
}
