// The small parts that the workbench's forms and panes are made of.
import type { ComponentChildren, JSX, TargetedEvent } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { FigureView } from "../../figures/browser/figure-view.js";
import type { Figure } from "../../figures/figure.js";
import type { Bench } from "./bench.js";

/** Holds an element that is not Preact's own. */
export function Held({ element, name }: { element: HTMLElement; name?: string }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => holder.current?.replaceChildren(element), [element]);
  return <div class={name} ref={holder} />;
}

/** It keeps its zoom from one figure to the next. Give it a `key` to start anew. */
export function Drawn({ figure, note }: { figure: Figure; note: string }): JSX.Element {
  const view = useRef<FigureView>(null);
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const noted = { ...figure, caption: `${figure.caption ?? ""} ${note}`.trim() };
    if (view.current) view.current.show(noted);
    else holder.current?.append((view.current = new FigureView(noted)).element);
  }, [figure, note]);
  return <div ref={holder} />;
}

export function Labelled({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

/** Leaves the open form, as Escape does. */
export function CloseButton({
  bench,
  children,
}: {
  bench: Bench;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <button
      type="button"
      title="Esc"
      onClick={() => {
        bench.closeForm();
      }}
    >
      {children}
    </button>
  );
}

interface Entry {
  value: string;
  change: (value: string) => void;
  label?: string;
}

/** A field that gives its text on Enter and when it is left. What is being typed survives a redraw. */
export function TextField({
  value,
  change,
  label,
  preset,
}: Entry & { preset?: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  const give = ({ currentTarget }: TargetedEvent<HTMLInputElement>): void => {
    change(currentTarget.value);
  };
  return (
    <input
      ref={input}
      placeholder={preset}
      aria-label={label}
      autocomplete="off"
      spellcheck={false}
      onChange={give}
    />
  );
}

/** A value that is not among the options is still shown. */
export function Menu({
  value,
  options,
  change,
  label,
}: Entry & {
  options: readonly (string | readonly [value: string, label: string])[];
}): JSX.Element {
  const given = options.map((option) =>
    typeof option === "string" ? ([option, option] as const) : option,
  );
  const all = given.some(([each]) => each === value) ? given : [[value, value] as const, ...given];
  return (
    <select
      aria-label={label}
      autocomplete="off"
      value={value}
      onChange={({ currentTarget }) => {
        change(currentTarget.value);
      }}
    >
      {all.map(([each, text]) => (
        <option value={each}>{text}</option>
      ))}
    </select>
  );
}

const MOST_LINES = 8;

export function Refusal({ message }: { message: string | undefined }): JSX.Element | null {
  if (message === undefined) return null;
  const lines = message.split("\n");
  const more = lines.splice(MOST_LINES).length;
  return (
    <p class="refused" role="alert">
      {[...lines, ...(more > 0 ? [`and ${more} more`] : [])].join("\n")}
    </p>
  );
}

export function Notes({ notes }: { notes: readonly string[] }): JSX.Element {
  return (
    <ul class="small">
      {notes.map((note) => (
        <li>{note}</li>
      ))}
    </ul>
  );
}
