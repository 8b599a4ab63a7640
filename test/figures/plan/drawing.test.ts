import { expect, test } from "vitest";
import { Camera } from "../../../src/figures/plan/camera.js";
import { drawTracks } from "../../../src/figures/plan/draw-tracks.js";
import { planOf } from "../../../src/figures/plan/plan-of.js";
import { faultMarks } from "../../../src/figures/plan/places.js";
import { Sheet } from "../../../src/figures/plan/projection.js";
import { Scene } from "../../../src/figures/plan/scene.js";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import { drawableNetwork } from "../../../src/scenario/drawable.js";
import { etcsim } from "../../cli/shell.js";
import { folderWith } from "../../node/files/folder.js";
import { station } from "../../support/layouts.js";
import { near } from "../../support/runs.js";
import { at, scenario, train } from "../../support/scenarios.js";

function cameraOn(data, style = "schematic") {
  const { spec, infrastructure } = drawableNetwork(data);
  const camera = new Camera(new Sheet(planOf(spec, infrastructure), style));
  camera.size = [900, 300];
  return camera;
}

function sceneOf(camera: Camera) {
  const scene = new Scene(camera.projection);
  drawTracks(scene);
  return scene;
}

const LINE = readScenario("runs/breclav-vranovice-blocks.yaml").data;

test("the whole plan names the stations, and a zoom adds marker ids and balise groups", () => {
  const camera = cameraOn(LINE);
  const shown = () => {
    const scene = sceneOf(camera);
    const groups = scene.targets.filter(
      ({ track, tip }) => track === "podivin-2" && tip.startsWith("Balise"),
    );
    return [scene.labels().map(({ text }) => text), groups.length] as const;
  };

  expect(shown()).toEqual([expect.arrayContaining(["Břeclav", "Podivín", "Vranovice"]), 0]);
  camera.lookAt([["podivin-2", 93_760, 94_660]], true);
  // One every 150 m of 900 m.
  expect(shown()).toEqual([expect.arrayContaining(["Podivín", "podivin-4", "exit"]), 5]);
});

test.each(["schematic", "scale", "map"])(
  "in the style %s, a pixel gives back its chainage",
  (style) => {
    const network = station();
    const loop = { ...network.tracks.loop, xy: "4000,0 4100,90 4600,90 4700,0" };
    const { projection } = cameraOn(
      { network: { ...network, tracks: { ...network.tracks, loop } } },
      style,
    );
    const track = projection.sheet.tracks.get("loop");

    for (const chainage of [4000, 4020, 4333, 4700]) {
      const [x, y] = projection.poseOf(track, chainage);
      expect(projection.nearest(track, [x, y])).toEqual({
        at: near(chainage, 1e-6),
        away: near(0, 1e-6),
      });
    }
  },
);

test("a zoom keeps the place under the pointer", () => {
  const camera = cameraOn(LINE);
  const [before] = camera.projection.pointOf([300, 150]);

  camera.zoomBy(4, [300, 150]);

  expect(camera.projection.pointOf([300, 150])[0]).toEqual(near(before, 1e-9));
});

async function checked(text: string) {
  const { path, read } = folderWith({ "a.yaml": text });
  const { exit } = await etcsim(["check", path("a.yaml"), "--out", path("out")]);
  const page = read("out/report.html");
  return {
    exit,
    page,
    ...JSON.parse(/data-widget="plan"><script[^>]*>(.*?)<\/script>/.exec(page)[1]),
  };
}

test("check --out draws a broken scenario, with each fault at its place", async () => {
  const data = structuredClone(
    scenario({ network: station(), trains: { t: train([at("west", -5), at("east", 9000)]) } }),
  );
  data.network.tracks.west.markers.entry.at_m = 4400;
  data.network.tracks.east.speed_kmh = "fast";

  const { exit, plan, faults } = await checked(JSON.stringify(data));

  expect([exit, plan.tracks.length]).toEqual([2, 4]);
  expect(faults.map(({ thing }) => [thing.name, thing.zones[0]]).sort()).toEqual([
    ["Marker entry on west", ["west", 4000, 4000]],
    ["Track east", ["east", 4700, 9000]],
    ["Train t", ["west", -5, -5]],
  ]);
});

test("check --out draws what stands around a syntax error", async () => {
  const { exit, page, plan } = await checked(
    "network:\n  tracks:\n    a: {to_m: 900, speed_kmh: 80}\n    b: {to_m: [900}\n",
  );

  expect([exit, plan.tracks.map(({ name }) => name).sort()]).toEqual([2, ["a", "b"]]);
  expect(page).toContain("cannot be read as YAML");
});

test("faults at one place share a pin", () => {
  const fault = (at_m) => ({
    severity: "warning",
    key: "k",
    message: "m",
    thing: { key: [], name: "", zones: [["line", at_m, at_m]] },
  });

  const marks = faultMarks([fault(100), fault(900), fault(100)]);

  expect(marks.flatMap(({ label }) => label ?? [])).toEqual(["2", "1+"]);
});
