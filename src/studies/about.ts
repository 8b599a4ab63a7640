// What any report says of its scenario, and of the warnings, in little room.
import { groups, sum } from "d3-array";
import { markup, type Markup } from "../figures/markup.js";
import { counted, fixed } from "../figures/words.js";
import type { Scenario } from "../scenario/scenario.js";
import { trainCount } from "../simulation/setup.js";

/** The list of an import that is short, and that a reader must see without asking. */
const SOURCES = "Imported from";

/** A longer text of the author's own is folded. */
const MOST_OPEN_CHARACTERS = 400;

/** Further kinds of warning are folded together. */
const MOST_OPEN_KINDS = 4;

/** So many words tell one kind of warning from another. */
const TELLING_WORDS = 4;

function folded(summary: Markup | string, body: Markup | readonly Markup[]): Markup {
  return markup`<details><summary>${summary}</summary>${body}</details>\n`;
}

function list(lines: readonly string[]): Markup {
  return markup`<ul>${lines.map((line) => markup`<li>${line}</li>\n`)}</ul>`;
}

/** A description's paragraphs, and its lists: a title with a colon, then lines that start with "- ". */
function partsOf(description: string): { prose: string[]; lists: [string, string[]][] } {
  const prose: string[] = [];
  const lists: [string, string[]][] = [];
  for (const part of description.split(/\n\s*\n/).map((each) => each.trim())) {
    const [title, ...lines] = part.split("\n");
    if (title.endsWith(":") && lines.length > 0 && lines.every((line) => line.startsWith("- ")))
      lists.push([title.slice(0, -1), lines.map((line) => line.slice(2))]);
    else if (part !== "") prose.push(part);
  }
  return { prose, lists };
}

function sizeOf({ infrastructure, setup }: Scenario): string {
  const { tracks, stations } = infrastructure;
  const km = sum(tracks.values(), ({ from, to }) => to - from) / 1000;
  return [
    `${counted(tracks.size, "track")} of ${fixed(km)} km${tracks.size > 1 ? " in all" : ""}`,
    counted(stations.size, "station"),
    counted(trainCount(setup.services), "train"),
  ].join(", ");
}

/** A scenario's size and its description, which for an import has its source and assumptions. */
export function aboutScenario(scenario: Scenario): Markup {
  const { prose, lists } = partsOf(scenario.spec.description ?? "");
  const sources = lists.filter(([title]) => title === SOURCES).flatMap(([, lines]) => lines);
  const from = sources.length > 0 ? ` ${SOURCES} ${sources.join(", ")}.` : "";
  const text = prose.map((part) => markup`<p>${part}</p>\n`);
  const isLong = sum(prose, ({ length }) => length) > MOST_OPEN_CHARACTERS;
  return markup`<section class="about" aria-label="Scenario"><p><strong>Scenario:</strong> ${sizeOf(scenario)}.${from}</p>
${isLong ? folded("Description", text) : text}${lists
    .filter(([title]) => title !== SOURCES)
    .map(([title, lines]) => folded(`${title} (${lines.length})`, list(lines)))}</section>\n`;
}

/**
 * The first plain words of a warning, which leaves out its place, numbers and quoted names. A name
 * without quotes may look like a plain word, and stands at either end of its sentence.
 */
function kindOf(warning: string): string {
  return warning
    .replace(/"[^"]*"/g, '""')
    .split(" ")
    .slice(1, -1)
    .filter((word) => /^[a-z]+,?$/.test(word))
    .slice(0, TELLING_WORDS)
    .join(" ");
}

function kindList([first, ...rest]: readonly string[]): Markup {
  if (rest.length === 0) return markup`<p>${first}</p>\n`;
  const more = `and ${rest.length.toLocaleString("en")} more like it`;
  return folded(markup`${first} <em>${more}</em>`, list(rest));
}

/** Every warning, with those of a kind folded under the first. Nothing if there is none. */
export function warningList(warnings: readonly string[]): Markup {
  if (warnings.length === 0) return markup``;
  const kinds = groups(warnings, kindOf).map(([, lines]) => lines);
  const open = kinds.length > MOST_OPEN_KINDS ? MOST_OPEN_KINDS - 1 : kinds.length;
  const rest = kinds.slice(open);
  const more = `${counted(rest.flat().length, "more warning")}, of ${counted(rest.length, "other kind")}`;
  return markup`<section class="warnings" aria-label="Warnings"><p><strong>${counted(warnings.length, "warning")}</strong></p>
${kinds.slice(0, open).map(kindList)}${rest.length > 0 ? folded(more, rest.map(kindList)) : ""}</section>\n`;
}
