// The form of an action. Its defaults work as they are, so Enter alone does it.
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Action, Field, Spot, Value } from "../actions/action.js";
import { idsAt } from "../properties.js";
import type { Bench } from "./bench.js";
import { CloseButton, Labelled, Menu, Refusal } from "./parts.js";
import { Places } from "./places.js";
import { numberOf, textOf } from "./values.js";

/** Numbers are held as they are typed, until the form is sent. */
type Typed = Value | { readonly track: string; readonly at: string };

function valueOf({ kind, label }: Field, typed: Typed): Value {
  if (kind === "number") return numberOf(textOf(typed), label);
  if (kind !== "spot") return typed as Value;
  const { track, at } = typed as Spot;
  return { track, at: numberOf(textOf(at), label) };
}

export function perform(bench: Bench, action: Action, values: () => Record<string, Value>): void {
  const done = bench.attempt((scenario) => {
    scenario.change(action.label, (draft) => {
      bench.chosen = action.apply(draft, values());
    });
  });
  if (!done) return;
  bench.choose(bench.chosen);
  document.querySelector<HTMLElement>(".plan[role]")?.focus();
}

export function ActionForm({
  bench,
  action,
  fields,
}: {
  bench: Bench;
  action: Action;
  fields: readonly Field[];
}): JSX.Element {
  const [values, setValues] = useState<Record<string, Typed>>(() =>
    Object.fromEntries(fields.map(({ key, value }) => [key, value])),
  );
  const spots = fields.filter(({ kind }) => kind === "spot");
  // Clicks on the plan fill the fields of places in turn.
  const [turn, setTurn] = useState(0);
  const set = (key: string, value: Typed): void => {
    setValues((before) => ({ ...before, [key]: value }));
  };
  const submit = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => submit.current?.focus(), []);
  useEffect(() => {
    if (spots.length === 0) return undefined;
    const picker = (spot: Spot): void => {
      set(spots[turn].key, spot);
      setTurn((turn + 1) % spots.length);
    };
    const picked = spots
      .map(({ key }) => values[key] as Spot)
      .map(({ track, at }) => ({ track, at: Number(textOf(at)) || 0 }));
    bench.update({ picker, picked });
    return () => {
      bench.update({ picker: undefined, picked: [] });
    };
  }, [turn, values]);

  const input = (value: unknown, change: (text: string) => void, label?: string): JSX.Element => (
    <input
      aria-label={label}
      autocomplete="off"
      value={textOf(value)}
      onInput={({ currentTarget }) => {
        change(currentTarget.value);
      }}
    />
  );
  const fieldOf = (field: Field): JSX.Element => {
    const { key, label } = field;
    const value = values[key];
    const change = (next: Typed): void => {
      set(key, next);
    };
    switch (field.kind) {
      case "places":
        return <Places bench={bench} path={value} change={change} />;
      case "spot": {
        const spot = value as Spot;
        return (
          <div class="field spot-field" role="group" aria-label={label}>
            <span>
              {label}
              {spots[turn] === field && <span class="hint"> – or click the plan</span>}
            </span>
            <Menu
              label={`${label}: track`}
              value={spot.track}
              options={idsAt(bench.data, ["network", "tracks"])}
              change={(track) => {
                change({ ...spot, track });
              }}
            />
            {input(
              spot.at,
              (at) => {
                change({ ...spot, at });
              },
              `${label}: chainage (m)`,
            )}
          </div>
        );
      }
      case "flag":
        return (
          <label class="flag">
            <input
              type="checkbox"
              checked={value === true}
              onChange={({ currentTarget }) => {
                change(currentTarget.checked);
              }}
            />{" "}
            {label}
          </label>
        );
      case "choice":
        return (
          <Labelled label={label}>
            <Menu value={textOf(value)} options={field.options} change={change} />
          </Labelled>
        );
      default:
        return <Labelled label={label}>{input(value, change)}</Labelled>;
    }
  };
  const send = (event: Event): void => {
    event.preventDefault();
    perform(bench, action, () =>
      Object.fromEntries(fields.map((field) => [field.key, valueOf(field, values[field.key])])),
    );
  };
  return (
    <form class="inspector" aria-label={action.label} onSubmit={send}>
      <div class="bar">
        <strong>{action.label}</strong>
        <button class="main" ref={submit} title="Enter">
          OK
        </button>
        <CloseButton bench={bench}>Cancel</CloseButton>
      </div>
      <p class="small">{action.hint}</p>
      <Refusal message={bench.notice} />
      <div class="fields">{fields.map(fieldOf)}</div>
    </form>
  );
}
