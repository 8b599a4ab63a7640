// The keys of the workbench, beside those of its plan.
import type { Bench } from "./bench.js";
import { removeChosen } from "./inspector.js";

/** By the id of an action or a proposal. */
export const LETTERS: Readonly<Record<string, string | undefined>> = {
  ...{ line: "l", "second-track": "2", crossover: "x", loop: "o", junction: "j", terminus: "e" },
  ...{ platform: "p", track: "d", split: "s", join: "g", marker: "m", balise: "b", detector: "a" },
  ...{ stock: "k", train: "t", blocks: "v" },
};

export interface Keyed {
  /** Takes in what has been typed and not yet read. */
  readonly flush?: () => void;
  readonly save: () => void;
  readonly start?: (id: string) => void;
}

export function onKey(bench: Bench, { flush, save, start }: Keyed, event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey, target } = event;
  const inField = target instanceof HTMLInputElement;
  const inText = target instanceof HTMLElement && target.isContentEditable;
  const letter = key.toLowerCase();
  const id = Object.keys(LETTERS).find((each) => LETTERS[each] === letter);
  if (event.defaultPrevented || altKey) return;
  if (ctrlKey || metaKey) {
    if (letter !== "s" && (inField || !["z", "y"].includes(letter))) return;
    // A field gives its value when it is left.
    if (inField) target.blur();
    flush?.();
    if (letter === "s") save();
    else if (letter === "z" && !shiftKey) bench.undo();
    else bench.redo();
  } else if (key === "Escape") {
    if (bench.form !== undefined) bench.closeForm();
    else if (!inField && !inText) bench.choose([]);
    document.querySelector<HTMLElement>(".plan[role]")?.focus({ preventScroll: true });
  } else if (inField || inText || target instanceof HTMLSelectElement) return;
  else if (key === "Delete" || key === "Backspace") {
    if (bench.form === undefined) removeChosen(bench);
  } else if (key === "/") document.getElementById("find")?.focus();
  else if (id !== undefined && start) start(id);
  else return;
  event.preventDefault();
}
