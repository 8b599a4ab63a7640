// What the workbench can do to a document, described so that a form can be made for it.
import type { KeyPath } from "../../kernel/faults.js";
import type { Editable } from "../../scenario/edit/document.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";

/** A place on the plan, by chainage. */
export interface Spot {
  readonly track: string;
  readonly at: number;
}

export type Value = string | number | boolean | Spot | readonly Record<string, unknown>[];

export type Field = {
  readonly key: string;
  /** With its unit. */
  readonly label: string;
  /** The default. */
  readonly value: Value;
} & (
  | { readonly kind: "text" }
  | { readonly kind: "number" }
  | { readonly kind: "flag" }
  | {
      readonly kind: "choice";
      readonly options: readonly (readonly [value: string, label: string])[];
    }
  | { readonly kind: "spot" }
  /** A train's `path`, as it is written in a scenario. */
  | { readonly kind: "places" }
);

export interface Action {
  readonly id: string;
  readonly label: string;
  /** One sentence. */
  readonly hint: string;
  /**
   * The form, with defaults that work unchanged: near `spot`, or without one at the best free place.
   * Throws an `InputError` that says what is missing, if the action cannot apply yet.
   */
  fields(data: unknown, spot: Spot | undefined): Field[];
  /**
   * Gives the key of the new thing. Throws an `InputError` with the cause; where that lies in one
   * field, the `key` of its problem starts with the key of that field.
   */
  apply(draft: Editable<ScenarioSpec>, values: Readonly<Record<string, Value>>): KeyPath;
}
