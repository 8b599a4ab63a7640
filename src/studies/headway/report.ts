// The report of `headway`: the stairways of each pair of trains, and tables of their headways.
import { greatest, least, max, rollup } from "d3-array";
import { Headways } from "../../analysis/headways.js";
import type { LoneRun } from "../../analysis/lone-run.js";
import type { Scenario } from "../../scenario/scenario.js";
import {
  rowsOf,
  type HeadwayPair,
  type HeadwayResult,
  type OvertakingSectionRow,
} from "./headway.js";
import { nominal, soloRun } from "../solo-runs.js";
import {
  choice,
  fittingMade,
  folded,
  headed,
  heading,
  notes,
  paragraph,
  table,
  thinned,
} from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { BELOW_ZERO, pairFigures } from "../../figures/stairways.js";
import { capitalised, counted, fixed, inNaturalOrder } from "../../figures/words.js";
import { cached } from "../../kernel/cached.js";

/** A section with more trains than this has no matrix, which would be too wide to read. */
const WIDEST_MATRIX = 30;

function inOrder<Pair extends HeadwayPair>(pairs: readonly Pair[]): Pair[] {
  return inNaturalOrder(pairs, ({ leader, follower }) => `${leader}\n${follower}`);
}

function findingOf(pairs: readonly HeadwayPair[]): string {
  const shortest = least(pairs, ({ headway_s }) => headway_s);
  const longest = greatest(pairs, ({ headway_s }) => headway_s);
  if (!shortest || !longest) return "There are no trains, so there is no headway.";
  const told = ({ leader, follower, headway_s }: HeadwayPair): string =>
    `${fixed(headway_s)} s for ${follower} behind ${leader}`;
  const early =
    shortest.headway_s < 0
      ? " Below zero, the follower departs first, as it takes longer to reach the track that they share."
      : "";
  return shortest === longest
    ? `The minimum headway is ${told(longest)}, set by ${longest.critical_section}.${early}`
    : `Minimum headways range from ${told(shortest)} to ${told(longest)}.${early}`;
}

/** A matrix of headways for each overtaking section: leaders down and followers across. */
function sectionsOf(sections: readonly OvertakingSectionRow[]): Markup {
  const trainsOf = ({ pairs }: OvertakingSectionRow): string[] =>
    inNaturalOrder(new Set(pairs.flatMap(({ leader, follower }) => [leader, follower])), String);
  const narrow = sections.filter((section) => trainsOf(section).length <= WIDEST_MATRIX);
  const options = fittingMade(sections.length > 1 ? narrow : [], (section) => {
    const trains = trainsOf(section);
    const cells = rollup(
      section.pairs,
      (same) => max(same, ({ blocking_headway_s }) => blocking_headway_s),
      ({ leader }) => leader,
      ({ follower }) => follower,
    );
    const rows = trains.map((leader) => [
      leader,
      ...trains.map((follower) => fixed(cells.get(leader)?.get(follower) ?? null)),
    ]);
    const name = `${section.from} to ${section.to}`;
    const caption = `${name}: seconds between the starts of the two trains' first blocking times there. Each column is a follower.`;
    return { name, figures: [], tables: [{ caption, heads: ["Leader", ...trains], rows }] };
  });
  const without = sections.length > 1 ? sections.length - options.length : 0;
  return headed(
    "By overtaking section",
    choice("Section", options),
    ...(without > 0
      ? [thinned(`no matrix for ${counted(without, "section")}. The table below has them.`)]
      : []),
    folded(
      "Every pair in every section, on which no train can pass another",
      table(
        [
          "From",
          "To",
          "Leader",
          "Follower",
          "Front to front (s)",
          "Between blocking times (s)",
          "Critical section",
        ],
        sections
          .flatMap(rowsOf)
          .map((row) => [
            row.from,
            row.to,
            row.leader,
            row.follower,
            fixed(row.headway_s),
            fixed(row.blocking_headway_s),
            row.critical_section,
          ]),
      ),
    ),
  );
}

/** The figures of as many pairs as fit, the longest headways first. */
function stairwaysOf(given: Scenario, { pairs, curve }: HeadwayResult): Markup[] {
  const scenario = nominal(given);
  const headways = new Headways(scenario.setup, curve);
  const services = new Map(scenario.setup.services.toReversed().map((one) => [one.entry, one]));
  const lones = new Map<string, LoneRun | undefined>();
  const loneOf = (entry: string): LoneRun | undefined =>
    cached(lones, entry, () => {
      const service = services.get(entry);
      return service && soloRun(scenario, service, curve);
    });
  const drawn = fittingMade(
    pairs.toSorted((a, b) => b.headway_s - a.headway_s),
    (pair) => {
      const [ahead, behind] = [loneOf(pair.leader), loneOf(pair.follower)];
      return {
        ...pair,
        figures: ahead && behind ? pairFigures(scenario, headways, ahead, behind) : [],
      };
    },
  );
  const part = `the ${drawn.length} longest headways of ${counted(pairs.length, "pair")} are drawn. The table has the others too.`;
  return [
    ...(drawn.length < pairs.length ? [thinned(part)] : []),
    choice(
      "Pair",
      inOrder(drawn).map(({ leader, follower, headway_s, figures }) => ({
        name: `${leader}, then ${follower}: ${fixed(headway_s)} s`,
        figures,
      })),
    ),
  ];
}

function blockingTimesOf({ blocking_times: rows }: HeadwayResult): Markup {
  const parts = [
    "begin",
    "end",
    "setup",
    "reaction",
    "approach",
    "running",
    "clearing",
    "release",
  ] as const;
  return folded(
    "The blocking times of each train alone, from its departure",
    table(
      ["Train", "Section", ...parts.map((part) => `${capitalised(part)} (s)`)],
      rows.map((row) => [row.train, row.section, ...parts.map((part) => fixed(row[`${part}_s`]))]),
    ),
  );
}

export function headwayReport(given: Scenario, result: HeadwayResult): Report {
  const { name, pairs, curve } = result;
  const returns = pairs.some((pair) => pair.clear_headway_s > pair.headway_s);
  return {
    name,
    subject: "Minimum headways",
    finding: findingOf(pairs),
    body: [
      heading("Two trains pushed together"),
      paragraph(
        `A headway counts from departure to departure. At it, the follower never meets its ${curve} limit because of the leader.`,
      ),
      ...stairwaysOf(given, result),
      heading("All pairs"),
      paragraph(
        "“Between blocking times” is the same headway, counted between the starts of the two blocking times in the first section that the trains share.",
      ),
      ...(pairs.some(({ headway_s }) => headway_s < 0) ? [paragraph(BELOW_ZERO)] : []),
      table(
        [
          ...["Leader", "Follower", "Headway (s)", "Between blocking times (s)"],
          ...(returns ? ["Always clear from (s)"] : []),
          "Critical section",
        ],
        inOrder(pairs).map((pair) => [
          pair.leader,
          pair.follower,
          fixed(pair.headway_s),
          fixed(pair.blocking_headway_s),
          ...(returns ? [fixed(pair.clear_headway_s)] : []),
          pair.critical_section,
        ]),
      ),
      blockingTimesOf(result),
      sectionsOf(result.overtaking_sections),
      notes("Notes", result.notes),
    ],
  };
}
