// The frame that the report of any study has.
import { markup, Markup } from "./markup.js";

/** What someone needs to get the same result again. */
export interface Origin {
  readonly command: string;
  readonly file: string;
  /** Each flag that bears on the result, with its value. */
  readonly flags: readonly string[];
  readonly input_digest: string;
  /** Undefined for a study in which nothing is random. */
  readonly seed: number | undefined;
  readonly version: string;
}

export interface Report {
  /** The scenario's name. If it is empty, the file's is shown. */
  readonly name: string;
  /** What kind of study it is. */
  readonly subject: string;
  /** The result in a sentence. */
  readonly finding: string;
  readonly body: readonly Markup[];
  /** The name of a file `browser/NAME.page.ts` that runs in the place of the usual script. */
  readonly script?: string;
}

/** What a page carries within it. cli/bundle/pages.js builds the script and the style sheet. */
export interface Assets {
  readonly script: string;
  /** The SHA-256 of the script in base 64, by which the page lets no other script run. */
  readonly scriptHash: string;
  readonly style: string;
}

/** The command that wrote a page which starts with this text. */
export function authorOf(start: string): string | undefined {
  return /<meta name="generator" content="etcsim ([a-z]+)">/.exec(start)?.[1];
}

/** Release 0.1.0 gave every import this name, which says less than that of its file. */
const UNNAMED = "Imported scenario";

/** The report as one HTML file that loads nothing, so that it works offline. */
export function framed(report: Report, origin: Origin, assets: Assets): string {
  const title =
    report.name === UNNAMED ? origin.file.replace(/^.*[/\\]/, "") : report.name || origin.file;
  const facts = [
    ["Command", `etcsim ${origin.command}`],
    ["Input", origin.file],
    ...(origin.flags.length > 0 ? [["Flags", origin.flags.join(" ")]] : []),
    ...(origin.seed === undefined ? [] : [["Seed", origin.seed]]),
    ["Version", origin.version],
    ["Digest", origin.input_digest],
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="etcsim ${origin.command}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${assets.scriptHash}'; worker-src blob:">
<title>${report.subject}: ${title}</title>
<style>${new Markup(assets.style)}</style>
</head>
<body>
<header>
<p class="subject">${report.subject}</p>
<h1>${title}</h1>
<p class="finding">${report.finding}</p>
<dl class="origin">${facts.map(([name, value]) => markup`<div><dt>${name}</dt> <dd>${value}</dd></div> `)}</dl>
</header>
<noscript><p class="thinned">The figures are drawn by a script, and scripts are off.</p></noscript>
${report.body}<script>${new Markup(assets.script)}</script>
</body>
</html>
`.text;
}
