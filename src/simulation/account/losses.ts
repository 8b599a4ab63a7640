// Each loss of time of one service, with its cause: at its stops, and in its spells on the line.
import { placeName } from "../../infrastructure/path.js";
import { clamp, type Metres, type Seconds } from "../../kernel/units.js";
import { aimsOn, bookingOn } from "../../timetable/booking.js";
import { leftAt } from "../../timetable/calling-pattern.js";
import type { StageTimes } from "../../train/lone-times.js";
import type { Service } from "../../train/service.js";
import type { Loss, LossCause } from "../outcome.js";
import { affects, type Setup } from "../setup.js";
import type { HoldUp, HoldUps } from "./hold-ups.js";
import type { Spell } from "./spells.js";
import type { ShortestRun } from "../../train/shortest-run.js";

/** Times are given to a millisecond. */
const LEAST: Seconds = 1e-3;

/** A train keeps to a planned run no more closely than this, so less is no loss. */
const LEAST_OFF_PLAN: Seconds = 0.1;

/** A level crossing can hold an authority back from this far before it. */
const CROSSING_REACH: Metres = 5000;

/** How a stage began and ended on the day. */
export class StageRecord {
  arrival: Seconds | undefined = undefined;

  constructor(
    public ready: Seconds,
    public awaited: string | undefined,
  ) {}
}

export interface LossEvidence {
  /** With its booked times, and with its drawn delays. Both are on the way that it took. */
  readonly booked: Service;
  readonly real: Service;
  readonly stages: readonly StageRecord[];
  readonly spells: readonly Spell[];
  readonly holdUps: HoldUps;
  readonly setup: Setup;
  readonly own: { readonly shortest: ShortestRun };
  /** Alone on that way. */
  readonly lone: readonly StageTimes[] | undefined;
  /** By stage: how much longer that way takes than the train's own. */
  readonly longer: readonly Seconds[];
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
    const due = booked.times[stage - 1];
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

type OpenLoss = { -readonly [Key in keyof Loss]: Loss[Key] };

type Blame = Pick<Loss, "cause" | "by" | "place" | "from">;

/** Those among `holders` that held it between two moments. */
function heldBy(holders: readonly HoldUp[], since: Seconds, until: Seconds): Blame[] {
  const blames: Blame[] = [];
  for (let i = 0; i < holders.length; i++) {
    const { cause, by, section, since: own } = holders[i];
    if ((i > 0 && own >= until) || (i + 1 < holders.length && holders[i + 1].since <= since))
      continue;
    blames.push({ cause, by, place: section, from: blames.length === 0 ? since : own });
  }
  return blames;
}

function onTheSpot(
  { real }: LossEvidence,
  { position, from }: Spell,
  cause: LossCause,
  by: string,
): Blame {
  return { cause, by, place: placeName(real.pattern.path, position), from };
}

/** Undefined if no outage or radio hole has a part in the spell. One costs nothing while the route cannot be set anyway. */
function blamesWithOutage(
  evidence: LossEvidence,
  spell: Spell,
  holders: readonly HoldUp[],
): Blame[] | undefined {
  const { from, to } = spell;
  const last = holders.at(-1);
  const routeFree = Math.max(from, last?.block === undefined ? from : last.until);
  const outages = [
    ...evidence.setup.radioFaults.outages.filter((each) => affects(each, evidence.real)),
    ...evidence.holdUps.inHoles.map(({ by, since, until }) => ({
      name: by,
      from: since,
      to: until,
    })),
  ];
  const outage = outages.find((each) => each.from < to && each.to > routeFree && routeFree < to);
  if (!outage) return undefined;
  const begins = last ? Math.max(outage.from, routeFree) : from;
  const heldAfter = last && last.until > outage.to && outage.to < to;
  return [
    ...(begins > from ? heldBy(holders, from, begins) : []),
    { ...onTheSpot(evidence, spell, "disruption", outage.name), from: begins },
    ...(heldAfter ? heldBy(holders, outage.to, to) : []),
  ];
}

/** For a spell in which no train was in the way, and the radio was not out. */
function otherBlame(evidence: LossEvidence, spell: Spell, before: Loss | undefined): Blame {
  const { real, setup, stages } = evidence;
  const { trouble, position, from } = spell;
  const { crossings, channels } = real.pattern;
  // The route of a train that was held is set as it gets under way, and may be a moment late.
  const follows =
    before && (before.to >= from - LEAST || from <= stages[spell.stage].ready + LEAST);
  if (follows && before.cause !== "entry" && before.cause !== "dwell")
    return { cause: before.cause, by: before.by, place: before.place, from };
  const crossing = crossings.find(
    (each) => each.position > position && each.position < position + CROSSING_REACH,
  );
  if (crossing && trouble === "authority")
    return onTheSpot(evidence, spell, "disruption", `crossing ${crossing.crossing.id}`);
  const unsteady = !setup.times.radio.fixed || setup.radioFaults.loss > 0;
  const byRadio = trouble === "contact" || (unsteady && channels.has("radio"));
  return onTheSpot(evidence, spell, "disruption", byRadio ? "radio" : "route setting");
}

/** Who or what a spell is due to, each from the moment at which it took over. */
function blamesFor(evidence: LossEvidence, spell: Spell, before: Loss | undefined): Blame[] {
  const { trouble, block, from, to } = spell;
  if (trouble === "intervention") return [onTheSpot(evidence, spell, "intervention", "")];
  if (trouble === "slowed") return [onTheSpot(evidence, spell, "disruption", spell.by)];
  const holders = trouble === "authority" ? evidence.holdUps.behind(block, from, to) : [];
  return (
    blamesWithOutage(evidence, spell, holders) ??
    (holders.length > 0 ? heldBy(holders, from, to) : [otherBlame(evidence, spell, before)])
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
  let [braked, held] = [0, 0];
  for (const { trouble, lost } of spells) {
    if (trouble === "intervention") braked += lost;
    else held += lost;
  }
  const usual =
    braked > 0 && alone.interventions > 0
      ? alone.arrival - alone.ready - evidence.own.shortest.timeOn(stage)
      : 0;
  const extra = clamp(1 - usual / braked, 0, 1) || 0;
  // A spell that measured nothing still takes the loss if it is the only one.
  const measured = held + extra * braked + spells.length * LEAST ** 2;
  const total = owed.time + own.arrival - own.ready - (alone.arrival - alone.ready);
  const shared = measured > 0 && total >= LEAST;
  owed.time = shared ? 0 : total;
  const scale = shared ? total / measured : 0;
  return spells.map(
    ({ trouble, lost }) => scale * ((trouble === "intervention" ? extra : 1) * lost + LEAST ** 2),
  );
}

/** A loss that goes on from the one before, for the same reason, is part of it. */
function addOnLine(
  losses: OpenLoss[],
  spell: Spell,
  blame: Blame,
  to: Seconds,
  lost: Seconds,
): void {
  const { cause, by, place, from } = blame;
  const last = losses.at(-1);
  if (last?.cause === cause && last.by === by && last.place === place && last.to >= from - LEAST) {
    last.to = Math.max(last.to, to);
    last.lost += lost;
  } else
    losses.push({ stage: spell.stage, from, to, position: spell.position, lost, cause, by, place });
}

function lossesOnLine(
  evidence: LossEvidence,
  spells: readonly Spell[],
  losts: readonly Seconds[],
  atStart: Loss | undefined,
): OpenLoss[] {
  const losses: OpenLoss[] = [];
  for (let i = 0; i < spells.length; i++) {
    const { from, to } = spells[i];
    const lost = losts[i];
    if (lost < LEAST) continue;
    const spell = to >= from + lost ? spells[i] : spells[i].until(from + lost);
    const blames = blamesFor(evidence, spell, losses.at(-1) ?? atStart);
    for (let n = 0; n < blames.length; n++) {
      const end = n + 1 < blames.length ? blames[n + 1].from : spell.to;
      const share = (lost * (end - blames[n].from)) / (spell.to - from);
      if (share >= LEAST) addOnLine(losses, spell, blames[n], end, share);
    }
  }
  return losses;
}

/** What a stage loses to its way alone. What another way saves on one stage is set against the next. */
function lossToDetour(
  evidence: LossEvidence,
  stage: number,
  saved: { time: Seconds },
): OpenLoss | undefined {
  const { booked, stages, longer } = evidence;
  const { pattern, diversion } = booked;
  const { ready, arrival } = stages[stage];
  if (!diversion || arrival === undefined) return undefined;
  const lost = (longer.at(stage) ?? 0) - saved.time;
  saved.time = Math.max(-lost, 0);
  const end = pattern.stops.at(stage)?.position ?? Infinity;
  const { detours } = diversion;
  const inOrder = detours.toSorted((a, b) => a.from - b.from);
  const detour = inOrder.findLast(({ from }) => from < end) ?? inOrder.at(0);
  if (lost < LEAST || !detour) return undefined;
  const position = clamp(detour.from, stage > 0 ? leftAt(pattern.stops[stage - 1]) : 0, end);
  const { shortest } = evidence.own;
  const toGo = shortest.arrivalOf(stage) - shortest.timeAt(position, stage);
  const from = Math.max(Math.min(arrival - toGo, arrival - lost), ready);
  const { cause, by } = detour;
  const to = Math.min(from + lost, arrival);
  return { stage, from, to, position, lost, cause, by, place: placeName(pattern.path, position) };
}

/** The losses of the stages from `first` up to, but not including, `end`, in order of time. */
export function lossesOf(evidence: LossEvidence, first: number, end: number): Loss[] {
  const losses: Loss[] = [];
  /** What stages without a spell have taken more or less than alone, as a stop at another place makes them. */
  const owed = { time: 0 };
  const saved = { time: 0 };
  const onLine: OpenLoss[] = [];
  for (let stage = first; stage < Math.min(end, evidence.stages.length); stage++) {
    const atStart = lossesBefore(evidence, stage);
    const spells = evidence.spells.filter((spell) => spell.stage === stage);
    const losts = lostIn(evidence, spells, stage, owed);
    losses.push(...atStart);
    const own = lossesOnLine(evidence, spells, losts, atStart.at(-1));
    const detour = lossToDetour(evidence, stage, saved);
    if (detour) own.splice(own.filter(({ from }) => from <= detour.from).length, 0, detour);
    for (const loss of own) {
      losses.push(loss);
      onLine.push(loss);
    }
  }
  owed.time -= saved.time;
  for (const loss of onLine.reverse()) {
    const change = Math.max(owed.time, -loss.lost);
    loss.lost += change;
    owed.time -= change;
  }
  return losses.filter(({ lost }) => lost >= LEAST);
}
