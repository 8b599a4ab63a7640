// The form that asks the engine for markers, balise groups or moving block, and offers what comes of it.
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { capitalised, counted, fixed, signed } from "../../figures/words.js";
import type { Detection } from "../../scenario/edit/extra-markers.js";
import { gainOver } from "../../studies/capacity/figures.js";
import type { Proposal, Wish } from "../engine/proposals.js";
import type { Bench } from "./bench.js";
import { CloseButton, Labelled, Menu, Notes, Refusal } from "./parts.js";
import { caveatOf, haveSameTrains } from "./readout.js";
import { numberOf } from "./values.js";

const NEEDS = {
  underLevel2: "It needs a sound scenario with Level 2 for every train.",
  byReports:
    "It needs a sound scenario with Level 2 for every train, and stock that reports its integrity.",
};

export interface Proposer {
  readonly id: Wish["kind"];
  readonly label: string;
  readonly hint: string;
  /** The label of its one number, and the default. */
  readonly amount?: readonly [string, number];
  readonly needs?: keyof typeof NEEDS;
}

export const PROPOSERS: readonly Proposer[] = [
  {
    id: "blocks",
    label: "Virtual blocks",
    hint: "Splits every block on the trains' paths evenly.",
    amount: ["Longest block (m)", 500],
  },
  {
    id: "markers",
    label: "Best markers",
    hint: "Searches for the places where so many more markers shorten the headway most.",
    amount: ["Markers", 6],
    needs: "underLevel2",
  },
  {
    id: "balises",
    label: "Best balises",
    hint: "Searches for the fewest balise groups that bring every stopping gap within a limit.",
    amount: ["Longest gap (m)", 15],
  },
  {
    id: "spacing",
    label: "Balise spacing",
    hint: "Lays the balise groups on the trains' paths anew. The last before each marker stays.",
    amount: ["Spacing (m)", 300],
  },
  {
    id: "moving",
    label: "Moving block",
    hint: "Lets each train follow the reported rear of the train ahead.",
    needs: "byReports",
  },
];

const DETECTIONS = [
  ["reports", "reports"],
  ["detectors", "detectors"],
] as const;

export function ProposerButtons({ bench }: { bench: Bench }): JSX.Element {
  const blocked = bench.obstacle !== undefined || bench.hasErrors;
  return (
    <>
      {PROPOSERS.map(({ id, label, hint, needs }) => {
        const unfit = needs !== undefined && bench.survey.answer?.[needs] !== true;
        const name =
          id === "blocks" && bench.survey.answer?.byReports === false && !blocked
            ? "Shorter blocks"
            : label;
        return (
          <button
            aria-pressed={bench.form === id}
            disabled={unfit || blocked}
            title={unfit ? NEEDS[needs] : hint}
            onClick={() => {
              bench.update({ form: id, notice: undefined });
            }}
          >
            {name}
          </button>
        );
      })}
    </>
  );
}

function accept(bench: Bench, { label, data, before }: Proposal): void {
  const done = bench.attempt((scenario) => {
    scenario.replace(capitalised(label), data);
  });
  if (!done) return;
  const { baseline } = bench;
  const kept =
    baseline && haveSameTrains(baseline, before)
      ? baseline
      : { ...before, when: "before the first proposal" };
  bench.update({ baseline: kept, form: undefined });
}

export function ProposalForm({
  bench,
  proposer,
}: {
  bench: Bench;
  proposer: Proposer;
}): JSX.Element {
  const { id: kind, label, hint, amount } = proposer;
  const { proposal, settings } = bench;
  const byReports = bench.survey.answer?.byReports === true;
  const [typed, setTyped] = useState(String(amount?.[1] ?? 0));
  const [detection, setDetection] = useState<Detection>(
    byReports ? (settings.detection ?? "reports") : "detectors",
  );
  const propose = (event?: Event): void => {
    event?.preventDefault();
    bench.attempt(({ data }) => {
      proposal.ask(data, {
        ...settings,
        kind,
        detection,
        amount: numberOf(typed, amount?.[0] ?? ""),
      });
    });
  };
  const changed = (): void => {
    proposal.forget();
    bench.update();
  };
  // The searches may take long, so they wait to be asked.
  useLayoutEffect(() => {
    if (kind !== "markers" && kind !== "balises") propose();
    return changed;
  }, []);
  const { current } = proposal;
  const isSplit = kind === "blocks" || kind === "markers";
  const main = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (current || !main.current?.form?.contains(document.activeElement)) main.current?.focus();
  }, [current]);
  const markers = current?.added.filter(({ isMarker }) => isMarker).length ?? 0;
  const groups = (current?.added.length ?? 0) - markers;
  const added = [
    markers > 0 && counted(markers, "new marker"),
    groups > 0 && counted(groups, "new balise group"),
  ].filter(Boolean);
  return (
    <form class="inspector" aria-label={label} aria-busy={proposal.busy} onSubmit={propose}>
      <div class="bar">
        <strong>{label}</strong>
        {current ? (
          <button
            class="main"
            type="button"
            key="accept"
            ref={main}
            onClick={() => {
              accept(bench, current);
            }}
          >
            Accept
          </button>
        ) : (
          <button class="main" key="propose" ref={main}>
            Propose
          </button>
        )}
        <CloseButton bench={bench}>{current ? "Reject" : "Cancel"}</CloseButton>
      </div>
      <p class="small">{hint}</p>
      <div class="fields">
        {amount && (
          <Labelled label={amount[0]}>
            <input
              autocomplete="off"
              value={typed}
              onInput={({ currentTarget }) => {
                setTyped(currentTarget.value);
                changed();
              }}
            />
          </Labelled>
        )}
        {isSplit && (
          <Labelled label="Freed by">
            <Menu
              value={detection}
              options={DETECTIONS.slice(byReports ? 0 : 1)}
              change={(value) => {
                setDetection(value as Detection);
                changed();
              }}
            />
          </Labelled>
        )}
      </div>
      <Refusal message={bench.notice ?? proposal.error} />
      {proposal.busy && <p>Computing…</p>}
      {current && (
        <div class="proposal" role="status">
          <p>
            {added.length > 0 && `${added.join(" and ")}. `}Headway from{" "}
            {fixed(current.before.figures.headway_s, 2)} to{" "}
            {fixed(current.after.figures.headway_s, 2)} s:{" "}
            <strong>{signed(gainOver(current.before.figures, current.after.figures))} %</strong>{" "}
            trains an hour. {caveatOf(current.before, current.after)}
          </p>
          {isSplit && detection === "reports" && (
            <p class="small">
              The new blocks have no detectors. Position reports free them, under hybrid separation.
            </p>
          )}
          <Notes notes={current.notes} />
        </div>
      )}
    </form>
  );
}
