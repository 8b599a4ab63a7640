// What stands beside the plan: the open form of a proposal, or else the values of the chosen thing.
import type { JSX } from "preact";
import type { Bench } from "./bench.js";
import { Inspector } from "./inspector.js";
import { ProposalForm, PROPOSERS } from "./proposing.js";

export function Side({ bench }: { bench: Bench }): JSX.Element {
  const proposer = PROPOSERS.find(({ id }) => id === bench.form);
  return proposer ? (
    <ProposalForm key={proposer.id} bench={bench} proposer={proposer} />
  ) : (
    <Inspector bench={bench} />
  );
}

export function UndoButtons({ bench }: { bench: Bench }): JSX.Element {
  const [done, undone] = [bench.scenario.done.at(-1), bench.scenario.undone];
  return (
    <>
      <button
        disabled={done === undefined}
        title={`${done ?? "Undo"} (Ctrl+Z)`}
        onClick={() => {
          bench.undo();
        }}
      >
        Undo
      </button>
      <button
        disabled={undone === undefined}
        title={`${undone ?? "Redo"} (Ctrl+Y)`}
        onClick={() => {
          bench.redo();
        }}
      >
        Redo
      </button>
    </>
  );
}
