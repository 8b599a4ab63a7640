// Lays a recorded run onto the track plan.
import { extent, greatest, max, min, range, sum } from "d3-array";
import { separationOn } from "../../../analysis/separations.js";
import { usesSeparation } from "../../../infrastructure/separation.js";
import { clamp, clock, JUST_BEYOND, rounded, type Seconds } from "../../../kernel/units.js";
import { legsOf, legStart, type Path } from "../../../infrastructure/path.js";
import type { Track } from "../../../infrastructure/network.js";
import { subdivided, type Network } from "../../../infrastructure/sections.js";
import { cached } from "../../../kernel/cached.js";
import type { Scenario } from "../../../scenario/scenario.js";
import type { Setup } from "../../../simulation/setup.js";
import { ASK_FOR_MORE } from "../asked.js";
import { orNull, type RunResult } from "../run.js";
import { planPath, type PlanPath } from "../../../figures/plan/path.js";
import { planOf, tracksAround } from "../../../figures/plan/plan-of.js";
import type { PlanZone } from "../../../figures/plan/plan.js";
import { thin } from "../../../figures/thinning.js";
import type { RunRecorder } from "./recorder.js";
import type { Hold, Movement, Replay, Road, Subsection, Trouble } from "../../../figures/replay.js";
import type { Occurrence } from "../../../traffic/disruption.js";
import { disruptionName, placesOf, runsAs } from "./disrupted.js";
import type { TrainLog } from "./train-log.js";
import type { Service } from "../../../train/service.js";
import { bookingAt } from "../../../timetable/booking.js";

/** Of a larger network, the plan shows only the surroundings of the drawn trains. */
const MOST_TRACKS = 5000;

/** A movement for each leg of a train's run. */
function movementsOf(log: TrainLog, setup: Setup, indexOf: (leg: Path) => number): Movement[] {
  const { pattern } = log.service;
  return legsOf(pattern.path).map((leg, i) => {
    const { samples = [], authorities = [] } = log.legs.at(i) ?? {};
    const fronts = thin(samples, ({ time }) => time, [
      [({ position }) => position, 2],
      [({ speed }) => speed, 0.1],
    ]);
    return {
      train: bookingAt(log.service, legStart(pattern.path, i)).name,
      length: pattern.stock.length,
      path: indexOf(leg),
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
  drawn: ReadonlySet<Track>,
  { pieces }: Network,
  recorder: RunRecorder,
  end: Seconds,
): Subsection[] {
  return [...drawn].flatMap((track) =>
    pieces[track.index].flatMap(({ section, from, to }) => {
      const states = recorder.subsections
        .get(section)
        ?.filter(({ time }) => time <= end)
        .map(({ time, state }) => [rounded(time), state] as const);
      return states ? { name: section.name, zones: [[track.name, from, to] as const], states } : [];
    }),
  );
}

function roadsOf(
  drawn: ReadonlySet<Track>,
  { levelCrossings }: Network,
  recorder: RunRecorder,
  end: Seconds,
): Road[] {
  return levelCrossings.flatMap(({ id, sites }) =>
    sites.flatMap(({ track, at }) => {
      if (!drawn.has(track)) return [];
      const closures = recorder.closures
        .filter(({ crossing, closed }) => crossing === id && closed <= end)
        .map(({ closed, opened }) => [rounded(closed), orNull(opened)] as const);
      return { name: id, at: [track.name, at, at] as const, closures };
    }),
  );
}

function troublesOf(
  drawn: ReadonlySet<Track>,
  network: Network,
  recorder: RunRecorder,
  disruptions: readonly Occurrence[],
  start: Seconds,
): Trouble[] {
  return disruptions.flatMap(({ effect, from, to }) => {
    const zones = [...placesOf(effect, network)].flatMap(([track, extents]) =>
      drawn.has(track) ? extents.map(({ from, to }): PlanZone => [track.name, from, to]) : [],
    );
    const trains = [...recorder.trains.values()]
      .filter((log) => effect.kind === "breakdown" && runsAs(log, effect.train))
      .flatMap(({ service }) => service.bookings.map(({ name }) => name));
    if (zones.length + trains.length === 0 || to <= from) return [];
    const spell = { from: rounded(Math.max(from, start)), to: to < Infinity ? rounded(to) : null };
    return { name: disruptionName(effect), zones, trains, ...spell };
  });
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

/**
 * Undefined if no drawn train has run. The replay opens where the run failed, or else at `held`,
 * a moment at which the train of the finding waited.
 */
export function replayOf(
  { setup, spec, infrastructure }: Scenario,
  { standstills }: RunResult,
  recorder: RunRecorder,
  disruptions: readonly Occurrence[] = [],
  held?: Seconds,
): Replay | undefined {
  const { network, services, times } = setup;
  const tracksOf = ({ pattern }: Service): Track[] =>
    pattern.path.stretches.map(({ track }) => track);
  const used = [...recorder.trains.values()].flatMap(({ service }) => tracksOf(service));
  const whole = recorder.trains.size === services.length && network.tracks.length <= MOST_TRACKS;
  const drawn = whole ? new Set(network.tracks) : tracksAround(network, used);
  const paths: PlanPath[] = [];
  const indices = new Map<Path, number>();
  const indexOf = (leg: Path): number => cached(indices, leg, () => paths.push(planPath(leg)) - 1);
  /** The last movement of each train that never left. */
  const unfinished = new Set<Movement>();
  const movements = [...recorder.trains.values()].flatMap((log) => {
    const byLeg = movementsOf(log, setup, indexOf);
    const current = log.legs.length > 0 ? byLeg.at(log.legs.length - 1) : undefined;
    if (current && !log.left) unfinished.add(current);
    return byLeg;
  });
  const [from, last] = extent(movements.flatMap(({ fronts }) => fronts.map(([time]) => time)));
  if (from === undefined) return undefined;
  const failedAt = max(unfinished, ({ fronts }) => fronts.at(-1)?.[0]);
  const to = failedAt === last ? last : last + times.routeRelease + JUST_BEYOND;
  const standing = new Set(standstills.map(({ train }) => train));
  const stuck = new Set(
    services.flatMap(({ bookings }) =>
      bookings.some(({ name }) => standing.has(name)) ? bookings.map(({ name }) => name) : [],
    ),
  );
  const unrecorded = services.filter(
    (service) =>
      !recorder.trains.has(service.name) && tracksOf(service).some((track) => drawn.has(track)),
  );
  const cut = min(unrecorded, ({ depart }) => depart);
  const caption = [
    cut === undefined
      ? []
      : `Thinned: ${cut > from ? `from ${clock(cut)} on, ` : ""}trains that are not drawn may use track that looks free. ${ASK_FOR_MORE}`,
    "A train is drawn to the left of its track. Sections that touch have different shades.",
  ];
  const { window = { from, to } } = recorder;
  const sections = usesSeparation(setup, "hybrid") ? subdivided(network) : network;
  const [start, end] = [window.from, window.to].map((time) => clamp(time, from, to));
  return {
    plan: planOf(spec.network, infrastructure, drawn),
    caption: caption.flat().join(" "),
    from,
    to,
    opening:
      failedAt ??
      (held !== undefined && held >= start && held <= end ? held : busiest(movements, start, end)),
    paths,
    movements: movements.map((each) =>
      unfinished.has(each) && stuck.has(each.train) ? standingUntil(to, each) : each,
    ),
    roads: roadsOf(drawn, network, recorder, to),
    subsections: subsectionsOf(drawn, sections, recorder, to),
    disruptions: troublesOf(drawn, network, recorder, disruptions, from - 1),
  };
}
