// The state of the workbench: the scenario, what is chosen in it, and the figures that follow it.
import { InputError, keyName, type KeyPath } from "../../kernel/faults.js";
import { thingsOn, type PlanThing } from "../../figures/plan/places.js";
import type { Plan } from "../../figures/plan/plan.js";
import type { Change } from "../../scenario/edit/document.js";
import type { ScenarioText } from "../../scenario/text/texts.js";
import type { MarkerSettings } from "../../studies/capacity/settings.js";
import type { Spot } from "../actions/action.js";
import type { Score } from "../engine/headway.js";
import { OpenScenario } from "../open-scenario.js";
import { idsAt, writtenKey } from "../properties.js";
import { Engine } from "./engine.js";

export type Tab = "stairways" | "parts" | "graph" | "gaps";

export interface Baseline extends Score {
  /** As "as it was opened". */
  readonly when: string;
}

/** Edits of one label that follow within so many ms are undone together. */
const JOINING = 1000;

const GAP_RUNS = 200;

export class Bench {
  readonly scenario: OpenScenario;
  readonly survey: Engine<"survey">;
  readonly headway: Engine<"headway">;
  readonly graph: Engine<"graph">;
  readonly gaps: Engine<"gaps">;
  readonly proposal: Engine<"proposal">;
  /** The key of the thing whose values are shown. The scenario itself has the empty key. */
  chosen: KeyPath = [];
  /** Where the next thing is put. */
  spot: Spot | undefined;
  /** The id of the action whose form is open. */
  form: string | undefined;
  /** While a form waits for a place, a click on the plan goes to it, with the platform if it hit one. */
  picker: ((spot: Spot, platform: KeyPath | undefined) => void) | undefined;
  picked: readonly Spot[] = [];
  /** Why the last thing that the user tried was not done. */
  notice: string | undefined;
  tab: Tab = "stairways";
  /** The entry whose path the stairways follow. It is kept, so that they do not jump during a drag. */
  along: string | undefined;
  baseline: Baseline | undefined;
  /** Counts the times that the plan and the text are to show what is chosen. */
  revealed = 0;
  /** Whether the plan is to zoom in on it then. */
  closely = false;
  /** The document while something is dragged. */
  private preview: unknown;
  private due = false;
  private lastEdit = -Infinity;
  private readonly opened: unknown;
  private readonly listeners = new Set<() => void>();

  /** `engine` is the script of the worker. */
  constructor(
    texts: readonly ScenarioText[],
    engine: string,
    readonly settings: MarkerSettings = {},
  ) {
    this.scenario = new OpenScenario(texts);
    this.opened = this.scenario.data;
    const url = URL.createObjectURL(new Blob([engine], { type: "text/javascript" }));
    const tell = (): void => {
      this.update();
    };
    this.survey = new Engine("survey", url, tell);
    this.headway = new Engine("headway", url, tell);
    this.graph = new Engine("graph", url, tell);
    this.gaps = new Engine("gaps", url, tell);
    this.proposal = new Engine("proposal", url, tell);
  }

  get data(): unknown {
    return this.preview ?? this.scenario.data;
  }

  get plan(): Plan | undefined {
    return this.survey.answer?.plan;
  }

  /** What is chosen, if it is on the plan. */
  get thing(): PlanThing | undefined {
    return this.plan && thingsOn(this.plan).get(keyName(this.chosen));
  }

  /** Whether nothing has been drawn or written yet. */
  get isEmpty(): boolean {
    return (
      this.scenario.reading.problems.length === 0 &&
      idsAt(this.data, ["network", "tracks"]).length === 0 &&
      idsAt(this.data, ["trains"]).length === 0
    );
  }

  get hasErrors(): boolean {
    return this.survey.answer?.faults.some(({ severity }) => severity === "error") === true;
  }

  /** Why there can be no figures, if that is known without the engine. */
  get obstacle(): string | undefined {
    if (this.scenario.reading.problems.length > 0)
      return "The figures follow when the text can be read.";
    if (idsAt(this.data, ["network", "tracks"]).length === 0)
      return "Add a line, and then a train, to see its headway.";
    if (idsAt(this.data, ["trains"]).length === 0) return "Add a train to see the headway.";
    return undefined;
  }

  listen(listener: () => void): void {
    this.listeners.add(listener);
  }

  /** Asks for whatever is shown and no longer current, and then draws the page again. */
  update(changes: Partial<Bench> = {}): void {
    Object.assign(this, changes);
    const { data, scenario, headway, tab } = this;
    if (!idsAt(data, ["trains"]).includes(this.along ?? "")) this.along = undefined;
    if (writtenKey(data, this.chosen) === undefined) this.chosen = [];
    if (this.obstacle !== undefined)
      for (const engine of [headway, this.graph, this.gaps]) engine.forget();
    else {
      const { current } = headway;
      if (current && data === this.opened)
        this.baseline ??= {
          figures: current.figures,
          entries: current.entries,
          when: "as it was opened",
        };
      headway.ask(data, { curve: this.settings.curve ?? "indication", along: this.along });
    }
    // During a drag the processor is left to the headway.
    if (this.preview === undefined) {
      this.survey.ask(data, { texts: scenario.texts, unread: scenario.reading.problems });
      if (this.obstacle === undefined && tab === "graph") this.graph.ask(data, {});
      if (this.obstacle === undefined && tab === "gaps") this.gaps.ask(data, { runs: GAP_RUNS });
    }
    if (this.due) return;
    this.due = true;
    // A part of the page may ask for an update while the page is being drawn.
    queueMicrotask(() => {
      this.due = false;
      for (const listener of this.listeners) listener();
    });
  }

  choose(chosen: KeyPath, spot?: Spot): void {
    this.update({ chosen, spot, form: undefined, notice: undefined, revealed: this.revealed + 1 });
  }

  closeForm(): void {
    this.update({ form: undefined, notice: undefined });
  }

  /** Does something to the scenario. If that is refused, it says why and returns false. */
  attempt(act: (scenario: OpenScenario, joins: boolean) => void): boolean {
    const before = this.scenario.texts;
    this.preview = this.notice = undefined;
    let done = true;
    try {
      act(this.scenario, performance.now() - this.lastEdit < JOINING);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      [this.notice, done] = [error.message, false];
    }
    if (this.scenario.texts !== before) {
      this.lastEdit = performance.now();
      // A proposal is a whole document, and would take back this edit.
      this.proposal.forget();
    }
    this.update();
    return done;
  }

  change(label: string, change: Change, joining = false): boolean {
    return this.attempt((scenario, joins) => {
      scenario.change(label, change, joining && joins);
    });
  }

  undo(): void {
    this.attempt((scenario) => {
      scenario.undo();
    });
  }

  redo(): void {
    this.attempt((scenario) => {
      scenario.redo();
    });
  }

  /** Shows the figures that a change would give, until the next edit. */
  try(change: Change | undefined): void {
    this.along ??= this.headway.answer?.picture.along;
    try {
      this.preview = change && this.scenario.tried(change);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.notice = error.message;
    }
    this.update();
  }
}
