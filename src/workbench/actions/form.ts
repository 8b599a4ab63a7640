// Makes an action of a form and an edit. Each field is described once, for its default and its check.
import { refusalAt, type KeyPath } from "../../kernel/faults.js";
import type { Draft, Mapping } from "../../scenario/edit/layout/draft.js";
import { isMapping } from "../../scenario/schema/values.js";
import type { Action, Field, Spot, Value } from "./action.js";

type Options<Choice extends string = string> = readonly (readonly [Choice, string])[];

/** A field that takes values of one type. */
interface Input<Type> {
  readonly label: string;
  readonly kind: Field["kind"];
  readonly options?: Options;
  /** What it takes, in words that follow "must be". */
  readonly expected: string;
  takes(value: unknown): value is Type;
}

export function text(label: string): Input<string> {
  return { label, kind: "text", expected: "text", takes: (value) => typeof value === "string" };
}

export function number(label: string, low: number, high: number): Input<number> {
  return {
    label,
    kind: "number",
    expected: `a number from ${low} to ${high}`,
    takes: (value): value is number => typeof value === "number" && value >= low && value <= high,
  };
}

export function count(label: string, low: number, high: number): Input<number> {
  const any = number(label, low, high);
  return {
    ...any,
    expected: `a whole number from ${low} to ${high}`,
    takes: (value): value is number => any.takes(value) && Number.isInteger(value),
  };
}

export function speed(label: string): Input<number> {
  return number(`${label} (km/h)`, 1, 600);
}

export function flag(label: string): Input<boolean> {
  return { label, kind: "flag", expected: "on or off", takes: (is) => typeof is === "boolean" };
}

export function choice<const Choice extends string>(
  label: string,
  options: Options<Choice>,
): Input<Choice> {
  return {
    label,
    kind: "choice",
    options,
    expected: options.map(([value]) => value).join(" or "),
    takes: (value): value is Choice => options.some(([each]) => each === value),
  };
}

/** A choice among things of the document, which the edit itself checks. */
export function named(label: string): Input<string> {
  return { ...text(label), kind: "choice" };
}

export function spot(label: string): Input<Spot> {
  return {
    label,
    kind: "spot",
    expected: "a place on a track",
    takes: (value): value is Spot =>
      isMapping(value) && typeof value.track === "string" && Number.isFinite(value.at),
  };
}

export function places(label: string): Input<readonly Mapping[]> {
  return {
    label,
    kind: "places",
    expected: "a list of places",
    takes: (value): value is Mapping[] => Array.isArray(value) && value.every(isMapping),
  };
}

type Inputs = Readonly<Record<string, Input<Value>>>;

type ValuesOf<Given extends Inputs> = {
  readonly [Key in keyof Given]: Given[Key] extends Input<infer Type extends Value> ? Type : never;
};

interface Form<Given extends Inputs> extends Pick<Action, "id" | "label" | "hint"> {
  readonly inputs: Given;
  defaults(data: unknown, spot: Spot | undefined): NoInfer<ValuesOf<Given>>;
  /** For the inputs that name things of the document. */
  options?(data: unknown, defaults: NoInfer<ValuesOf<Given>>): Partial<Record<string, Options>>;
  edit(draft: Draft, values: NoInfer<ValuesOf<Given>>): KeyPath;
}

export function action<Given extends Inputs>(form: Form<Given>): Action {
  const { id, label, hint } = form;
  const inputs = Object.entries<Input<Value>>(form.inputs);
  return {
    id,
    label,
    hint,
    fields(data, at) {
      const values = form.defaults(data, at);
      const listed = form.options?.(data, values);
      return inputs.map(([key, { label, kind, options }]): Field => {
        const field = { key, label, value: values[key] };
        return kind === "choice"
          ? { ...field, kind, options: options ?? listed?.[key] ?? [] }
          : { ...field, kind };
      });
    },
    apply(draft, values) {
      for (const [key, input] of inputs)
        if (!input.takes(values[key])) throw refusalAt([key], `must be ${input.expected}`);
      return form.edit(draft, values as ValuesOf<Given>);
    },
  };
}
