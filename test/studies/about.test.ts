// What reports say of a scenario and of its warnings.
import { describe, expect, test } from "vitest";
import { descriptionOf } from "../../src/import/provenance.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { aboutScenario, warningList } from "../../src/studies/about.js";

const summaries = (html: string): string[] =>
  [...html.matchAll(/<summary>(.*?)<\/summary>/g)].map(([, text]) => text.replace(/<.*?>/g, ""));

function about(description?: string): string {
  const tracks = { a: { from_m: 500, to_m: 3000, speed_kmh: 80 }, b: { to_m: 700, speed_kmh: 80 } };
  return aboutScenario(scenarioFrom({ format: "etcsim/1", description, network: { tracks } })).text;
}

describe("the block about a scenario", () => {
  test("gives its size", () => {
    // 2,500 m and 700 m.
    expect(about()).toContain("2 tracks of 3.2 km in all, 0 stations, 0 trains.");
  });

  test("names an import's source, and folds its other lists", () => {
    const lists = { "Imported from": ["a.osm (osm)"], Assumed: ["level", "</ul>"], Skipped: ["x"] };
    const html = about(descriptionOf("My own words.", lists, String));

    expect(html).toContain("Imported from a.osm (osm).");
    expect(html).toContain("<p>My own words.</p>");
    expect(summaries(html)).toEqual(["Assumed (2)", "Skipped (1)"]);
    expect(html).toContain("<li>&lt;/ul&gt;</li>");
  });

  test("folds a long text", () => {
    expect(summaries(about("word ".repeat(100)))).toEqual(["Description"]);
  });
});

describe("the list of warnings", () => {
  test("folds those of a kind under the first, and loses none", () => {
    const warnings = Array.from({ length: 90 }, (_, n) => [
      `${n % 2 ? "freight" : `IC#${n}`} stopped ${n}.5 m short of ${n % 3 ? "halt" : "Bad Hersfeld"}`,
      `R#${n} had an overhang of ${n} m at B`,
    ]).flat();
    const html = warningList(warnings).text;

    expect(html).toContain("180 warnings");
    expect(summaries(html)).toEqual(warnings.slice(0, 2).map((w) => `${w} and 89 more like it`));
    for (const warning of warnings) expect(html).toContain(`>${warning}`);
  });

  test("folds many kinds together", () => {
    const warnings = ["one", "two", "three", "four", "five"].map((word) => `T has ${word} faults`);
    const html = warningList(warnings).text;

    expect(summaries(html)).toEqual(["2 more warnings, of 2 other kinds"]);
    for (const warning of warnings) expect(html).toContain(warning);
  });

  test("is empty without any", () => {
    expect(warningList([]).text).toBe("");
  });
});
