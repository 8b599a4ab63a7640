// Third-party railML and OpenStreetMap files, read where they lie. They are no part of the project.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeEach, expect, test } from "vitest";
import { osmXml } from "../../benchmarks/import-osm.js";
import { importScenario } from "../../src/index.js";
import { entryEnd, faces, headingFrom } from "../../src/infrastructure/network.js";
import { ASSUMED_STOCK } from "../../src/scenario/generate/assumed-stock.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { capacity } from "../../src/studies/capacity/capacity.js";
import { folderWith } from "../node/files/folder.js";

const DATA = fileURLToPath(new URL("../../../shared/data", import.meta.url));

if (!existsSync(DATA)) console.warn(`Skipped the railML and OpenStreetMap samples: no ${DATA}`);
beforeEach(({ skip }) => skip(!existsSync(DATA), `there is no ${DATA}`));

// As counted by element name: tracks, length, switches, crossings, signals, detectors, balises,
// speed changes, open ends and buffer stops.
test.each([
  ["nor/simplest_example.xml", [6, 1630, 1, 1, 4, 4, 5, 8, 2, 1]],
  ["railplot/eidsvoll.railml", [8, 11_744, 11, 0, 14, 32, 0, 0, 3, 2]],
  ["railplot/asker.railml", [17, 21_121, 19, 0, 17, 51, 0, 0, 7, 0]],
  ["railplot/weert.railml", [34, 10_425, 33, 0, 0, 0, 0, 0, 5, 8]],
  ["railplot/twotrack.railml", [2, 1500, 2, 0, 6, 6, 4, 0, 2, 0]],
  ["keepsky/kr.railml", [54, 3350, 12, 0, 19, 12, 0, 0, 4, 0]],
])("%s has its counts", (file, expected) => {
  const { counts, source_counts: its, scenario } = importScenario([join(DATA, "railml", file)]);
  const { network } = scenarioFrom(scenario).setup;
  expect([
    ...[counts.tracks, counts.length_m, counts.switches - its.crossing, its.crossing, its.signal],
    ...[its.trainDetector + its.trackCircuitBorder, its.balise, its.speedChange, its.openEnd],
    network.bufferStops.size,
  ]).toEqual(expected);
});

test("the railML 3 sample has its counts", () => {
  const { counts, source_counts } = importScenario([join(DATA, "railml/v3/testeAngulo.xml")]);
  expect(counts).toMatchObject({ tracks: 3, length_m: 1174.264, switches: 1 });
  expect(source_counts).toMatchObject({ netElement: 3, netRelation: 3, bufferStop: 3 });
});

test.each(["eidsvoll", "asker", "weert"])(
  "%s, equipped, has a stop marker on every way from outside to a switch",
  (name) => {
    const file = join(DATA, `railml/railplot/${name}.railml`);
    const { network } = scenarioFrom(importScenario([file], { equip: true }).scenario).setup;
    const unprotected = network.links.flatMap((links, outer) => {
      for (let end = outer; links.length === 0;) {
        const heading = headingFrom(network, end);
        if (heading.track.markers.some((marker) => faces(marker, heading))) break;
        const [next] = network.links[entryEnd({ ...heading, forward: !heading.forward })];
        if (next.junction) return heading.track.name;
        end = next.into;
      }
      return [];
    });
    expect(unprotected).toEqual([]);
    expect(new Set(network.junctionSections).size).toBe(network.junctions.length);
  },
);

test("Bad Hersfeld has its counts", () => {
  const { counts, source_counts } = importScenario([join(DATA, "osm/bad-hersfeld-rail.osm")]);
  expect(source_counts).toMatchObject({
    node: 395,
    way: 49,
    switch: 23,
    signal: 29,
    buffer_stop: 1,
  });
  // 13 of its switches have no tag.
  expect([Math.round(counts.length_m), counts.switches]).toEqual([34_822, 23 + 13]);
});

test(
  "Erfurt–Halle has its counts and its length, and a capacity study runs on it",
  { timeout: 60_000 },
  () => {
    // The nodes that are nearest to the published places, tagged so that the scenario shows them.
    const pins = [
      {
        id: 3751676568,
        lat: 50.9721127,
        lon: 11.0386237,
        tags: { railway: "balise", ref: "from" },
      },
      { id: 7217974622, lat: 51.4763356, lon: 11.9879014, tags: { railway: "balise", ref: "to" } },
    ];
    const { path } = folderWith({ "pins.osm": osmXml({ nodes: pins, ways: [] }) });
    const result = importScenario([join(DATA, "osm/vde8.2-rail.osm.pbf"), path("pins.osm")], {
      equip: true,
    });
    const metres = (length: number) => expect.closeTo(length, 0);
    expect(result.source_counts).toEqual({
      node: 13_031 + pins.length,
      way: 1823,
      way_m: metres(695_590),
      maxspeed_m: metres(513_472),
      etcs_level_2_m: metres(231_023),
      switch: 908,
      railway_crossing: 21,
      // Both pins were signals.
      signal: 1608 - pins.length,
      buffer_stop: 122,
      balise_group: 27,
      "signal:main": 153,
      "signal:combined": 313,
      "signal:train_protection": 129 + 46,
    });

    const tracks = Object.entries(result.scenario.network.tracks);
    const [from, to] = pins.map(({ tags: { ref } }) => {
      const [track, { balises }] = tracks.find(([, { balises }]) => balises?.[ref])!;
      return { track, at_m: balises[ref].at_m };
    });
    const via = [
      "w366016834",
      "w366020113",
      "w177530232",
      "w179756020",
      "w179786151",
      "w152485123",
    ];
    const scenario = {
      ...result.scenario,
      stock: { express: ASSUMED_STOCK.express },
      trains: { usual: { stock: "express", path: [from, ...via.map((track) => ({ track })), to] } },
    };
    const shortest = { stock: "express", path: [from, to] };
    const { setup } = scenarioFrom({ ...scenario, trains: { ...scenario.trains, shortest } });
    const journeys = setup.services.map(({ pattern }) => pattern);
    const [usualWay, chosenWay] = journeys.map(({ stops }) => stops[0].position);
    // The turnout penalty alone keeps a train on one line.
    expect(chosenWay).toBeCloseTo(usualWay, 3);
    const network = { ...scenario.network, turnout_penalty_m: 0 };
    const [weaving] = scenarioFrom({
      ...scenario,
      network,
      trains: { shortest },
      dispatching: { ways: "shortest" },
    }).setup.services;
    const shortestWay = weaving.pattern.stops[0].position;
    expect(Math.abs(usualWay / 91_860 - 1)).toBeLessThan(0.002);
    // As an independent search on the ways has it.
    expect(shortestWay).toBeCloseTo(91_823.5, 0);

    const markers = setup.network.tracks.flatMap(({ markers }) => markers);
    expect(markers.filter(({ kind }) => kind === "location")).toHaveLength(46);
    const added = journeys[0].path.markers.map(({ thing }) =>
      /\.(block|junction)-/.test(thing.name),
    );
    expect(added.filter(Boolean).length).toBeLessThan(added.length / 4);

    const { baseline, variants } = capacity(scenarioFrom(scenario), { blockM: [1000] });
    expect(variants[0].headway_s).toBeLessThan(baseline.headway_s);
  },
);
