// Lays a recorded run onto the track plans along its drawn paths.
import { extent, greatest, max, min, range, sum } from "d3-array";
import { separationOn } from "../../../analysis/separations.js";
import { usesSeparation } from "../../../infrastructure/separation.js";
import { clock, JUST_BEYOND, rounded, type Metres, type Seconds } from "../../../kernel/units.js";
import { legsOf, legStart, positionOn, type Path } from "../../../infrastructure/path.js";
import { lengthOf, type Track } from "../../../infrastructure/network.js";
import { subdivided, type Network, type Piece } from "../../../infrastructure/sections.js";
import type { Scenario } from "../../../scenario/scenario.js";
import type { Setup } from "../../../simulation/setup.js";
import { orNull, type RunResult } from "../run.js";
import { stationLayer, type BaseLine } from "../../../figures/base-line.js";
import { COLOUR, type Figure, type Layer, type Point } from "../../../figures/figure.js";
import { thin } from "../../../figures/thinning.js";
import { SHOWN_ENOUGH, type DrawnWay, type RunRecorder } from "./recorder.js";
import {
  slice,
  type Hold,
  type Movement,
  type Node,
  type Replay,
  type Road,
  type Subsection,
  type Trouble,
} from "../../../figures/replay.js";
import { trackPlan } from "../../../figures/track-plan.js";
import type { Occurrence } from "../../../traffic/disruption.js";
import { disruptionName, placesOf, runsAs } from "./disrupted.js";
import type { TrainLog } from "./train-log.js";
import { bookingAt } from "../../../timetable/booking.js";

/** The nodes of each track, in rising chainage. */
type Diagram = ReadonlyMap<Track, readonly Node[]>;

const ROW_PIXELS = 56;
const MOST_PIXELS = 620;
/** How far a tick reaches to each side of its track, as a share of a row. */
const TICK = 0.1;
const PLATFORM = [0.14, 0.24];

function wayOn(diagram: Diagram, { stretches }: Path): Node[][] {
  return stretches.flatMap((stretch) => {
    const nodes = diagram
      .get(stretch.track)
      ?.map(([at, x, row]): Node => [rounded(positionOn(stretch, at)), x, row]);
    return nodes ? [stretch.forward ? nodes : nodes.reverse()] : [];
  });
}

/** A movement for each leg of a train's run. A leg that is off the track plan has none. */
function movementsOf(
  log: TrainLog,
  setup: Setup,
  wayOf: (leg: Path) => number | undefined,
): (Movement | undefined)[] {
  const { pattern } = log.service;
  return legsOf(pattern.path).map((leg, i) => {
    const way = wayOf(leg);
    if (way === undefined) return undefined;
    const { samples = [], authorities = [] } = log.legs.at(i) ?? {};
    const fronts = thin(samples, ({ time }) => time, [
      [({ position }) => position, 2],
      [({ speed }) => speed, 0.1],
    ]);
    return {
      train: bookingAt(log.service, legStart(pattern.path, i)).name,
      length: pattern.stock.length,
      way,
      fronts: fronts.map(
        ({ time, position, speed }) =>
          [rounded(time), rounded(position, 1), rounded(speed, 2)] as const,
      ),
      // A movement authority that reaches over an open end has no end on the track plan.
      authorities: authorities.map(
        ([end, time]) =>
          [rounded(time), rounded(end >= leg.to && leg.ending === "open" ? end + 1 : end)] as const,
      ),
      holds: log.rows
        .filter(({ passage }) => passage.to >= leg.from && passage.from <= leg.to)
        .map(({ passage: { from, to, piece }, locked, entered, cleared, released }): Hold => [
          rounded(from, 1),
          rounded(to, 1),
          orNull(locked),
          // A VSS shows the state that the RBC gives it, and not where the train is.
          separationOn(setup, piece) === "hybrid" ? null : orNull(entered),
          orNull(cleared),
          orNull(released),
        ]),
    };
  });
}

function subsectionsOf(
  diagram: Diagram,
  { pieces }: Network,
  recorder: RunRecorder,
  end: Seconds,
): Subsection[] {
  return [...diagram].flatMap(([track, nodes]) =>
    pieces[track.index].flatMap(({ section, from, to }) => {
      const states = recorder.subsections
        .get(section)
        ?.filter(({ time }) => time <= end)
        .map(({ time, state }) => [rounded(time), state] as const);
      return states ? { name: section.name, lines: slice([nodes], from, to), states } : [];
    }),
  );
}

function roadsOf(
  diagram: Diagram,
  { levelCrossings }: Network,
  recorder: RunRecorder,
  end: Seconds,
): Road[] {
  return levelCrossings.flatMap(({ id, sites }) =>
    sites.flatMap(({ track, at }) => {
      const nodes = diagram.get(track);
      if (!nodes) return [];
      const closures = recorder.closures
        .filter(({ crossing, closed }) => crossing === id && closed <= end)
        .map(({ closed, opened }) => [rounded(closed), orNull(opened)] as const);
      return slice([nodes], at, at).map(([point]) => ({ name: id, at: point, closures }));
    }),
  );
}

function troublesOf(
  diagram: Diagram,
  network: Network,
  recorder: RunRecorder,
  disruptions: readonly Occurrence[],
  start: Seconds,
): Trouble[] {
  return disruptions.flatMap(({ effect, from, to }) => {
    const lines = [...placesOf(effect, network)].flatMap(([track, extents]) => {
      const nodes = diagram.get(track);
      return nodes ? extents.flatMap((extent) => slice([nodes], extent.from, extent.to)) : [];
    });
    const trains = [...recorder.trains.values()]
      .filter((log) => effect.kind === "breakdown" && runsAs(log, effect.train))
      .flatMap(({ service }) => service.bookings.map(({ name }) => name));
    if (lines.length + trains.length === 0 || to <= from) return [];
    const spell = { from: rounded(Math.max(from, start)), to: to < Infinity ? rounded(to) : null };
    return { name: disruptionName(effect), lines, trains, ...spell };
  });
}

function bordersOf(diagram: Diagram, { pieces }: Network, setup: Setup): Layer {
  const isBorder = (piece: Piece): boolean =>
    separationOn(setup, piece) === "hybrid" ||
    setup.network.pieces[piece.track.index].some(
      ({ from }) => Math.abs(from - piece.from) < JUST_BEYOND,
    );
  const lines = [...diagram].flatMap(([track, nodes]) =>
    pieces[track.index]
      .slice(1)
      .filter(isBorder)
      .flatMap(({ from }) =>
        slice([nodes], from, from).map(([[x, row]]): Point[] => [
          [x, row - TICK],
          [x, row + TICK],
        ]),
      ),
  );
  return {
    kind: "lines",
    name: "Border of a section",
    pen: { colour: "#444444", width: 1 },
    lines,
  };
}

function backdropOf(
  { infrastructure }: Scenario,
  { name, base }: DrawnWay,
  diagram: Diagram,
  caption: string,
): Figure {
  const platforms = [...infrastructure.stations.values()].flatMap((station) => [
    ...station.values(),
  ]);
  const stations = new Map<string, number>();
  const boxes = platforms.flatMap(({ station, name, track, from, to }) => {
    const nodes = diagram.get(track);
    if (!nodes) return [];
    const [[start], [middle], [end]] = [from, (from + to) / 2, to].map(
      (at) => slice([nodes], at, at)[0],
    );
    if (!stations.has(station)) stations.set(station, middle[0]);
    const y = [middle[1] - PLATFORM[0], middle[1] - PLATFORM[1]] as const;
    return { x: [start[0], end[0]] as const, y, tip: `${station} ${name}` };
  });
  const [low = 0, high = 0] = extent([...diagram.values()].flat(), ([, , row]) => row);
  return {
    title: `Track along the way of ${name}`,
    caption,
    height: Math.min(ROW_PIXELS * (high - low + 1.4), MOST_PIXELS),
    x: base.axis,
    y: { label: "", unit: "", names: [], domain: [low - 0.6, high + 0.8] },
    layers: [
      stationLayer([...stations].map(([station, km]) => [km, station])),
      ...[...diagram].map(([track, nodes]): Layer => ({
        kind: "lines",
        name: `Track ${track.name}`,
        legend: "Free",
        pen: { colour: COLOUR.grey },
        lines: [nodes.map(([, x, row]) => [x, row])],
      })),
      {
        kind: "boxes",
        legend: boxes.length > 0 ? "Platform" : undefined,
        pen: { colour: COLOUR.grey, opacity: 0.4 },
        boxes,
      },
    ],
  };
}

/** The moment at which the most trains are under way. */
function busiest(movements: readonly Movement[], from: Seconds, to: Seconds): Seconds {
  const moments = range(1, 40).map((n) => Math.round(from + ((to - from) * n) / 40));
  const trainsAt = (time: Seconds): number =>
    sum(movements, ({ fronts }) =>
      Number(fronts.length > 0 && fronts[0][0] <= time && time <= fronts[fronts.length - 1][0]),
    );
  const most = trainsAt(greatest(moments, trainsAt) ?? from);
  const best = moments.filter((time) => trainsAt(time) === most);
  return best[Math.floor(best.length / 2)];
}

/** A stuck train's last sample is that of its stopping, but it stays in the picture to the end. */
function standingUntil(end: Seconds, movement: Movement): Movement {
  const [time, position] = movement.fronts[movement.fronts.length - 1];
  return time < end ? { ...movement, fronts: [...movement.fronts, [end, position, 0]] } : movement;
}

function replayOf(
  scenario: Scenario,
  { standstills }: RunResult,
  recorder: RunRecorder,
  way: DrawnWay,
  diagram: Diagram,
  disruptions: readonly Occurrence[],
): Replay[] {
  const { setup } = scenario;
  const { network, services, times } = setup;
  const ways: Node[][][] = [];
  const indices = new Map<Path, number | undefined>();
  const wayOf = (leg: Path): number | undefined => {
    if (!indices.has(leg)) {
      const pieces = wayOn(diagram, leg);
      indices.set(leg, pieces.length > 0 ? ways.push(pieces) - 1 : undefined);
    }
    return indices.get(leg);
  };
  /** The last movement of each train that never left. */
  const unfinished = new Set<Movement>();
  const movements = [...recorder.trains.values()].flatMap((log) => {
    const byLeg = movementsOf(log, setup, wayOf);
    const current = byLeg[log.legs.length - 1];
    if (current && !log.left) unfinished.add(current);
    return byLeg.filter((movement) => movement !== undefined);
  });
  const [from, last] = extent(movements.flatMap(({ fronts }) => fronts.map(([time]) => time)));
  if (from === undefined) return [];
  const failedAt = max(unfinished, ({ fronts }) => fronts.at(-1)?.[0]);
  const to = failedAt === last ? last : last + times.routeRelease + JUST_BEYOND;
  const standing = new Set(standstills.map(({ train }) => train));
  const stuck = new Set(
    services.flatMap(({ bookings }) =>
      bookings.some(({ name }) => standing.has(name)) ? bookings.map(({ name }) => name) : [],
    ),
  );
  const unrecorded = services.filter(
    ({ name, pattern }) =>
      !recorder.trains.has(name) && pattern.path.stretches.some(({ track }) => diagram.has(track)),
  );
  const cut = min(unrecorded, ({ depart }) => depart);
  const caption = [
    cut === undefined
      ? []
      : `Thinned: from ${clock(cut)} on, trains that are not drawn may use track that looks free.`,
    "Distance is to scale; the rows are laid out from the switches. A train is drawn just above its track.",
  ];
  const sections = usesSeparation(setup, "hybrid") ? subdivided(network) : network;
  return [
    {
      backdrop: backdropOf(scenario, way, diagram, caption.flat().join(" ")),
      borders: bordersOf(diagram, sections, setup),
      from,
      to,
      opening: failedAt ?? busiest(movements, from, Math.max(Math.min(cut ?? to, to), from)),
      ways,
      movements: movements.map((each) =>
        unfinished.has(each) && stuck.has(each.train) ? standingUntil(to, each) : each,
      ),
      roads: roadsOf(diagram, network, recorder, to),
      subsections: subsectionsOf(diagram, sections, recorder, to),
      disruptions: troublesOf(diagram, network, recorder, disruptions, from - 1),
    },
  ];
}

function shownShare({ path }: BaseLine, diagram: Diagram): number {
  const length = (shown: boolean): Metres =>
    sum(path.stretches, ({ track }) => (!shown || diagram.has(track) ? lengthOf(track) : 0));
  return length(true) / length(false);
}

/**
 * A replay for each path that no earlier one shows. If the run failed there, it opens at that
 * moment.
 */
export function replaysOf(
  scenario: Scenario,
  result: RunResult,
  recorder: RunRecorder,
  disruptions: readonly Occurrence[] = [],
): Replay[] {
  const tracksOf = (things: Iterable<{ track: Track }>): Track[] =>
    [...things].map(({ track }) => track);
  const used = new Set(
    [...recorder.trains.values()].flatMap(({ service }) =>
      tracksOf(service.pattern.path.stretches),
    ),
  );
  const platforms = new Set(
    [...scenario.infrastructure.stations.values()].flatMap((station) => tracksOf(station.values())),
  );
  const diagrams: Diagram[] = [];
  return recorder.waysToShow.flatMap((way) => {
    const { base } = way;
    if (diagrams.some((diagram) => shownShare(base, diagram) >= SHOWN_ENOUGH)) return [];
    const diagram = new Map(
      [...trackPlan(scenario.setup.network, base, used, platforms)].map(([track, bends]) => [
        track,
        bends.map(([at, position, row]): Node => [at, base.km(position), row]),
      ]),
    );
    diagrams.push(diagram);
    return replayOf(scenario, result, recorder, way, diagram, disruptions);
  });
}
