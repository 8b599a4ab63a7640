import { expect, test } from "vitest";
import { folderWith } from "../../../node/files/folder.js";
import { RARE, STUDY } from "../../../studies/stops/approaches.js";
import { loopStation } from "../../../studies/stops/stations.js";
import { inFull } from "../../../support/in-full.js";
import { namesIn, page } from "../../pages.js";
import { etcsim } from "../../shell.js";

function keysIn(value): string[] {
  if (typeof value !== "object" || value === null) return [];
  const own = Array.isArray(value) ? [] : Object.keys(value);
  return [...own, ...Object.values(value).flatMap(keysIn)];
}

function expectDocumented({ list, read }) {
  const names = list().flatMap((name) => [
    name,
    ...(name.endsWith(".csv")
      ? read(name).split("\n")[0].split(",")
      : name.endsWith(".json")
        ? keysIn(JSON.parse(read(name)))
        : []),
  ]);
  const documented = namesIn(page("stops"));
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
}

// The risk is 10⁻ⁿ at level n. Kdry is 1 − 3 % × the normal score of that: 1.2816 and 5.9978.
test.for([
  { level: 1, shown: /supervised location +0\.(09|10).*plain sampling/, kdry: "0.9616" },
  { level: 9, shown: /supervised location .*e-(9|10) .*importance sampling/, kdry: "0.8201" },
])(
  "stops writes the same bytes from one thread and from two, at level $level",
  async ({ level, shown, kdry }, { skip }) => {
    skip(level === 9 && !inFull("the search for rare overruns on two threads"));
    const [one, two] = [folderWith(), folderWith()];
    const set = ["simulation.step_s=10", `signalling.national_values.m_nvebcl=${level}`];
    const flags = ["stops", RARE, "--at=line.S", "--runs=2500", ...set.map((s) => `--set=${s}`)];
    const table = await etcsim([...flags, "--workers=1", "--out", one.path()]);
    const json = await etcsim([...flags, "--workers=2", "--out", two.path(), "--json"]);

    expect([table.exit, json.exit]).toEqual([0, 0]);
    expect(table.stdout).toMatch(shown);
    expect(table.stdout).toContain(`${kdry} in use`);
    expect(json.stdout).toBe(one.read("stops.json"));
    expect(two.read("samples.csv")).toBe(one.read("samples.csv"));
    expect(one.read("samples.csv").trimEnd().split("\n")).toHaveLength(2501);
    expectDocumented(one);
  },
);

test("remedies shows a bound where no overrun is found, and leaves its cell empty", async () => {
  const folder = folderWith();
  const workers = `--workers=${inFull("remedies on two threads") ? 2 : 1}`;
  const flags = ["--runs=10", "--set=odometry.error=none", workers, "--out", folder.path()];
  const { exit, stdout } = await etcsim(["remedies", STUDY, ...flags]);

  // 1 − 0.025^(1/10) = 0.3085
  expect(exit).toBe(0);
  expect(stdout).toMatch(/release_speed_kmh 20 +10\.0 .* < 0\.3085/);
  expect(folder.read("remedies.csv")).toContain(",,0,0.3085,upper bound");
  expectDocumented(folder);
});

test("stops --all gives the same files whole and from shards, and sets earlier samples aside", async () => {
  const input = folderWith({ "station.json": JSON.stringify(loopStation()) });
  const [whole, parts, merged] = [
    folderWith({ "samples.csv": "earlier" }),
    folderWith(),
    folderWith(),
  ];
  const flags = ["stops", input.path("station.json"), "--all", "--runs=30", "--workers=1"];
  const { exit, stdout } = await etcsim([...flags, "--out", whole.path()]);
  for (const shard of ["1/2", "2/2"])
    await etcsim([...flags, "--shard", shard, "--out", parts.path()]);
  await etcsim(["merge", parts.path(), "--out", merged.path()]);

  expect(exit).toBe(0);
  expect(stdout).toContain("No train meets 1 stop marker: main.west");
  for (const name of ["stops.json", "places.csv"]) expect(merged.read(name)).toBe(whole.read(name));
  expect(whole.read("earlier-1/samples.csv")).toBe("earlier");
  expectDocumented(merged);
});

test("balises writes a scenario in which the gap is met", async () => {
  const { path, read } = folderWith();
  const files = ["--out", path("better.yaml"), "--report", path("report.html")];
  const placed = await etcsim(["balises", STUDY, "--gap-m=55", "--runs=300", ...files, "--json"]);
  const after = await etcsim(["stops", path("better.yaml"), "--all", "--runs=300", "--json"]);

  expect(JSON.parse(placed.stdout).balises).toHaveLength(1);
  expect(JSON.parse(after.stdout).places[0].short_m).toBeLessThan(55);
  expect(read("report.html")).toContain("New group");
  const unreached = await etcsim(["balises", STUDY, "--gap-m=8", "--runs=100", "--json"]);
  const keys = [placed, unreached].flatMap(({ stdout }) => keysIn(JSON.parse(stdout)));
  const documented = namesIn(page("balises") + page("stops"));
  expect(keys.filter((key) => !documented.has(key))).toEqual([]);
});

test("a bad flag leaves earlier results as they were", async () => {
  const { path, list, read } = folderWith({ "stops.json": "earlier" });
  const { exit, stderr } = await etcsim(["stops", STUDY, "--workers=0", "--out", path()]);

  expect([exit, list(), read("stops.json")]).toEqual([2, ["stops.json"], "earlier"]);
  expect(stderr).toContain("--workers");
});

test("confidence prints the paper's nine digits", async () => {
  expect((await etcsim("confidence --gap-m=30 --sigma-m=6.97")).stdout).toContain("0.999991619");
});
