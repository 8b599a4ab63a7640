// Train detection: which TTD sections read occupied, and whom the train describer has in each.
import type { Section } from "../../infrastructure/sections.js";
import { removeFirst } from "../../kernel/lists.js";
import { SparseTable } from "../../kernel/sparse-table.js";
import type { Seconds } from "../../kernel/units.js";
import type { Caution } from "../../transmission/messages.js";

const NOBODY: readonly never[] = [];

/** A section reads occupied whatever is in it. A train that has stood before it for `wait` may pass it in `mode`. */
export interface DetectionFailure {
  readonly name: string;
  readonly section: Section;
  readonly wait: Seconds;
  readonly mode: Caution["mode"];
}

export class Detection<Train> {
  /** By section. A train is listed twice at the moment of changing ends. */
  private readonly described = new SparseTable<Train[]>();
  readonly failures: DetectionFailure[] = [];

  isOccupied(section: Section): boolean {
    return this.failureOf(section) !== undefined || this.trainsIn(section).length > 0;
  }

  failureOf(section: Section): DetectionFailure | undefined {
    const { failures } = this;
    return failures.length > 0 ? failures.find((each) => each.section === section) : undefined;
  }

  /** In the order in which they entered. */
  trainsIn(section: Section): readonly Train[] {
    return this.described.at(section.index) ?? NOBODY;
  }

  enter(section: Section, train: Train): void {
    const { described } = this;
    (described.at(section.index) ?? described.set(section.index, [] as Train[])).push(train);
  }

  leave(section: Section, train: Train): void {
    removeFirst(this.described.at(section.index) ?? [], train);
  }
}
