// The figures that follow each edit, one tab at a time.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { MOST_ROWS } from "../../figures/blocks.js";
import { trackKey } from "../../scenario/track-key.js";
import { counted, fixed, inNaturalOrder } from "../../figures/words.js";
import { partsFigure } from "../../studies/capacity/parts-figure.js";
import type { AllStopsResult } from "../../studies/stops/all/summary.js";
import { standsForItself } from "../../studies/stops/all/ranked.js";
import type { GraphAnswer } from "../engine/graph.js";
import type { HeadwayAnswer } from "../engine/headway.js";
import type { Bench, Tab } from "./bench.js";
import { Drawn, Menu, Notes, Refusal } from "./parts.js";
import { Readout } from "./readout.js";

const TABS: readonly (readonly [Tab, string])[] = [
  ["stairways", "Stairways"],
  ["parts", "Parts of the headway"],
  ["graph", "Time and distance"],
  ["gaps", "Stopping gaps"],
];

const MOST_EDITS_NAMED = 8;

/** A figure may be saved with the digest of the unchanged scenario, so its caption says what differs. */
function editsOf({ scenario: { done } }: Bench): string {
  const more = done.splice(MOST_EDITS_NAMED).length;
  return done.length === 0
    ? ""
    : `Changed: ${done.join("; ")}${more > 0 ? `; and ${more} more` : ""}.`;
}

function Stairways({
  bench,
  answer: { picture, notes },
}: {
  bench: Bench;
  answer: HeadwayAnswer;
}): JSX.Element {
  return (
    <>
      <Drawn key={picture.along} figure={picture.figure} note={editsOf(bench)} />
      <Notes notes={notes} />
    </>
  );
}

function Parts({
  bench,
  answer: { figures },
}: {
  bench: Bench;
  answer: HeadwayAnswer;
}): JSX.Element {
  const { baseline } = bench;
  const figure = useMemo(
    () =>
      partsFigure("Where the seconds of the headway go", [
        ...(baseline ? [["baseline", baseline.figures] as const] : []),
        ["now", figures],
      ]),
    [baseline, figures],
  );
  return <Drawn figure={figure} note={editsOf(bench)} />;
}

function Graph({
  bench,
  answer: { finding, notes, ways },
}: {
  bench: Bench;
  answer: GraphAnswer;
}): JSX.Element {
  const [wanted, setWanted] = useState("");
  const way = ways.find(({ name }) => name === wanted) ?? ways.at(0);
  return (
    <>
      <p class="bar">
        {finding}
        {way && ways.length > 1 && (
          <Menu
            label="Way"
            value={way.name}
            options={ways.map(({ name }) => name)}
            change={setWanted}
          />
        )}
      </p>
      {way && <Drawn key={way.name} figure={way.figures[0]} note={editsOf(bench)} />}
      <Notes notes={notes} />
    </>
  );
}

function Gaps({ bench, answer }: { bench: Bench; answer: AllStopsResult }): JSX.Element {
  const { runs, quantile_pct: pct, warnings } = answer;
  const places = answer.places.filter(standsForItself);
  const [most, setMost] = useState(MOST_ROWS);
  return (
    <>
      <p class="small">
        How far the front stands short of its booked stop, or else of the marker: the worst first,
        from {counted(runs, "run")} at each place.
      </p>
      <table>
        <thead>
          <tr>
            {["Place", "Stock", `${pct} % within (m)`, "Mean gap (m)"].map((head, i) => (
              <th class={i > 1 ? "number" : ""}>{head}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {places
            .slice(0, most)
            .map(({ at, kind, track, at_m, direction, stock, short_m, gap_m }) => {
              const key =
                kind === "marker"
                  ? trackKey(track, "markers", at.slice(track.length + 1))
                  : trackKey(track);
              const go = (): void => {
                bench.closely = true;
                bench.choose(key, { track, at: at_m });
              };
              return (
                <tr>
                  <td>
                    <button class="link" onClick={go}>
                      {at}, {direction}
                    </button>
                  </td>
                  <td>{stock}</td>
                  <td class="number">{fixed(short_m)}</td>
                  <td class="number">{fixed(gap_m.mean)}</td>
                </tr>
              );
            })}
        </tbody>
      </table>
      {places.length > most && (
        <button
          onClick={() => {
            setMost(Infinity);
          }}
        >
          Show all {places.length}
        </button>
      )}
      <Notes notes={warnings} />
    </>
  );
}

function contentOf(bench: Bench): JSX.Element | undefined {
  const { tab, headway, graph, gaps } = bench;
  if (tab === "graph") return graph.answer && <Graph bench={bench} answer={graph.answer} />;
  if (tab === "gaps") return gaps.answer && <Gaps bench={bench} answer={gaps.answer} />;
  const Pane = tab === "parts" ? Parts : Stairways;
  return headway.answer && <Pane bench={bench} answer={headway.answer} />;
}

export function Results({ bench }: { bench: Bench }): JSX.Element {
  const { tab, headway } = bench;
  const engine = tab === "graph" || tab === "gaps" ? bench[tab] : headway;
  const names = inNaturalOrder(headway.answer?.entries.map(([entry]) => entry) ?? [], String);
  const stale =
    engine.busy ||
    engine.error !== undefined ||
    (engine !== headway && bench.data !== bench.scenario.data);
  return (
    <section class="results" aria-label="Results">
      <Readout bench={bench} />
      <div class="tabs" hidden={bench.obstacle !== undefined}>
        {TABS.map(([each, name]) => (
          <button
            aria-pressed={each === tab}
            onClick={() => {
              bench.update({ tab: each });
            }}
          >
            {name}
          </button>
        ))}
        {tab === "stairways" && headway.answer && names.length > 1 && (
          <label>
            {" Way of "}
            <Menu
              value={bench.along ?? headway.answer.picture.along}
              options={names}
              change={(along) => {
                bench.update({ along });
              }}
            />
          </label>
        )}
      </div>
      <div class="pane" aria-busy={engine.busy}>
        {engine.error !== headway.error && <Refusal message={engine.error} />}
        {/* Figures that no longer hold are pale, and cannot be saved. */}
        <div class={stale ? "outdated" : ""}>
          {engine.error === undefined &&
            (contentOf(bench) ?? (engine.busy && engine !== headway && <p>Computing…</p>))}
        </div>
      </div>
    </section>
  );
}
