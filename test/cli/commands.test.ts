// The commands, called in this process. main.test.ts has what needs a process of its own.
import { parse } from "csv-parse/sync";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../src/cli/actions/check.js";
import { curves } from "../../src/cli/actions/curves.js";
import { reportFailure } from "../../src/cli/failure.js";
import { deliver } from "../../src/cli/output/study.js";
import type { FileArguments } from "../../src/cli/input.js";
import { run } from "../../src/cli/actions/run/run.js";
import * as library from "../../src/index.js";
import { headwayCommand } from "../../src/studies/headway/command.js";
import { RUN_FILES, type RunOutput } from "../../src/studies/run/options.js";
import { folderWith } from "../node/files/folder.js";
import { example, GAMMA_BRAKES, train } from "../support/scenarios.js";
import { namesIn, page } from "./pages.js";

const headway = (args) => deliver(headwayCommand, args);

const file = example("plain-line");
const DEFAULTS = {
  file,
  curve: "indication" as const,
};

/** Two trains that face each other on one track. */
const DEADLOCK = [
  `trains=${JSON.stringify({
    up: train([1000, 30_000], { stock: "express", placed: true }),
    down: train([29_000, 0], { stock: "express", placed: true }),
  })}`,
];

const BRAKING_CASE = JSON.stringify({
  train: { length_m: 200, max_speed_kmh: 160, brakes: GAMMA_BRAKES },
  target: { type: "stop", eoa_m: 5000 },
});

type Arguments = FileArguments & typeof DEFAULTS & { speedsKmh?: number[]; outputs?: RunOutput[] };

async function call(
  command: (args: Arguments) => number | Promise<number>,
  args: Partial<Arguments> = {},
) {
  const texts = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((stream) =>
    vi
      .spyOn(process[stream], "write")
      .mockImplementation((text) => Boolean((texts[stream] += text))),
  );
  let exit;
  try {
    exit = await command({ ...DEFAULTS, ...args });
  } catch (error) {
    exit = reportFailure(error, args.json ?? false);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return { exit, ...texts, json: args.json ? JSON.parse(texts.stdout) : undefined };
}

const headerOf = (csv: string) => csv.slice(0, csv.indexOf("\n"));

describe("run", () => {
  test("writes what it prints, with the columns that scripts rely on", async () => {
    const { path, read, list } = folderWith({ "notes.txt": "mine", "trains.csv": "old" });
    const { exit, stdout, stderr, json } = await call(run, { out: path(), json: true, seed: 5 });
    expect([exit, stderr]).toEqual([0, ""]);
    // Two trains run 30 km at 160 km/h, 180 s apart.
    expect(json).toMatchObject({ status: "completed", violations: 0, train_km: 60, seed: 5 });
    expect(read("trains.csv")).toBe(
      "id,depart_s,arrive_s,running_s,delay_s,hindrances,interventions,trips," +
        "category,late_s,primary_s,knock_on_s,made_up_s,energy_kwh,braking_kwh,supply_kwh\n" +
        "ic-1,0,675,675,0,0,0,0,ic,0,0,0,0,,,\nic-2,180,855,675,0,0,0,0,ic,0,0,0,0,,,\n",
    );
    expect(read("summary.json")).toBe(stdout);
    expect(headerOf(read("occupancy.csv"))).toContain(
      "train,section,track,from_m,to_m,needed_s,locked_s,entered_s,cleared_s,released_s",
    );
    expect(headerOf(read("trajectory.csv"))).toContain(
      "train,time_s,track,at_m,distance_m,speed_kmh,permitted_kmh,estimated_m,doubt_m,status",
    );
    const written = Object.values(RUN_FILES).filter(
      (name) => !/^(by-station|subsections|closures)/.test(name),
    );
    expect(list()).toEqual([...written, "notes.txt"].sort());
    expect(library.run(file, { seed: 5 })).toEqual(json);
  });

  test("with fewer outputs, it names those that are left from before", async () => {
    const { path, list } = folderWith({ "trajectory.csv": "old" });
    const { stderr } = await call(run, { out: path(), outputs: ["trains"] });
    expect(list()).toEqual(["trains.csv", "trajectory.csv"]);
    expect(stderr).toMatch(/left from an earlier run .*trajectory.csv/);
  });

  test("under hybrid separation it writes the states of sub-sections, as the library gives them", async () => {
    const { path, read } = folderWith();
    const set = {
      "signalling.separation": "hybrid",
      "network.tracks.line.markers.block.detector": false,
    };
    await call(run, { out: path(), set: Object.entries(set).map((pair) => pair.join("=")) });
    const rows: library.SubsectionRow[] = [];
    library.run(file, { set, onSubsection: (row) => rows.push(row) });

    expect(headerOf(read("subsections.csv"))).toBe("time_s,section,subsection,state");
    expect(parse(read("subsections.csv"), { columns: true, cast: true })).toEqual(rows);
    expect(rows.filter((row) => row.subsection === "line:2100-4100")).toMatchObject(
      ["occupied", "free", "occupied", "free"].map((state) => ({ section: "line:0-30000", state })),
    );
  });

  test("under another separation, it refuses them and moves an old table of them away", async () => {
    const { path, read, list } = folderWith({ "subsections.csv": "old" });
    const refused = await call(run, { out: path(), outputs: ["trains", "subsections"] });
    expect([refused.exit, list()]).toEqual([2, ["subsections.csv"]]);
    expect(refused.stderr).toMatch(/--outputs: subsections needs .*hybrid, found fixed/);

    expect((await call(run, { out: path() })).stderr).toMatch(
      /subsections.csv .* now in .*earlier-1/,
    );
    expect(list()).not.toContain("subsections.csv");
    expect(read("earlier-1/subsections.csv")).toBe("old");
  });

  test("an override that adds a misspelt id is warned of, and one that adds on purpose is not", async () => {
    const set = ["blok", "block2", "extra"].map(
      (id, i) => `network.tracks.line.markers.${id}.at_m=${500 + 100 * i}`,
    );
    expect((await call(run, { set })).stderr).toBe(
      'warning: --set: network.tracks.line.markers.blok: is added as new; did you mean "block"?\n',
    );
  });

  test("a long table is cut short", async () => {
    const { stdout } = await call(run, { set: ["trains.ic.repeat.count=41"] });
    expect(stdout).toMatch(/\nic-40 .*\nand 1 more train;/);
  });

  test("users' text stays text in the terminal, in JSON and in CSV", async () => {
    const id = "=1\u001b[2J\n\u009b\u202e";
    const { path, read } = folderWith();
    const trains = { [id]: train([0, 1000], { stock: "express" }) };
    const set = [`trains=${JSON.stringify(trains)}`, `name=${JSON.stringify(id)}`];
    const table = await call(run, { set, out: path(), outputs: ["trains"] });
    const object = await call(run, { set, json: true });
    const refusal = await call(run, { set: [`trains.ic.stock=${JSON.stringify(id)}`] });
    for (const text of [table.stdout, object.stdout, refusal.stderr]) {
      expect(text).toContain("=1\\u001b[2J");
      expect(text.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
    }
    expect(object.json.trains[0].id).toBe(id);
    expect(parse(read("trains.csv"))[1][0]).toBe(`'${id}`);
  });
});

describe.each([
  ["run", run, "summary.json", "trains.csv"],
  ["headway", headway, "headway.json", "headway.csv"],
])("a failed %s", (_, command, summary, table) => {
  test("exits with 3, writes what was simulated, and keeps earlier results", async () => {
    const { path, read } = folderWith({ [summary]: "old", [table]: "old" });
    const { exit, json, stderr } = await call(command, { set: DEADLOCK, out: path(), json: true });
    expect([exit, json.status, json.pairs]).toEqual([3, "deadlock", undefined]);
    expect(stderr).toMatch(/deadlock: up waits .* held by down/);
    expect(JSON.parse(read(summary))).toMatchObject(json);
    expect([read(`earlier-1/${summary}`), read(`earlier-1/${table}`)]).toEqual(["old", "old"]);
  });

  test("touches nothing if the input is bad or one file cannot be written", async () => {
    const { path, read, list } = folderWith({ [summary]: "old", [`${table}/f`]: "" });
    const before = list();
    for (const set of [["stock.express.length_m=-1"], []]) {
      const { exit, json } = await call(command, { set, out: path(), json: true });
      expect([exit, json.errors.length, json.warnings]).toEqual([2, 1, []]);
      expect([list(), read(summary)]).toEqual([before, "old"]);
    }
  });
});

test("check gives errors and warnings as objects, and only errors fail it", async () => {
  const set = ["stock.express.brakes=null"];
  expect(await call(check, { set, json: true })).toMatchObject({
    exit: 0,
    json: { errors: [], warnings: [{ file, line: 27, key: "stock.express" }] },
  });
  expect(await call(check, { file: "absent.yaml", json: true })).toMatchObject({
    exit: 2,
    json: { errors: [{ file: "absent.yaml", line: null, key: "" }], warnings: [] },
  });
});

test("headway gives the figure of the example, as the library does", async () => {
  const { json } = await call(headway, { json: true });
  expect(json.pairs).toMatchObject([
    { leader: "ic", follower: "ic", headway_s: expect.closeTo(115.45, 1) },
  ]);
  expect(library.headway(file)).toEqual(json);
});

describe("curves", () => {
  test("gives a row for each speed", async () => {
    const { path, read } = folderWith({ "case.json": BRAKING_CASE });
    const { json } = await call(curves, {
      file: path("case.json"),
      speedsKmh: [36, 72],
      json: true,
      out: path(),
    });
    // v² / 2a, at 10 and 20 m/s, with 0.72 m/s² for the EBD and 0.7 for the SBD.
    expect(json.limits).toMatchObject([
      { speed_kmh: 36, ebd: 69.444, sbd: 71.429 },
      { speed_kmh: 72, ebd: 277.778, sbd: 285.714 },
    ]);
    expect(headerOf(read("curves.csv"))).toBe("speed_kmh,ebd,sbd,ebi,sbi1,sbi2,sbi,w,p,i");
  });

  test("warns of a speed below that of the target", async () => {
    const file = folderWith({ f: BRAKING_CASE }).path("f");
    const set = ["target={type: speed, position_m: 0, speed_kmh: 60}"];
    expect(
      (await call(curves, { file, set, speedsKmh: [30, 90], json: true })).json.warnings,
    ).toMatchObject([
      { key: "target.speed_kmh", message: "a train at 30 km/h need not brake for this target" },
    ]);
  });

  test("refuses a scenario and a wrong key", async () => {
    const { path } = folderWith({ "case.json": BRAKING_CASE });
    const refusal = async (args: Partial<Arguments>) =>
      (await call(curves, { file: path("case.json"), ...args })).stderr;
    expect(await refusal({ file })).toMatch(
      /^[^\n]*is a scenario, but curves takes a braking case[^\n]*\n$/,
    );
    expect(await refusal({ set: ["target.svl=1"] })).toContain(
      '--set: target.svl: unknown key; did you mean "svl_m"?',
    );
  });
});

test("the manual names every key, file and column that the commands give", async () => {
  const { path, read, list } = folderWith();
  const brakingCase = folderWith({ f: BRAKING_CASE }).path("f");
  const results = [
    await call(run, { json: true, set: ["trains.ic.path[1].stop_s=1"], out: path() }),
    await call(run, { json: true, set: DEADLOCK }),
    await call(run, { json: true, set: ["x=1"] }),
    await call(headway, { json: true, out: path() }),
    await call(curves, { json: true, file: brakingCase, out: path() }),
  ];
  const keysIn = (value: unknown): string[] =>
    typeof value === "object" && value !== null
      ? [
          ...(Array.isArray(value) ? [] : Object.keys(value)),
          ...Object.values(value).flatMap(keysIn),
        ]
      : [];
  const columns = list().flatMap((name) =>
    name.endsWith(".csv") ? headerOf(read(name)).split(",") : [],
  );
  const names = new Set([...results.flatMap(({ json }) => keysIn(json)), ...list(), ...columns]);
  const documented = namesIn(page("commands") + page("outputs"));
  expect([...names].filter((name) => !documented.has(name))).toEqual([]);
});
