// The bound that the on-board unit assumes of its position error, and how the sensors really err.
import { PERFECT_ODOMETRY } from "../../train/onboard/position.js";
import type { OperatingRules } from "../../train/service-pattern.js";
import type { Findings } from "../findings.js";
import type { ScenarioSpec } from "../schema/scenario.js";
import { distributionOf } from "./distributions.js";

/** A group that lay further off than its Q_LOCACC would put trains outside their confidence interval. */
function checkSurveys({ network, signalling }: ScenarioSpec, findings: Findings): void {
  for (const [track, { balises }] of network.tracks) {
    for (const [id, { offset_m, accuracy_m }] of balises) {
      const accuracy = accuracy_m ?? signalling.national_values.q_nvlocacc_m;
      if (offset_m === undefined || Math.abs(offset_m) <= accuracy) continue;
      findings.error(
        ["network", "tracks", track, "balises", id, "offset_m"],
        `${offset_m} m is beyond the group's accuracy of ${accuracy} m${accuracy_m === undefined ? ", which is q_nvlocacc_m" : ""}; raise accuracy_m, or correct at_m`,
      );
    }
  }
}

export function compileOdometry(
  spec: ScenarioSpec,
  findings: Findings,
): Pick<OperatingRules, "odometry" | "odometryError"> {
  const { odometry, signalling, adhesion } = spec;
  const supervised = signalling.system !== "none";
  const kind = supervised ? odometry.error : "none";
  const [slip, slide] = [odometry.slip_pct, odometry.slide_pct].map(distributionOf);
  const slips = slip.mean > 0 || slide.mean > 0;
  checkSurveys(spec, findings);
  if (slips && adhesion.wet_pct === 0)
    findings.warn(
      ["odometry", slip.mean > 0 ? "slip_pct" : "slide_pct"],
      "acts only on wet rail, and adhesion.wet_pct is 0",
    );
  if (odometry.speed_error_pct > 0 && odometry.error === "none")
    findings.warn(["odometry", "speed_error_pct"], "has no effect while error is none");
  return {
    odometry: supervised
      ? {
          baliseAccuracy: signalling.national_values.q_nvlocacc_m,
          fixedError: odometry.fixed_m,
          errorRate: odometry.proportional_pct / 100,
        }
      : PERFECT_ODOMETRY,
    odometryError: {
      kind,
      sigmas: odometry.sigmas,
      missChance: odometry.miss_pct / 100,
      speedShare: kind === "none" ? 0 : odometry.speed_error_pct / 100,
      wheels: supervised && slips && adhesion.wet_pct > 0 ? { slip, slide } : undefined,
      beyondBound: odometry.beyond_bound,
    },
  };
}
