// A scenario that is being edited: its texts and its document, which follow each other, and their past.
import { InputError, type Problem } from "../kernel/faults.js";
import {
  edit,
  editData,
  patched,
  type Change,
  type Edited,
  type Patch,
} from "../scenario/edit/document.js";
import { reconciled } from "../scenario/edit/reconciled.js";
import type { Source } from "../scenario/source.js";
import { readTexts, withData, type ScenarioText } from "../scenario/text/texts.js";

/** At `from`, one text has `inserted` where the other has `removed`. */
export interface Splice {
  readonly from: number;
  readonly removed: string;
  readonly inserted: string;
}

export function spliceBetween(before: string, after: string): Splice {
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (
    from + tail < shorter &&
    before[before.length - 1 - tail] === after[after.length - 1 - tail]
  )
    tail++;
  return {
    from,
    removed: before.slice(from, before.length - tail),
    inserted: after.slice(from, after.length - tail),
  };
}

/** Why the texts cannot be read whole, and whether they can be changed through the document. */
interface Legibility {
  readonly problems: readonly Problem[];
  readonly legible: boolean;
}

/** Patches restore the data. The text has splices of its own, so that comments come back too. */
interface Step {
  readonly patches: readonly Patch[];
  readonly splices: readonly Splice[];
  readonly reading: Legibility;
}

interface Entry {
  readonly label: string;
  readonly forwards: Step[];
  readonly backwards: Step[];
}

export class OpenScenario {
  texts: readonly ScenarioText[];
  reading: Legibility;
  private source: Source;
  private readonly past: Entry[] = [];
  private future: Entry[] = [];

  constructor(texts: readonly ScenarioText[]) {
    this.texts = texts.map(({ name, text }) => ({ name, text }));
    const { source, ...reading } = readTexts(this.texts);
    [this.source, this.reading] = [source, reading];
  }

  get data(): unknown {
    return this.source.data;
  }

  /** What each edit was, from the first on. */
  get done(): string[] {
    return this.past.map(({ label }) => label);
  }

  get undone(): string | undefined {
    return this.future.at(-1)?.label;
  }

  /** The document as a change would leave it. Nothing is changed. */
  tried(change: Change): unknown {
    return edit(this.source, change).data;
  }

  /** If it `joins` an edit of the same label just before it, the two are undone as one. */
  change(label: string, change: Change, joins = false): void {
    this.follow(label, edit(this.source, change), joins);
  }

  replace(label: string, data: unknown): void {
    this.follow(label, this.becoming(data), false);
  }

  type(label: string, typed: readonly ScenarioText[], joins = false): void {
    const texts = this.texts.map((file) => {
      const text = typed.find(({ name }) => name === file.name)?.text ?? file.text;
      return text === file.text ? file : { name: file.name, text };
    });
    const { source, ...reading } = readTexts(texts);
    this.record(label, this.becoming(source.data), texts, reading, joins);
  }

  undo(): void {
    const entry = this.past.pop();
    if (!entry) return;
    for (const step of entry.backwards) this.take(step);
    this.future.push(entry);
  }

  redo(): void {
    const entry = this.future.pop();
    if (!entry) return;
    for (const step of entry.forwards) this.take(step);
    this.past.push(entry);
  }

  private becoming(data: unknown): Edited {
    return editData(this.source, () => reconciled(this.data, data));
  }

  private follow(label: string, edited: Edited, joins: boolean): void {
    if (!this.reading.legible) throw new InputError(this.reading.problems);
    const texts = withData(this.texts, this.data, edited.data);
    // An edit may mend a fault of the text, such as a repeated key.
    const { problems, legible } =
      this.reading.problems.length > 0 ? readTexts(texts) : this.reading;
    this.record(label, edited, texts, { problems, legible }, joins);
  }

  private record(
    label: string,
    edited: Edited,
    texts: readonly ScenarioText[],
    reading: Legibility,
    joins: boolean,
  ): void {
    if (texts.every((file, i) => file === this.texts[i])) return;
    const splices = texts.map(({ text }, i) => spliceBetween(this.texts[i].text, text));
    const back = splices.map(({ from, removed, inserted }) => ({
      from,
      removed: inserted,
      inserted: removed,
    }));
    const last = joins && this.future.length === 0 ? this.past.at(-1) : undefined;
    const entry = last?.label === label ? last : { label, forwards: [], backwards: [] };
    entry.forwards.push({ patches: edited.patches, splices, reading });
    entry.backwards.unshift({ patches: edited.inverse, splices: back, reading: this.reading });
    if (entry !== last) this.past.push(entry);
    [this.source, this.texts, this.reading, this.future] = [edited, texts, reading, []];
  }

  private take({ patches, splices, reading }: Step): void {
    this.source = patched(this.source, patches);
    this.reading = reading;
    this.texts = this.texts.map((file, i) => {
      const { from, removed, inserted } = splices[i];
      const text = file.text.slice(0, from) + inserted + file.text.slice(from + removed.length);
      return removed === inserted ? file : { name: file.name, text };
    });
  }
}
