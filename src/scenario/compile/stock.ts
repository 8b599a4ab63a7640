// Compiles rolling stock: the train data of the on-board unit, and how the train really moves.
import type { KeyPath } from "../../kernel/faults.js";
import { fromKmh, toKmh } from "../../kernel/units.js";
import type { NationalValues } from "../../train/onboard/national-values.js";
import { derivedKdry, type BrakeReliability } from "../../timetable/brake-reliability.js";
import { CONVERSION_LIMITS, convertedBrakes } from "../../timetable/conversion-model.js";
import type { Stock, TrainData } from "../../timetable/stock.js";
import type { Findings } from "../findings.js";
import { bySpeed } from "./profiles.js";
import type { StockSpec, TrainDataSpec } from "../schema/stock.js";

const ASSUMED_PERCENTAGE = 100;
const ASSUMED_ROTATING_MASS_PCT = 8;

function reliabilityOf(brakes: TrainDataSpec["brakes"]): BrakeReliability {
  return {
    scatter: (brakes?.scatter_pct ?? 0) / 100,
    buildUpScatter: (brakes?.build_up_scatter_pct ?? 0) / 100,
    units: brakes?.units ?? 1,
    unitFailure: brakes?.unit_failure_probability ?? 0,
  };
}

/** Checks the brakes. They matter only to a supervised train, which is one that has national `values`. */
function checkBrakes(
  spec: TrainDataSpec,
  values: NationalValues,
  path: KeyPath,
  findings: Findings,
): void {
  const { brakes, brake_position: position } = spec;
  if (findings.faulty(...path, "brakes")) return;
  if (values.guidanceCurve && !spec.guidance) {
    findings.warn(path, "has no guidance data, so q_nvguiperm has no effect on it");
  }
  if (brakes?.type === "gamma") {
    if (
      brakes.kdry === "derived" &&
      derivedKdry(reliabilityOf(brakes), values.confidenceLevel) <= 0
    ) {
      findings.error(
        [
          ...path,
          "brakes",
          brakes.unit_failure_probability > 0 ? "unit_failure_probability" : "scatter_pct",
        ],
        `leaves no safe deceleration at m_nvebcl ${values.confidenceLevel}`,
      );
    }
    return;
  }
  if (!brakes)
    findings.warn(path, `has no brakes; a lambda train of ${ASSUMED_PERCENTAGE} % is assumed`);
  const { speedKmh, lowestPercentage, highestPercentage, length } = CONVERSION_LIMITS;
  const refuse = (key: KeyPath, range: string): void => {
    findings.error(
      [...path, ...key],
      `lambda brakes are valid only ${range}; give brakes of type gamma`,
    );
  };
  if (spec.max_speed_kmh > speedKmh) refuse(["max_speed_kmh"], `up to ${speedKmh} km/h`);
  if (spec.length_m > length[position])
    refuse(["length_m"], `up to ${length[position]} m in ${position}`);
  if (brakes && (brakes.percentage < lowestPercentage || brakes.percentage > highestPercentage)) {
    refuse(["brakes", "percentage"], `from ${lowestPercentage} to ${highestPercentage} %`);
  }
}

function brakesOf({
  brakes,
  brake_position,
  length_m,
}: TrainDataSpec): Pick<TrainData, "brakes" | "correction"> {
  const reliability = reliabilityOf(brakes);
  if (brakes?.type !== "gamma") {
    const converted = convertedBrakes(
      brakes?.percentage ?? ASSUMED_PERCENTAGE,
      brake_position,
      length_m,
    );
    return { brakes: { ...converted, reliability }, correction: { type: "lambda" } };
  }
  const buildUp = { emergency: brakes.t_emergency_s, service: brakes.t_service_s };
  return {
    brakes: {
      emergency: bySpeed(brakes.a_emergency),
      service: bySpeed(brakes.a_service),
      toStop: buildUp,
      toSpeed: buildUp,
      reliability,
    },
    correction: {
      type: "gamma",
      kdry: brakes.kdry === "derived" ? "derived" : bySpeed(brakes.kdry),
      kwet: bySpeed(brakes.kwet),
    },
  };
}

export function compileTrainData(
  spec: TrainDataSpec,
  values: NationalValues | undefined,
  path: KeyPath,
  findings: Findings,
): TrainData {
  if (values) checkBrakes(spec, values, path, findings);
  const { guidance } = spec;
  return {
    length: spec.length_m,
    maxSpeed: fromKmh(spec.max_speed_kmh),
    speedProfile: spec.speed_profile,
    brakePosition: spec.brake_position,
    ...brakesOf(spec),
    normalService: guidance && {
      deceleration: bySpeed(guidance.a_normal_service),
      knUphill: bySpeed(guidance.kn_uphill),
      knDownhill: bySpeed(guidance.kn_downhill),
    },
    tractionCutOff: spec.t_traction_cut_off_s,
    tractionCutOffInterface: spec.traction_cut_off_interface,
    serviceBrakeInterface: spec.service_brake_interface,
    serviceBrakeFeedback: spec.service_brake_feedback,
    antenna: spec.antenna_m,
    rotatingMass: spec.rotating_mass_pct === null ? undefined : spec.rotating_mass_pct / 100,
    adhesionIndependentBrake: spec.adhesion_independent_brake,
  };
}

function motionOf(spec: StockSpec, path: KeyPath, findings: Findings): Stock["motion"] {
  const { motion } = spec;
  const complain = (message: string): void => {
    if (!findings.faulty(...path)) findings.error(path, message);
  };
  const common = {
    deceleration: motion.deceleration,
    rotatingMass:
      (motion.rotating_mass_pct ?? spec.rotating_mass_pct ?? ASSUMED_ROTATING_MASS_PCT) / 100,
    gradientAt: motion.gradient_at,
  };
  const { mass_t, traction_kn, power_kw, max_force_kn, resistance } = motion;
  if (mass_t === undefined) {
    if (traction_kn ?? power_kw ?? max_force_kn ?? resistance)
      complain("traction and resistance need mass_t");
    else if (motion.acceleration === undefined)
      complain("needs acceleration, or mass_t with traction");
    return { ...common, model: "rates", acceleration: motion.acceleration ?? 0 };
  }
  if (!traction_kn === (max_force_kn === undefined))
    complain("mass_t needs either traction_kn or max_force_kn");
  const curve = traction_kn ?? [[0, max_force_kn ?? 0]];
  const perSpeed = toKmh(1);
  return {
    ...common,
    model: "forces",
    mass: 1000 * mass_t,
    traction: {
      speeds: curve.map(([kmh]) => fromKmh(kmh)),
      forces: curve.map(([, kn]) => 1000 * kn),
      power: 1000 * (power_kw ?? Infinity),
    },
    resistance: {
      a: resistance?.a_n ?? 0,
      b: (resistance?.b_n_per_kmh ?? 0) * perSpeed,
      c: (resistance?.c_n_per_kmh2 ?? 0) * perSpeed ** 2,
    },
    maxAcceleration: motion.acceleration ?? Infinity,
  };
}

export function compileStock(
  name: string,
  spec: StockSpec,
  values: NationalValues | undefined,
  findings: Findings,
): Stock {
  const path = ["stock", name];
  const { supply, motion } = spec;
  if (supply && motion.mass_t === undefined && !findings.faulty(...path, "motion"))
    findings.error([...path, "supply"], "needs motion.mass_t, without which there is no energy");
  if (2 * spec.end_to_door_m > spec.length_m && !findings.faulty(...path, "length_m"))
    findings.error([...path, "end_to_door_m"], `exceeds half the length of ${spec.length_m} m`);
  return {
    ...compileTrainData(spec, values, path, findings),
    name,
    motion: motionOf(spec, [...path, "motion"], findings),
    supply: supply && {
      efficiency: supply.efficiency_pct / 100,
      regeneration: supply.regeneration_pct / 100,
    },
    integrity: spec.integrity,
    endToDoor: spec.end_to_door_m,
  };
}
