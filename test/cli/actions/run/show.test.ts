// The flags of `run` that choose what its report draws.
import { expect, test } from "vitest";
import { scenario, track, train } from "../../../support/scenarios.js";
import { etcsim, workIn } from "../../shell.js";

const LONG_DAY = JSON.stringify(
  scenario({
    network: { tracks: { line: track(0, 1000) } },
    simulation: { step_s: 10 },
    trains: { "007": train([0, 1000], { repeat: { every_s: 200, count: 190 } }) },
  }),
);

test("a late train of a large run is drawn, the header has the flags, and the results are the same", async () => {
  const { read } = workIn({ "day.json": LONG_DAY });
  const flags = "--show-trains 007-181 --show-from 09:50 --show-to 10:10";
  const run = "run day.json --outputs report,summary";

  expect(await etcsim(`${run} --out asked ${flags}`)).toMatchObject({ exit: 0, stderr: "" });
  await etcsim(`${run} --out plain`);

  expect(read("asked/report.html")).toContain(`<dd>${flags}</dd>`);
  expect(read("asked/report.html")).toContain("Speed of 007-181");
  expect(read("plain/report.html")).not.toContain("Speed of 007-181");
  expect(read("asked/summary.json")).toBe(read("plain/summary.json"));
});

test.each([
  ["--out out --show-trains 007-191", 'no train or entry "007-191"; did you mean "007-'],
  ["--out out --show-from noon", "--show-from takes seconds, or a time as HH:MM"],
  ["--show-to 06:00", "--show-to: says what the report draws, so it needs --out DIR"],
  ["--out out --outputs trains --show-trains 007", "needs report among --outputs"],
])("%s is refused before the run", async (flags, message) => {
  const { list } = workIn({ "day.json": LONG_DAY });

  expect(await etcsim(`run day.json ${flags}`)).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining(message),
  });
  expect(list(".")).toEqual(["day.json"]);
});
