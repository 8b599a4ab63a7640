// The bars at the top of the workbench: the file, and all that can be added to it.
import type { JSX } from "preact";
import { download } from "../../figures/browser/dom.js";
import { ACTIONS } from "../actions/actions.js";
import type { Bench } from "./bench.js";
import { LETTERS } from "./keys.js";
import { ProposerButtons } from "./proposing.js";
import type { Saver } from "./saving.js";
import { UndoButtons } from "./side.js";

const GROUPS = [
  ["Add", "line second-track crossover loop junction terminus platform"],
  ["Place", "marker balise detector"],
  ["Track", "track split join"],
  ["Traffic", "train stock"],
];

const KEYS = [
  ["↑ ↓", "on the plan: choose the thing before, or the next"],
  ["← →", "move it by 10 m; with Shift by 100 m, with Alt by 1 m"],
  ["+ − 0", "zoom in, zoom out, see the whole plan"],
  ["Del", "delete it"],
  ["/", "find a thing by its name"],
  ["Enter, Esc", "accept a form, or leave it"],
  ["Ctrl+Z, Ctrl+Y, Ctrl+S", "undo, redo, save"],
  ...ACTIONS.map(({ id, label }) => [LETTERS[id]?.toUpperCase(), label]),
  ["V", "Virtual blocks"],
];

function Trouble({ bench, saver }: { bench: Bench; saver: Saver }): JSX.Element | null {
  const { trouble } = saver;
  if (!trouble) return null;
  const keepCopy = (): void => {
    for (const { name, text } of saver.changed)
      download(name.replace(/^.*[\\/]/, ""), "text/plain", text);
  };
  const close = (): void => {
    saver.trouble = undefined;
    bench.update();
  };
  return (
    <p class="refused bar" role="alert">
      {trouble.error}
      {"changed" in trouble && (
        <>
          <button onClick={() => void saver.save(true)}>Overwrite it</button>
          <button onClick={() => void saver.revert()}>Take the file on disk</button>
        </>
      )}
      {saver.changed.length > 0 && <button onClick={keepCopy}>Download my version</button>}
      <button onClick={close}>Close</button>
    </p>
  );
}

export function Toolbar({
  bench,
  saver,
  start,
}: {
  bench: Bench;
  saver: Saver;
  start: (id: string) => void;
}): JSX.Element {
  const saved = bench.hasErrors ? "saved, with errors" : "saved";
  const state = saver.saving ? "saving…" : saver.isSaved ? saved : "not saved";
  return (
    <header>
      <div class="bar">
        <h1>{bench.scenario.texts[0].name}</h1>
        <span class="hint" role="status" id="saved">
          {state}
        </span>
        <button title="Ctrl+S" disabled={saver.isSaved} onClick={() => void saver.save()}>
          Save
        </button>
        <UndoButtons bench={bench} />
        <details class="keys">
          <summary>Keys</summary>
          <dl>
            {KEYS.map(([keys, what]) => (
              <>
                <dt>{keys}</dt>
                <dd>{what}</dd>
              </>
            ))}
          </dl>
        </details>
        <span class="room" />
        <span class="group" role="group" aria-label="Try">
          <span>Try</span>
          <ProposerButtons bench={bench} />
        </span>
      </div>
      <div class="bar">
        {GROUPS.map(([name, ids]) => (
          <span class="group" role="group" aria-label={name}>
            <span>{name}</span>
            {ids
              .split(" ")
              .flatMap((id) => ACTIONS.filter((action) => action.id === id))
              .map(({ id, label, hint }) => (
                <button
                  aria-pressed={bench.form === id}
                  aria-keyshortcuts={LETTERS[id]}
                  title={`${hint} (${LETTERS[id]?.toUpperCase() ?? ""})`}
                  onClick={() => {
                    start(id);
                  }}
                >
                  {label}
                </button>
              ))}
          </span>
        ))}
      </div>
      <Trouble bench={bench} saver={saver} />
    </header>
  );
}
