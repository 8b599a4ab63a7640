// The rules and times of a scenario, as the engine takes them.
import { fixed } from "../../statistics/distribution.js";
import { fromKmh, rounded, type Seconds } from "../../kernel/units.js";
import { STANDARD_CURVES, type NationalValues } from "../../train/onboard/national-values.js";
import type { OperatingRules } from "../../train/service-pattern.js";
import type { IntegrityLoss, RadioFaults } from "../../simulation/setup.js";
import type { SystemTimes } from "../../trackside/times.js";
import { distributionOf } from "./distributions.js";
import type { Findings } from "../findings.js";
import type { Infrastructure } from "./network.js";
import { compileOdometry } from "./odometry.js";
import { bySpeed, stepsOf } from "./profiles.js";
import type { DriverSpec } from "../schema/driver.js";
import type { ScenarioSpec } from "../schema/scenario.js";
import type { TrainSpec } from "../schema/train.js";
import type { NationalValuesSpec, SignallingSpec } from "../schema/signalling.js";
import { compileSignalling, restrictionsAt } from "./signalling.js";
import { compileDriver, driverOf, type DriverRules } from "./driver.js";

/** By default the RBC gives a train up after this many reports have failed to come. */
const MISSED_REPORTS = 4;

const SHORTEST_CYCLE: Seconds = 0.1;

export function compileNationalValues(
  spec: NationalValuesSpec,
  conventions = STANDARD_CURVES,
): NationalValues {
  return {
    conventions,
    serviceBrakeForTargets: spec.q_nvsbtsmperm,
    earlyEmergencyRelease: spec.q_nvemrrls,
    guidanceCurve: spec.q_nvguiperm,
    serviceBrakeFeedback: spec.q_nvsbfbperm,
    ignoreSpeedError: spec.q_nvinhsmicperm,
    baliseAccuracy: spec.q_nvlocacc_m,
    confidenceLevel: spec.m_nvebcl,
    adhesionWeight: spec.m_nvavadh,
    kvFreight: bySpeed(spec.kv_freight),
    kvPassengerA: bySpeed(spec.kv_passenger_a),
    kvPassengerB: bySpeed(spec.kv_passenger_b),
    kr: stepsOf(spec.kr),
    kt: spec.kt,
    passengerALimit: spec.a_nvp12,
    passengerBLimit: spec.a_nvp23,
    reducedAdhesionCaps: spec.a_nvmaxredadh,
    onSightSpeed: fromKmh(spec.v_nvonsight_kmh),
    staffResponsibleSpeed: fromKmh(spec.v_nvstff_kmh),
    contactTime: spec.t_nvcontact_s ?? Infinity,
    contactReaction: spec.m_nvcontact,
  };
}

/** The rules of a scenario. Equal trains get the same object. */
export interface RuleBook {
  /** Undefined where no brake is ever commanded. */
  readonly nationalValues: NationalValues | undefined;
  readonly driver: DriverSpec;
  forTrain(train: TrainSpec, depart: Seconds): OperatingRules;
}

export function compileRules(
  spec: ScenarioSpec,
  infrastructure: Infrastructure,
  findings: Findings,
): RuleBook {
  const { signalling, driver, adhesion, simulation, stock } = spec;
  const { system, areas } = signalling;
  const systems = [system, ...[...areas.values()].map((area) => area.system ?? system)];
  const lambda = [...stock].find(([, { brakes }]) => brakes?.type !== "gamma");
  if (lambda && adhesion.wet_pct > 0 && adhesion.wet_factor === undefined)
    findings.error(
      ["adhesion", "wet_pct"],
      `needs wet_factor, since stock "${lambda[0]}" has no kwet`,
    );
  const nationalValues = compileNationalValues(signalling.national_values, {
    guidanceToTarget: signalling.curves.guidance_foot === "target",
    leastAcceleration: signalling.curves.least_acceleration,
  });
  const supervised = system !== "none";
  const common: Omit<OperatingRules, "signalling" | keyof DriverRules> = {
    nationalValues: supervised ? nationalValues : { ...nationalValues, contactTime: Infinity },
    ...compileOdometry(spec, findings),
    adhesion: {
      wetChance: supervised ? adhesion.wet_pct / 100 : 0,
      wetFactor: adhesion.wet_factor,
      wetScatter: adhesion.wet_scatter_pct / 100,
    },
    step: simulation.step_s,
  };
  const signallingFor = compileSignalling(signalling, infrastructure, findings);
  const known = new Map<string, OperatingRules>();
  return {
    nationalValues:
      supervised && systems.some((each) => each !== "lineside") ? nationalValues : undefined,
    driver,
    forTrain(train, depart) {
      const kind = {
        fitted: stock.get(train.stock)?.fitted ?? true,
        supervised: train.supervised,
        positionKnown: train.position_known,
        restrictions: restrictionsAt(signalling, depart),
      };
      const own = driverOf(driver, train);
      const key = JSON.stringify(own === driver ? kind : [kind, own]);
      const rules = known.get(key) ?? {
        ...common,
        ...compileDriver(own, supervised),
        signalling: signallingFor(kind),
      };
      known.set(key, rules);
      return rules;
    },
  };
}

/** Under `system: none` the interlocking stays, and its authorities reach the driver at once. */
export function compileTimes(
  { system, times_s: spec, national_values, reports, ma_requests, handover }: SignallingSpec,
  findings: Findings,
): SystemTimes {
  const radio = distributionOf(spec.radio);
  const reportGap = spec.report_period + spec.report_age + radio.high;
  for (const key of ["mute", "integrity_wait"] as const) {
    if ((spec[key] ?? Infinity) > reportGap) continue;
    findings.error(
      ["signalling", "times_s", key],
      `would run out on a sound link: it must exceed the ${rounded(reportGap)} s of a report period and a message`,
    );
  }
  const interlocking = {
    routeSetting: spec.route_setting,
    pointThrow: spec.point_throw,
    routeRelease: spec.route_release,
    overlapRelease: spec.overlap_release,
    mute: spec.mute ?? MISSED_REPORTS * reportGap,
    integrityWait: spec.integrity_wait ?? MISSED_REPORTS * reportGap,
    shadowTrain: spec.shadow_train ?? reportGap + spec.integrity_cycle,
    propagation: spec.propagation,
    sweep: spec.sweep,
    sighting: spec.sighting,
    reportAtBorders: reports.at_borders,
    reportAtGroups: reports.at_balises,
    reportAge: spec.report_age,
    integrityCycle: spec.integrity_cycle,
  };
  if (system === "none") {
    const ideal = { rbc: 0, radio: fixed(0), onboard: 0, reportPeriod: Infinity, reportAge: 0 };
    return { ...interlocking, ...ideal, request: undefined, handover: { exchange: 0, gap: 0 } };
  }
  if (spec.integrity_cycle > 0 && spec.integrity_cycle < SHORTEST_CYCLE) {
    const message = `must be 0, or at least ${SHORTEST_CYCLE} s, found ${spec.integrity_cycle}`;
    findings.error(["signalling", "times_s", "integrity_cycle"], message);
  }
  const answered = spec.report_age + 2 * radio.high + spec.rbc + spec.onboard;
  if (ma_requests && ma_requests.lead_s < answered) {
    findings.error(
      ["signalling", "ma_requests", "lead_s"],
      `would hinder even a train alone: it must be at least the ${rounded(answered)} s that a request and its answer take`,
    );
  }
  const underWay = radio.mean + spec.onboard;
  if ((national_values.t_nvcontact_s ?? Infinity) <= 1.5 * underWay) {
    findings.error(
      ["signalling", "national_values", "t_nvcontact_s"],
      `would run out on a sound link: it must exceed 1.5 times the ${underWay} s that a message takes`,
    );
  }
  return {
    ...interlocking,
    rbc: spec.rbc,
    radio,
    onboard: spec.onboard,
    reportPeriod: spec.report_period,
    request: ma_requests && { lead: ma_requests.lead_s, cycle: ma_requests.cycle_s },
    handover: {
      exchange: handover.exchange_s,
      gap: handover.sessions === 1 ? handover.connect_s : 0,
    },
  };
}

export function compileRadioFaults({ system, radio }: SignallingSpec): RadioFaults {
  if (system === "none") return { loss: 0, outages: [] };
  return {
    loss: radio.loss_pct / 100,
    outages: [...radio.outages].map(([name, { from, to, trains }]) => ({
      name,
      from,
      to,
      trains: trains && new Set(trains),
    })),
  };
}

export function compileIntegrityLosses({ integrity_losses }: SignallingSpec): IntegrityLoss[] {
  return [...integrity_losses].map(([name, loss]) => ({
    name,
    ...loss,
    trains: loss.trains && new Set(loss.trains),
  }));
}
