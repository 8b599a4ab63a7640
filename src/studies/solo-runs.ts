// Runs each train alone and without luck, which is what every computed headway starts from.
import { stairway } from "../analysis/blocking-time.js";
import { firstLateRequest } from "../analysis/late-request.js";
import { usesOf } from "../analysis/section-use.js";
import { Trace } from "../analysis/trace.js";
import type { LoneRun } from "../analysis/lone-run.js";
import { placeName } from "../infrastructure/path.js";
import { everywhere } from "../infrastructure/separation.js";
import { NOMINAL_CHANCE } from "../train/free-run.js";
import type { TrainState } from "../train/state.js";
import type { Service } from "../train/service.js";
import type { ApproachCurve, Occupancy } from "../transmission/log-events.js";
import { distributionOf } from "../scenario/compile/distributions.js";
import { edit, entryOf, type Editable } from "../scenario/edit/document.js";
import { scenarioOf, type Scenario, type Source } from "../scenario/scenario.js";
import type { Outcome } from "../simulation/outcome.js";
import type { Setup } from "../simulation/setup.js";
import { newLog, simulate } from "../simulation/simulation.js";
import { refusalAt } from "./refusals.js";
import { causesOf, resultOf, type RunResult } from "./run/run.js";
import type { ChangeSpec } from "../scenario/schema/train.js";

/** A study has no figure, because a run that it rests on did not complete. */
export class RunFailure extends Error {
  override readonly name = "RunFailure";

  constructor(readonly result: RunResult) {
    super([`no figure: the run ended as ${result.status}`, ...causesOf(result)].join("\n"));
  }
}

function hasLuck({ entry_delay_s, path = [], driver }: ChangeSpec): boolean {
  return (entry_delay_s ?? driver) !== undefined || path.some(({ extra_dwell_s }) => extra_dwell_s);
}

function removeLuck(train: Editable<ChangeSpec>): void {
  delete train.entry_delay_s;
  delete train.driver?.reaction_s;
  delete train.driver?.aim_sd_m;
  delete train.driver?.ato_tolerance_m;
  // The key stays, since it may be all that makes the place a stop.
  for (const place of train.path ?? []) if (place.extra_dwell_s) place.extra_dwell_s = 0;
}

/**
 * The scenario without luck: no error, fault, disruption or delay, and the mean time for a radio message.
 * `source` may be an edit of it that leaves its trains and its radio as they are.
 */
export function nominal(scenario: Scenario, source: Source = scenario.source): Scenario {
  const {
    trains,
    signalling: { times_s },
  } = scenario.spec;
  const withoutLuck = edit(source, (draft) => {
    const [odometry, driver] = [(draft.odometry ??= {}), (draft.driver ??= {})];
    odometry.error = "none";
    odometry.miss_pct = driver.reaction_s = driver.aim_sd_m = driver.ato_tolerance_m = 0;
    (draft.adhesion ??= {}).wet_pct = 0;
    const signalling = (draft.signalling ??= {});
    (signalling.times_s ??= {}).radio = distributionOf(times_s.radio).mean;
    delete signalling.radio?.loss_pct;
    delete signalling.radio?.outages;
    delete signalling.integrity_losses;
    delete draft.disruptions;
    for (const [id, train] of trains) {
      const changes = [...(train.repeat?.changes ?? [])].filter(([, change]) => hasLuck(change));
      if (hasLuck(train)) removeLuck(entryOf(draft.trains, id));
      for (const [number] of changes)
        removeLuck(entryOf(entryOf(draft.trains, id).repeat?.changes, number));
    }
  });
  return scenarioOf(withoutLuck, scenario);
}

export function completed(scenario: Scenario, outcome: Outcome): Outcome {
  if (outcome.status !== "completed") throw new RunFailure(resultOf(scenario, outcome));
  return outcome;
}

/** A train that asks for an authority too late can be hindered at any headway, so it has none. */
export function checkRequests(
  scenario: Scenario,
  { name, pattern }: Service,
  trace: Trace,
  curve: ApproachCurve,
): void {
  const end = firstLateRequest(trace, scenario.setup, curve);
  if (!end) return;
  throw refusalAt(
    scenario,
    ["signalling", "ma_requests", "lead_s"],
    `is too short for any headway: train "${name}" asks for the track beyond ${placeName(pattern.path, end.eoa)} too late to have it in time. A train needs a longer lead while it accelerates, and at an RBC border`,
  );
}

/** A train alone runs the same under every separation. Its blocking times are those of whole sections. */
export function soloRun(scenario: Scenario, service: Service, curve: ApproachCurve): LoneRun {
  const services = [{ ...service, placed: false }];
  const setup: Setup = { ...scenario.setup, ...everywhere("fixed"), services };
  const origin = service.depart;
  const rows: Occupancy[] = [];
  const pieces: TrainState[] = [];
  let left = NaN;
  const log = newLog()
    .on("occupancy", (row) => rows.push(row))
    .on("piece", (piece) => pieces.push(piece))
    .on("incident", ({ time }) => (left = time));
  const outcome = simulate(setup, { log, curve, chance: NOMINAL_CHANCE });
  const { trains } = completed({ ...scenario, setup }, outcome);
  const [made, arrive] = [trains.flatMap(({ calls }) => calls), trains.at(-1)?.arrive];
  const calls = made.flatMap(({ stop, shortfall, arrive, depart }) =>
    depart === undefined
      ? []
      : { position: stop.position - shortfall, arrive: arrive - origin, depart: depart - origin },
  );
  const trace = new Trace(service.pattern, pieces, origin, left - origin);
  checkRequests(scenario, service, trace, curve);
  const steps = stairway(rows, trace, calls, setup.times, origin);
  return {
    service,
    running: (arrive ?? NaN) - origin,
    stairway: steps,
    uses: usesOf(steps, service.pattern),
    trace,
    calls,
  };
}

/** Trains placed so that they can never all leave have no order in which one follows another. */
export function checkPlaced(scenario: Scenario): void {
  const { setup } = scenario;
  const placed = setup.services.filter((service) => service.placed);
  if (placed.length > 1)
    completed(scenario, simulate({ ...setup, services: placed }, { chance: NOMINAL_CHANCE }));
}

/** The first train of each entry of a nominal scenario, each alone on the network. */
export function soloRuns(scenario: Scenario, curve: ApproachCurve): LoneRun[] {
  const { services } = scenario.setup;
  checkPlaced(scenario);
  return services
    .filter(({ entry }, i) => i === 0 || entry !== services[i - 1].entry)
    .map((service) => soloRun(scenario, service, curve));
}
