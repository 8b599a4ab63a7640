// A train's braking, as supervision counts on it.
import { combine, constant, mapSteps, valueAt, type Steps } from "../../kernel/steps.js";
import {
  clamp,
  SAME_PLACE,
  SAME_SPEED,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../kernel/units.js";
import { derivedKdry } from "../../timetable/brake-reliability.js";
import type { BuildUp, GammaCorrection, NormalService, TrainData } from "../../timetable/stock.js";
import {
  fixedUnderReading,
  T_DRIVER,
  T_WARNING,
  WORST_UNDER_READING,
  type UnderReading,
} from "./fixed-values.js";
import type { CurveConventions, NationalValues } from "./national-values.js";

/** The times between a braking curve and its supervision limits (SUBSET-026 3.13.9.3). */
export interface Delays {
  /** T_traction and T_berem: together, the time until the emergency brake acts. */
  readonly traction: Seconds;
  readonly remaining: Seconds;
  /** The same two for a train that is tripped, whose traction no warning has cut off before. */
  readonly onTrip: Seconds;
  /** T_bs1 and T_bs2 */
  readonly service: Seconds;
  /** T_indication */
  readonly indication: Seconds;
}

/** The braking that supervision counts on, for one train under one set of national values. */
export interface BrakeModel {
  readonly train: TrainData;
  /** A_brake_safe */
  readonly safe: Steps;
  readonly reducedAdhesionCap: MetresPerSecondSquared;
  /** Present where the guidance curve is in use. */
  readonly guidance: NormalService | undefined;
  readonly toEoa: Delays;
  readonly toStop: Delays;
  readonly toSpeed: Delays;
  /** The unit reads the brake pipe, and may count on it (3.13.9.3.3.4). */
  readonly feedback: boolean;
  readonly underReading: UnderReading;
  readonly conventions: CurveConventions;
}

/** Kdry_rst · (Kwet_rst + M_NVAVADH · (1 − Kwet_rst)), 3.13.6.2.1.4. */
function gammaFactor(
  train: TrainData,
  { kdry, kwet }: GammaCorrection,
  values: NationalValues,
): Steps {
  const dry =
    kdry === "derived"
      ? constant(derivedKdry(train.brakes.reliability, values.confidenceLevel))
      : kdry;
  return combine(dry, kwet, (d, w) => d * (w + values.adhesionWeight * (1 - w)));
}

/** Kv_int · Kr_int, 3.13.6.2.1.4 and 3.13.6.2.1.8. */
function lambdaFactor(train: TrainData, values: NationalValues): Steps {
  const kr = valueAt(values.kr, train.length - SAME_PLACE);
  if (train.brakePosition !== "passenger_P") return mapSteps(values.kvFreight, (kv) => kv * kr);

  const { starts, values: decelerations } = train.brakes.emergency;
  const strongest = Math.max(
    ...decelerations.filter((_, i) => starts[i] < train.maxSpeed - SAME_SPEED),
  );
  const { passengerALimit: a, passengerBLimit: b } = values;
  const shareOfB = strongest <= a ? 0 : b <= a ? 1 : clamp((strongest - a) / (b - a), 0, 1);
  return combine(
    values.kvPassengerA,
    values.kvPassengerB,
    (kvA, kvB) => (kvA + (kvB - kvA) * shareOfB) * kr,
  );
}

/** T_bs2 once feedback has shown the service brake to be applied. T_bs1 is then 0 (A.3.10). */
const T_BS2_LOCKED: Seconds = 2;

function hasFeedback(train: TrainData, values: NationalValues): boolean {
  const commanded = train.serviceBrakeInterface && values.serviceBrakeForTargets;
  return commanded && train.serviceBrakeFeedback && values.serviceBrakeFeedback;
}

/**
 * The delays of a target once feedback is locked. The indication limit stays where it was, since
 * it comes before any braking.
 */
export function lockedDelays(delays: Delays, train: TrainData, curve: "sbd" | "ebd"): Delays {
  const service = curve === "sbd" ? 0 : Math.min(delays.service, T_BS2_LOCKED);
  const traction = curve === "sbd" ? 0 : tractionDelay(train, service);
  return {
    traction,
    remaining: Math.max(delays.traction + delays.remaining - traction, 0),
    onTrip: delays.onTrip,
    service,
    indication: delays.indication + delays.service - service,
  };
}

/** T_traction (3.13.9.3.2.3). */
function tractionDelay(train: TrainData, service: Seconds): Seconds {
  return train.tractionCutOffInterface
    ? Math.max(train.tractionCutOff - (T_WARNING + service), 0)
    : train.tractionCutOff;
}

function delaysOf(buildUp: BuildUp, train: TrainData, values: NationalValues): Delays {
  const emergency = buildUp.emergency * (train.correction.type === "lambda" ? values.kt : 1);
  const service =
    train.serviceBrakeInterface && values.serviceBrakeForTargets ? buildUp.service : 0;
  const traction = tractionDelay(train, service);
  // 3.13.9.3.6.2 takes the real build-up time even where no service brake can be commanded. With
  // feedback, the limits move on as the brake builds up, so none is allowed for (3.13.9.3.6.4).
  const buildsUp = hasFeedback(train, values) ? 0 : buildUp.service;
  return {
    traction,
    remaining: Math.max(emergency - traction, 0),
    onTrip: Math.max(emergency, train.tractionCutOff),
    service,
    indication: Math.max(0.8 * buildsUp, 5) + T_DRIVER,
  };
}

export function brakeModel(
  train: TrainData,
  values: NationalValues,
  underReading = WORST_UNDER_READING,
): BrakeModel {
  const { correction, brakes } = train;
  const factor =
    correction.type === "gamma"
      ? gammaFactor(train, correction, values)
      : lambdaFactor(train, values);
  const toStop = delaysOf(brakes.toStop, train, values);
  const { service, indication } = toStop;
  // 3.13.2.3.7.7
  const cap = train.brakePosition !== "passenger_P" ? 2 : train.adhesionIndependentBrake ? 0 : 1;
  return {
    train,
    safe: combine(brakes.emergency, factor, (nominal, k) => nominal * k),
    reducedAdhesionCap: values.reducedAdhesionCaps[cap],
    guidance: values.guidanceCurve ? train.normalService : undefined,
    // No emergency brake is involved in the EOA's limits, so they have no allowance for one.
    toEoa: { traction: 0, remaining: 0, onTrip: 0, service, indication },
    toStop,
    toSpeed: delaysOf(brakes.toSpeed, train, values),
    feedback: hasFeedback(train, values),
    underReading: values.ignoreSpeedError ? fixedUnderReading(0) : underReading,
    conventions: values.conventions,
  };
}
