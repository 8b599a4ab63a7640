// The headway in words, and what it has gained over the baseline.
import { max } from "d3-array";
import type { JSX } from "preact";
import { fixed, signed } from "../../figures/words.js";
import { gainOver } from "../../studies/capacity/figures.js";
import type { Score } from "../engine/headway.js";
import type { Bench } from "./bench.js";
import { Refusal } from "./parts.js";

export function haveSameTrains(a: Score, b: Score): boolean {
  const counts = ({ entries }: Score): string =>
    JSON.stringify(entries.map(([entry, , trains]) => [entry, trains]).sort());
  return counts(a) === counts(b);
}

/** What a gain costs, or why it is no fair comparison. */
export function caveatOf(before: Score, after: Score): string | undefined {
  if (!haveSameTrains(before, after)) return "The baseline has other trains.";
  const running = new Map(before.entries.map(([entry, time]) => [entry, time]));
  const lost = max(after.entries, ([entry, time]) => time - (running.get(entry) ?? time)) ?? 0;
  return lost >= 0.05 ? `A train loses ${fixed(lost)} s of running time.` : undefined;
}

export function Readout({ bench }: { bench: Bench }): JSX.Element {
  const { headway, baseline, obstacle } = bench;
  const { answer, error, current } = headway;
  if (obstacle !== undefined || error !== undefined || !answer)
    return (
      <div class="readout" role="status" aria-busy={headway.busy}>
        {error === undefined ? (
          <p class="finding">{obstacle ?? "Computing…"}</p>
        ) : (
          <Refusal message={error} />
        )}
      </div>
    );
  const { figures, entries, picture } = answer;
  const {
    headway_s,
    trains_per_hour,
    network_trains_per_hour,
    critical_section: section,
  } = figures;
  const binding = figures.critical_pairs.find(
    ({ critical_section }) => critical_section === section,
  );
  const details = [
    network_trains_per_hour > trains_per_hour &&
      `That is on the busiest track; the network takes ${fixed(network_trains_per_hour)} trains an hour.`,
    `Critical section: ${section}${binding && picture.critical !== section ? `, on the way of ${binding.leader}` : ""}.`,
    baseline && `Baseline: ${fixed(baseline.figures.headway_s, 2)} s, ${baseline.when}.`,
    baseline?.figures.headway_s === headway_s &&
      baseline.figures.critical_section !== section &&
      `Its critical section was ${baseline.figures.critical_section}, but this one needs as long.`,
    baseline && caveatOf(baseline, answer),
  ];
  return (
    <div class="readout" role="status" aria-busy={headway.busy}>
      <p class="finding">
        <span>
          Headway{" "}
          <strong>
            <data value={headway_s}>{fixed(headway_s, 2)} s</data>
          </strong>
          : {fixed(trains_per_hour)} trains an hour
          {baseline && (
            <>
              , <strong class="gain">{signed(gainOver(baseline.figures, figures))} %</strong> over
              the baseline
            </>
          )}
        </span>
        <button
          disabled={!current}
          onClick={() => {
            bench.update({ baseline: { figures, entries, when: "as it was kept" } });
          }}
        >
          Keep as baseline
        </button>
      </p>
      <p class="small">{details.filter(Boolean).join(" ")}</p>
    </div>
  );
}
