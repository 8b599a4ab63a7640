// The list of faults. Each leads to its thing on the plan and to its line.
import type { JSX } from "preact";
import type { PinnedFault } from "../../figures/plan/places.js";
import type { Bench } from "./bench.js";
import { Refusal } from "./parts.js";

const MOST_LISTED = 200;

export function Faults({
  bench,
  toLine,
}: {
  bench: Bench;
  toLine?: (fault: PinnedFault) => void;
}): JSX.Element {
  // An empty page is where a user starts, and no fault.
  const faults = bench.isEmpty ? [] : (bench.survey.answer?.faults ?? []);
  const go = (fault: PinnedFault): void => {
    bench.closely = true;
    if (fault.thing) bench.choose(fault.thing.key);
    toLine?.(fault);
  };
  return (
    <section
      class="faults"
      aria-label="Faults"
      hidden={faults.length === 0 && bench.survey.error === undefined}
    >
      <Refusal message={bench.survey.error} />
      <ol>
        {faults.slice(0, MOST_LISTED).map((fault) => (
          <li class={fault.severity}>
            <button
              class="link"
              onClick={() => {
                go(fault);
              }}
            >
              {fault.severity === "error" ? "Error" : "Warning"}
              {toLine && fault.line !== null && ` on line ${fault.line}`}
            </button>
            {fault.key && `, ${fault.key}`}: {fault.message}
          </li>
        ))}
      </ol>
      {faults.length > MOST_LISTED && <p class="small">and {faults.length - MOST_LISTED} more</p>}
    </section>
  );
}
