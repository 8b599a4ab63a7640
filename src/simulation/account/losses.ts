// Each loss of time of one service, with its cause: at its stops, and in its spells on the line.
import { sum } from "d3-array";
import { placeName } from "../../infrastructure/path.js";
import { clamp, type Metres, type Seconds } from "../../kernel/units.js";
import { aimsOn, bookingOn } from "../../timetable/booking.js";
import type { StageTimes } from "../../train/lone-times.js";
import type { Service } from "../../train/service.js";
import type { Loss, LossCause } from "../outcome.js";
import { affects, type Setup } from "../setup.js";
import type { HoldUps } from "./hold-ups.js";
import type { Spell } from "./spells.js";
import type { ShortestRun } from "../../train/shortest-run.js";

/** Times are given to a millisecond. */
const LEAST: Seconds = 1e-3;

/** A train keeps to a planned run no more closely than this, so less is no loss. */
const LEAST_OFF_PLAN: Seconds = 0.1;

/** A level crossing can hold an authority back from this far before it. */
const CROSSING_REACH: Metres = 5000;

/** How a stage began and ended on the day. */
export interface StageRecord {
  ready: Seconds;
  awaited: string | undefined;
  arrival: Seconds | undefined;
}

export interface LossEvidence {
  /** As the timetable has it, and with its drawn delays. */
  readonly booked: Service;
  readonly real: Service;
  readonly stages: readonly StageRecord[];
  readonly spells: readonly Spell[];
  readonly holdUps: HoldUps;
  readonly setup: Setup;
  readonly shortest: () => ShortestRun;
  readonly lone: readonly StageTimes[] | undefined;
}

/** What puts off the start of a stage, each cause for as long as it outlasts those before it. */
function lossesBefore({ booked, real, stages }: LossEvidence, stage: number): Loss[] {
  const { ready, awaited } = stages[stage];
  const { places, stops } = real.pattern;
  const stop = stage > 0 ? stops[stage - 1] : undefined;
  const { name: place, position } = places[stop?.place ?? 0];
  const losses: Loss[] = [];
  let from = booked.depart;
  const until = (to: Seconds, cause: LossCause, by = ""): void => {
    if (to < from + LEAST) return;
    losses.push({ stage, from, to, position, lost: to - from, cause, by, place });
    from = to;
  };
  if (!stop) until(real.depart, "entry");
  else {
    const drawn = real.times[stage - 1];
    const due = booked.pattern === real.pattern ? booked.times[stage - 1] : drawn;
    const arrival = stages[stage - 1].arrival ?? NaN;
    const formed = bookingOn(booked, stage).firstStage === stage;
    from = Math.max(formed ? -Infinity : arrival + due.dwell, due.earliestDeparture);
    until(drawn.earliestDeparture, "entry");
    if (formed) until(arrival + due.dwell, "turn", bookingOn(booked, stage - 1).name);
    until(arrival + drawn.dwell, "dwell");
  }
  until(ready, awaited === undefined ? "intervention" : "connection", awaited);
  return losses;
}

type Blame = Pick<Loss, "cause" | "by" | "place" | "from">;

/** Who or what a spell is due to, each from the moment at which it took over. */
function blamesFor(evidence: LossEvidence, spell: Spell, before: Loss | undefined): Blame[] {
  const { real, holdUps, setup, stages } = evidence;
  const { trouble, block, position, from, to } = spell;
  const { pattern } = real;
  const blame = (cause: LossCause, by: string, since = from): Blame[] => [
    { cause, by, place: placeName(pattern.path, position), from: since },
  ];
  if (trouble === "intervention") return blame("intervention", "");
  const holders = trouble === "authority" ? holdUps.behind(block, from, to) : [];
  const trains = (since: Seconds, until: Seconds): Blame[] =>
    holders
      .filter(
        (each, i) =>
          (i === 0 || each.since < until) && (holders.at(i + 1)?.since ?? Infinity) > since,
      )
      .map((each, i) => ({
        cause: "train",
        by: each.by,
        place: each.section,
        from: i === 0 ? since : each.since,
      }));
  // An outage costs nothing while the route cannot be set anyway.
  const last = holders.at(-1);
  const routeFree = Math.max(from, last?.block === undefined ? from : last.until);
  const outage = setup.radioFaults.outages.find(
    (each) => each.from < to && each.to > routeFree && routeFree < to && affects(each, real),
  );
  if (outage) {
    const begins = last ? Math.max(outage.from, routeFree) : from;
    const heldAfter = last && last.until > outage.to && outage.to < to;
    return [
      ...(begins > from ? trains(from, begins) : []),
      ...blame("disruption", outage.name, begins),
      ...(heldAfter ? trains(outage.to, to) : []),
    ];
  }
  if (last) return trains(from, to);
  // The route of a train that was held is set as it gets under way, and may be a moment late.
  const follows =
    before && (before.to >= from - LEAST || from <= stages[spell.stage].ready + LEAST);
  if (follows && before.cause !== "entry" && before.cause !== "dwell")
    return [{ cause: before.cause, by: before.by, place: before.place, from }];
  const crossing = pattern.crossings.find(
    (each) => each.position > position && each.position < position + CROSSING_REACH,
  );
  if (crossing && trouble === "authority")
    return blame("disruption", `crossing ${crossing.crossing.id}`);
  const unsteady = !setup.times.radio.fixed || setup.radioFaults.loss > 0;
  return blame(
    "disruption",
    trouble === "contact" || (unsteady && pattern.channels.has("radio"))
      ? "radio"
      : "route setting",
  );
}

/**
 * The time lost in each spell of a stage. Spells are measured against a run without luck, so for a
 * train that runs flat out they are scaled to the exact loss against its own run alone.
 */
function lostIn(
  evidence: LossEvidence,
  spells: readonly Spell[],
  stage: number,
  owed: { time: Seconds },
): Seconds[] {
  const { booked, stages, lone } = evidence;
  const [own, alone] = [stages[stage], lone?.at(stage)];
  const paced = aimsOn(bookingOn(booked, stage), stage).length > 0;
  if (paced || own.arrival === undefined || alone?.arrival === undefined)
    return spells.map(({ lost }) => (lost < LEAST_OFF_PLAN ? 0 : lost));
  // An intervention that the train would have had alone too is part of its running time.
  const braked = sum(spells, ({ trouble, lost }) => (trouble === "intervention" ? lost : 0));
  const usual =
    braked > 0 && alone.interventions > 0
      ? alone.arrival - alone.ready - evidence.shortest().timeOn(stage)
      : 0;
  const extra = clamp(1 - usual / braked, 0, 1) || 0;
  const weights = spells.map(
    ({ trouble, lost }) => (trouble === "intervention" ? extra : 1) * lost + LEAST ** 2,
  );
  const measured = sum(weights);
  const total = owed.time + own.arrival - own.ready - (alone.arrival - alone.ready);
  const shared = measured > 0 && total >= LEAST;
  owed.time = shared ? 0 : total;
  return weights.map((weight) => (shared ? (weight * total) / measured : 0));
}

/** The losses of the stages from `first` up to, but not including, `end`, in order of time. */
export function lossesOf(evidence: LossEvidence, first: number, end: number): Loss[] {
  const losses: Loss[] = [];
  /** What stages without a spell have taken more or less than alone, as a stop at another place makes them. */
  const owed = { time: 0 };
  const onLine: number[] = [];
  for (let stage = first; stage < Math.min(end, evidence.stages.length); stage++) {
    losses.push(...lossesBefore(evidence, stage));
    const spells = evidence.spells.filter((spell) => spell.stage === stage);
    lostIn(evidence, spells, stage, owed).forEach((lost, i) => {
      if (lost < LEAST) return;
      const { position, from } = spells[i];
      const spell = { ...spells[i], to: Math.max(spells[i].to, from + lost) };
      const before = losses.findLast((loss) => loss.stage === stage);
      blamesFor(evidence, spell, before).forEach((blame, n, all) => {
        const to = all.at(n + 1)?.from ?? spell.to;
        const share = (lost * (to - blame.from)) / (spell.to - from);
        if (share >= LEAST)
          onLine.push(losses.push({ stage, ...blame, to, position, lost: share }) - 1);
      });
    });
  }
  for (const index of onLine.reverse()) {
    const lost = Math.max(losses[index].lost + owed.time, 0);
    owed.time -= lost - losses[index].lost;
    losses[index] = { ...losses[index], lost };
  }
  return losses.filter(({ lost }) => lost >= LEAST);
}
