// Train detection: which TTD sections read occupied, and whom the train describer has in each.
import type { Section } from "../../infrastructure/sections.js";
import { removeFirst } from "../../kernel/lists.js";
import { SparseTable } from "../../kernel/sparse-table.js";

const NOBODY: readonly never[] = [];

export class Detection<Train> {
  /** By section. A train is listed twice at the moment of changing ends. */
  private readonly described = new SparseTable<Train[]>();
  /** A disturbed section reads occupied whatever is in it, and so may be occupied by no train. */
  private readonly disturbed = new Set<Section>();

  isOccupied(section: Section): boolean {
    return this.isDisturbed(section) || this.trainsIn(section).length > 0;
  }

  isDisturbed(section: Section): boolean {
    return this.anyDisturbed && this.disturbed.has(section);
  }

  get anyDisturbed(): boolean {
    return this.disturbed.size > 0;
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

  setDisturbed(section: Section, disturbed: boolean): void {
    if (disturbed) this.disturbed.add(section);
    else this.disturbed.delete(section);
  }
}
