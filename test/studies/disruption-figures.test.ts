import { expect, test } from "vitest";
import { station } from "../support/layouts.js";
import { layerOf, reportedRun, zonesIn } from "../support/reports.js";
import { at, train } from "../support/scenarios.js";

const works = { kind: "closure", tracks: ["main"], from_m: 4200, to_m: 4500, from: 10, to: 200 };

const reported = (disruptions: object) =>
  reportedRun({
    network: station(),
    trains: { t: train([at("west", 0), at("east", 9000)]) },
    disruptions,
  });

test("the graph and the replay show a closure where and while it lasts", () => {
  const { figure, replay } = reported({ works });
  const name = "works: closure";
  const shownAt = (time: number) => zonesIn(replay, time, name);

  expect(layerOf(figure("Time and distance"), "boxes", name).boxes).toMatchObject([
    { x: [4.2, 4.5], y: [10, 200] },
  ]);
  expect(shownAt(100)).toEqual([["main", 4200, 4500]]);
  expect([shownAt(5), shownAt(200)]).toEqual([undefined, undefined]);
});

test("a train that goes round it is drawn on the track that it took", () => {
  const { figure, recorder } = reported({ works });
  const { stretches } = recorder.trains.get("t").service.pattern.path;

  expect(stretches.map(({ track }) => track.name)).toEqual(["west", "loop", "east"]);
  expect(layerOf(figure("Time and distance"), "boxes", "t, on a track beside").boxes).not.toEqual(
    [],
  );
});

test("a breakdown is drawn where its train stops", () => {
  // After 40 s at 0.5 m/s² the front is at 400 m, and it stops from 20 m/s in 364 m more.
  const { figure } = reported({ fault: { kind: "breakdown", train: "t", from: 40, to: 300 } });
  const [{ x, y }] = layerOf(figure("Time and distance"), "boxes", "fault: breakdown").boxes;

  expect([x[1], y]).toEqual([expect.closeTo(0.764, 2), [40, 300]]);
});
