// The actions that draw, split and join bare tracks.
import { pairs, sort } from "d3-array";
import { refusal } from "../../kernel/faults.js";
import { Groups } from "../../kernel/union-find.js";
import type { Track } from "../../infrastructure/network.js";
import { markersAlong, type PlainLine } from "../../infrastructure/plain-lines.js";
import { TRACKS } from "../../scenario/compile/network.js";
import { checkNewId, freeIdIn } from "../../scenario/edit/layout/draft.js";
import { joinObstacle, joinTracks, meetingOf } from "../../scenario/edit/layout/join.js";
import { twinOf } from "../../scenario/edit/layout/parallel.js";
import { speedNear } from "../../scenario/edit/layout/profiles.js";
import {
  facingAt,
  freeSpot,
  obstacleAt,
  platformsAlong,
  senseOf,
  siteAt,
  spotAt,
  turned,
  stretchAt,
  type Misfit,
} from "../../scenario/edit/layout/sites.js";
import { splitTrack } from "../../scenario/edit/layout/split.js";
import { linesOf, soundSurveyOf, trackAt, type Survey } from "../../scenario/edit/layout/survey.js";
import { addTrack, openEndAt } from "../../scenario/edit/layout/track.js";
import type { Spot } from "./action.js";
import { action, choice, flag, number, speed, spot, text } from "./form.js";
import { DIRECTIONS, newTrackId } from "./parts.js";

/** The limit of a track that turns off at a switch. */
const TURNOUT_KMH = 60;

/** A bare switch moves no marker, so it keeps out of the track between one and its danger point. */
function switchMisfit(survey: Survey): Misfit {
  return (site, room) => {
    const fouled = [site, turned(survey, site)].flatMap(({ line, position }) =>
      markersAlong(line).filter(
        (each) => each.position <= position && position < each.position + each.thing.dangerPoint,
      ),
    );
    if (fouled.length > 0) return `it lies before the danger point of ${fouled[0].thing.name}`;
    return obstacleAt(survey, site, [0, 0], room);
  };
}

export const track = action({
  id: "track",
  label: "Draw",
  hint: "Draws a track from an open end, or from a new switch, to another such place or to nowhere.",
  inputs: {
    id: text("Name"),
    spot: spot("From"),
    end: choice("It ends", [
      ["open", "In an open end"],
      ["buffer", "At a buffer stop"],
      ["place", "At another place"],
    ]),
    to: spot("The place at which it ends"),
    length_m: number("Length (m), or 0 for the distance between its places or else 1000", 0, 2e6),
    towards: choice("From a switch, it leaves towards", DIRECTIONS),
    speed_kmh: speed("Speed"),
    signalled: flag("With markers, detectors and balise groups"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const open = survey.lines.flat().find((line) => line.ahead === "open");
    const wanted = near ?? (open && spotAt({ line: open, position: open.to }));
    const end = wanted && openEndAt(survey, wanted);

    const start = end
      ? { track: end.track, at: end.at }
      : freeSpot(survey, near, "a switch", switchMisfit(survey));
    const limit = speedNear(siteAt(survey, start), 1);
    return {
      id: newTrackId(data, "track"),
      spot: start,
      end: "open" as const,
      to: start,
      length_m: 0,
      towards: "forward" as const,
      speed_kmh: end ? limit : Math.min(limit, TURNOUT_KMH),
      signalled: false,
    };
  },
  edit: (draft, { end, to, length_m, ...values }) =>
    addTrack(draft, {
      ...values,
      end: end === "place" ? to : end,
      length_m: length_m || undefined,
    }),
});

export const split = action({
  id: "split",
  label: "Split",
  hint: "Cuts a track in two at a joint, and leaves the railway as it is.",
  inputs: { spot: spot("At"), id: text("Name of the part beyond") },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const at = freeSpot(survey, near, "a split", (site) => {
      const { track, start, end } = stretchAt(site);
      if (Math.min(site.position - start, end - site.position) < 1)
        return `it is an end of track "${track.name}"`;
      const within = platformsAlong(survey, site.line).find(
        ({ from, to }) => from < site.position && site.position < to,
      );
      return within && `a platform of "${within.platform.station}" lies at ${facingAt(site).at} m`;
    });
    return { spot: at, id: freeIdIn(data, TRACKS, at.track) };
  },
  edit(draft, { spot: at, id }) {
    checkNewId(draft, TRACKS, id);
    return splitTrack(draft, at, id);
  },
});

function endOn(track: Track, atTo: boolean): Spot {
  return { track: track.name, at: atTo ? track.to : track.from };
}

/** The places on either side of each plain joint, and then of the open ends that might meet. */
function joinable(survey: Survey, near: Spot | undefined): (readonly [Spot, Spot])[] {
  const lines = near ? [linesOf(survey, trackAt(survey, near))] : survey.lines;
  const joints = lines.flatMap(([line]) =>
    pairs(
      line.stretches,
      (a, b) => [endOn(a.track, a.forward), endOn(b.track, !b.forward)] as const,
    ),
  );
  const distance = (ends: readonly Spot[]): number =>
    Math.min(
      ...ends.map(({ track, at }) => (track === near?.track ? Math.abs(at - near.at) : 1e9)),
    );
  const openEnds = (some: Survey["lines"]): Spot[] =>
    some
      .flat()
      .flatMap((line) => (line.ahead === "open" ? spotAt({ line, position: line.to }) : []));
  const all = openEnds(survey.lines);
  const meets = (a: Spot, b: Spot): boolean => {
    const [low, high] = [trackAt(survey, a), trackAt(survey, b)];
    const apart = !linesOf(survey, low).includes(linesOf(survey, high)[0]);
    return apart && a.at === b.at && (a.at === low.to) !== (b.at === high.to);
  };
  const gaps = openEnds(lines).flatMap((a) =>
    all.filter((b) => meets(a, b)).map((b) => [a, b] as const),
  );
  return sort([...joints, ...gaps], distance);
}

/** The end of one line and the start of another that nothing connects it with, so that no ring comes of it. */
function unconnectedEnds(survey: Survey, near: Spot | undefined): [Spot, Spot] | undefined {
  const { tracks, links } = survey.network;
  const groups = new Groups();
  tracks.forEach(() => groups.add());
  links.forEach((moves, end) => {
    for (const { into } of moves) groups.join(end >> 1, into >> 1);
  });
  const groupOf = ({ stretches }: PlainLine): number => groups.root(stretches[0].track.index);
  const own = near ? linesOf(survey, trackAt(survey, near)) : survey.lines.flat();
  for (const from of own.filter(({ ahead }) => ahead === "open")) {
    const end = { line: from, position: from.to };
    if (twinOf(survey, end)) continue;
    const into = survey.lines
      .flat()
      .find(
        (line) =>
          line.behind === "open" &&
          groupOf(line) !== groupOf(from) &&
          senseOf(survey, line) === senseOf(survey, from) &&
          !twinOf(survey, { line, position: 0 }),
      );
    if (into) return [spotAt(end), spotAt({ line: into, position: 0 })];
  }
  return undefined;
}

/** So many joints are tried for one whose tracks can be one. */
const MOST_TRIED = 50;

export const join = action({
  id: "join",
  label: "Join",
  hint: "Makes two tracks one, at their joint or at their open ends.",
  inputs: { first: spot("On the first track at"), second: spot("On the second track at") },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const found = joinable(survey, near)
      .slice(0, MOST_TRIED)
      .find(([first, second]) => {
        const meeting = meetingOf(survey, first, second);
        return !meeting.joined || joinObstacle(data, meeting) === undefined;
      });
    if (found) return { first: found[0], second: found[1] };
    const ends = unconnectedEnds(survey, near);
    if (ends) return { first: ends[0], second: ends[1] };
    throw refusal(
      null,
      "There is nothing to join: that takes two like tracks with a plain joint, or two lines with open ends",
    );
  },
  edit: (draft, { first, second }) => joinTracks(draft, first, second),
});
