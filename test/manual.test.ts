// The manual as a whole. index.test.ts runs the library's page, and scenario/manual.test.ts its own.
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { positionalsOf } from "../src/cli/command.js";
import { COMMANDS } from "../src/cli/commands.js";
import { flagsOf } from "../src/cli/flags.js";
import { inputShape } from "../src/studies/options/common.js";
import { page } from "./cli/pages.js";
import { COMMAND_NAMES, etcsim, hastened, MY_LINE_CSV, workIn } from "./cli/shell.js";
import { served } from "./support/served.js";

const DOCS = readdirSync("docs")
  .filter((file) => file.endsWith(".md"))
  .map((file) => `docs/${file}`);

const TEXTS = new Map(["README.md", ...DOCS].map((file) => [file, readFileSync(file, "utf8")]));

const prose = (text: string) => text.replace(/^```[^]*?^```/gm, "");

/**
 * Does what a reader does: runs each `etcsim` line, and adds each block of YAML to `yamlFile`.
 * A block of text is a part of what the commands before it print. Returns what each line printed.
 */
async function follow(file: string, yamlFile?: string) {
  workIn({ "my-line.csv": MY_LINE_CSV });
  const printed: string[] = [];
  for (const [, language, code] of TEXTS.get(file).matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
    if (language === "yaml" && yamlFile) appendFileSync(yamlFile, code);
    if (language === "text") expect(printed.at(-1)).toContain(code);
    if (language !== "sh") continue;
    for (const line of code.replaceAll("\\\n", "").trim().split("\n")) {
      // .ci/run has these.
      if (line.startsWith("npm ")) continue;
      const [, words, target] = /^etcsim (.*?)(?: > (\S+))?$/.exec(line);
      if (words.startsWith("workbench")) {
        expect((await fetch(await served(words.split(" ")[1]))).status).toBe(200);
        continue;
      }
      const { exit, stdout, stderr } = await etcsim(hastened(words));
      expect(exit, `${line}\n${stderr}`).toBe(0);
      if (target) writeFileSync(target, stdout);
      printed.push(stdout);
    }
  }
  return printed;
}

test.each(["README.md", "docs/commands.md"])("the commands of %s work", async (file) => {
  expect((await follow(file)).length).toBeGreaterThan(3);
});

test("the tutorial prints what it shows, and its text says what it prints", async () => {
  const text = TEXTS.get("docs/tutorial.md");
  const printed = await follow("docs/tutorial.md", "line.yaml");
  const figures = text.match(/(?<=\*\*)[\d.]+(?=\*\*)/g);
  expect(printed.join("").split(/\s+/)).toEqual(expect.arrayContaining(figures));

  // Sent too close, the second train is delayed and hindered.
  const [delay, hindrances] = /^fast-2 .*/m.exec(printed[3])[0].split(/ +/).slice(4).map(Number);
  expect(Math.min(delay, hindrances)).toBeGreaterThan(0);
  // The optimiser's markers all lie before the stop.
  const places = printed.at(-1).match(/(?<=^line +)\d+/gm);
  expect(places.filter((place) => Number(place) < 9800)).toHaveLength(7);
  expect(existsSync("out/report.html")).toBe(true);
});

/** As GitHub names them. */
function anchorsOf(text: string) {
  return (prose(text).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads to a file, and to a heading if it names one", () => {
  const links = [...TEXTS].flatMap(([file, text]) =>
    (prose(text).match(/(?<=\]\()(?!https?:)[^)\s]+/g) ?? []).map((link) => ({ file, link })),
  );
  const broken = links.filter(({ file, link }) => {
    const [path, anchor] = link.split("#");
    const target = path === "" ? file : join(dirname(file), path);
    return anchor ? !anchorsOf(TEXTS.get(target) ?? "").includes(anchor) : !existsSync(target);
  });
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});

test("the README leads to every page", () => {
  // Each format has a page of its own, which import.md lists.
  const lists = TEXTS.get("README.md") + page("import").replaceAll("](import-", "](docs/import-");
  expect(DOCS.filter((file) => !lists.includes(`](${file}`))).toEqual([]);
});

test("each command has a row, and each of its flags is on the page that the row links", async () => {
  const rows = page("commands").match(/^\| \[`.*/gm);
  const commands = COMMANDS.flatMap((entry) => ("commands" in entry ? entry.commands : entry));
  const flags = await Promise.all(commands.map(flagsOf));
  const missing = commands.flatMap((command, i) => {
    const row = rows.find((line) => line.split("|")[1].includes(`\`${COMMAND_NAMES[i]}\``));
    if (!row) return COMMAND_NAMES[i];
    const text = page(/\]\(([\w-]+)\.md/.exec(row.split("|")[1])?.[1] ?? "commands");
    return Object.keys(flags[i])
      .filter((flag) => !(flag in inputShape) && !positionalsOf(command).includes(flag))
      .filter((flag) => !new RegExp(`--${flag}(?![\\w-])`).test(text))
      .map((flag) => `${COMMAND_NAMES[i]} --${flag}`);
  });
  expect(missing).toEqual([]);
});

test("CITATION.cff has the package's version", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(readFileSync("CITATION.cff", "utf8")).toContain(`\nversion: ${version}\n`);
});
