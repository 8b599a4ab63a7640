import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { IN_FULL } from "../support/in-full.js";
import { etcsim, hastened, MY_LINE_CSV, workIn } from "./shell.js";

const SHIPPED = readdirSync("runs").filter((file) => file.endsWith(".yaml"));

const studies = async () => JSON.parse((await etcsim("studies --json")).stdout).studies;

test("init writes a sound scenario that links the schema", async () => {
  const { read } = workIn();
  expect((await etcsim("init")).exit).toBe(0);
  const { stdout } = await etcsim("check scenario.yaml --json");
  expect(JSON.parse(stdout)).toEqual({ errors: [], warnings: [] });

  const [, link] = /^# yaml-language-server: \$schema=(.*)/.exec(read("scenario.yaml"));
  expect(readFileSync(new URL(link), "utf8")).toBe((await etcsim("schema")).stdout);
});

test("init writes the template that is named, and --help lists them", async () => {
  const { read } = workIn();
  expect((await etcsim("init --template terminus")).exit).toBe(0);
  const { stdout } = await etcsim("check scenario.yaml --json");
  expect(JSON.parse(stdout)).toEqual({ errors: [], warnings: [] });
  expect(read("scenario.yaml")).toContain("buffer_stops");

  expect((await etcsim("init other.yaml --template none")).exit).toBe(2);
  expect((await etcsim("init --help")).stdout).toContain('"double-track"');
});

test("init writes over nothing", async () => {
  const { read, path } = workIn({ "mine.yaml": "my work" });
  symlinkSync("elsewhere.yaml", path("link.yaml"));
  for (const file of ["mine.yaml", "link.yaml", "."]) {
    const { exit, stderr } = await etcsim(`init ${file}`);
    expect([exit, stderr]).toEqual([2, expect.stringContaining(`${file}: is there already`)]);
  }
  expect(read("mine.yaml")).toBe("my work");
  expect(existsSync(path("elsewhere.yaml"))).toBe(false);
  expect((await etcsim("init mine.yaml/below.yaml")).exit).toBe(2);
});

test("every file of runs/ is listed, with a sentence and the commands of its comment", async () => {
  const listed = await studies();
  expect(listed.map(({ file }) => basename(file))).toEqual(expect.arrayContaining(SHIPPED));
  for (const { name, about, commands } of listed) {
    expect(about, name).toMatch(/^(\S+ ){3,}\S+[.?]$/);
    expect(commands.join(" "), name).not.toContain("runs/");
  }
  expect(listed.find(({ name }) => name === "overtaking-station").commands).toEqual([
    "etcsim intervals overtaking-station",
    expect.stringMatching(/^etcsim intervals overtaking-station --set 'network.*50}'$/),
  ]);
});

test("each is found by its name in another folder", async () => {
  workIn();
  for (const { name, commands } of await studies()) {
    // A braking case is no scenario, and takes no time.
    const whole = IN_FULL || commands[0].startsWith("etcsim curves");
    for (const line of whole ? commands : [`check ${name}`]) {
      const { exit, stderr } = await etcsim(hastened(line.replace("etcsim ", ""), false));
      expect(exit, `${name}: ${stderr}`).toBe(0);
    }
  }
});

test("a user's file goes before a study of its name, and a folder does not", async () => {
  workIn({ "railcar-gamma": "name: [" });
  mkdirSync("railcar-lambda");
  expect((await etcsim("check railcar-gamma")).stderr).toMatch(/^error: railcar-gamma:1: /);
  expect((await etcsim("check railcar-lambda")).exit).toBe(0);
});

test("optimise takes neither a folder nor the scenario that it reads for --out", async () => {
  const { read } = workIn({ "out/report.html": "" });
  await etcsim("init line.yaml");
  const written = read("line.yaml");
  for (const [out, cause] of [
    ["out", "out: is a folder; here --out names the scenario file"],
    ["./line.yaml", "is one of the sources"],
  ]) {
    const { exit, stderr } = await etcsim(`optimise line.yaml --markers 1 --out ${out}`);
    expect([exit, stderr]).toEqual([2, expect.stringContaining(cause)]);
  }
  expect(read("line.yaml")).toBe(written);
});

test("an import without trains says how to get some, and that gives an answer", async () => {
  workIn({ "line.csv": MY_LINE_CSV });
  const { stdout } = await etcsim("import line.csv --equip --out line.yaml");
  expect(stdout).toContain("etcsim generate traffic");
  await etcsim("generate traffic line.yaml --trains 2 --out busy.yaml");
  expect(JSON.parse((await etcsim("run busy.yaml --json")).stdout).trains).toHaveLength(2);
});

test("a misspelt study gets a suggestion", async () => {
  const { exit, stderr } = await etcsim("check railcar-gama");
  expect([exit, stderr]).toEqual([2, expect.stringContaining('did you mean "railcar-gamma"?')]);
});
