// An overrun that six causes bring about together, and its probability by integrating the stopping distance.
import { normalDensity, normalTail } from "../dist/statistics/normal.js";

const SPEED = 160 / 3.6;
const KDRY = 0.76;

/** The keys to set in test/examples/rare-overrun.yaml. */
export const SIX_CAUSES = {
  "stock.express.brakes.kdry": KDRY,
  "stock.express.brakes.build_up_scatter_pct": 10,
  "stock.express.brakes.units": 16,
  "stock.express.brakes.unit_failure_probability": 1e-4,
  "signalling.national_values.q_nvlocacc_m": 12,
  odometry: { error: "gaussian" },
  adhesion: { wet_pct: 1, wet_factor: 0.92 },
};

/** Scores and their probabilities, for the midpoint rule over a normal that is cut at ±`limit`. */
function grid(limit, count) {
  const scores = Array.from({ length: count }, (_, i) => limit * ((2 * i + 1) / count - 1));
  const total = scores.reduce((sum, z) => sum + normalDensity(z), 0);
  return scores.map((z) => [z, normalDensity(z) / total]);
}

export function sixCausesRisk() {
  const ebi = 4000 - 3 * SPEED - SPEED ** 2 / (2.4 * KDRY);
  const shares = [1, 16, 120, 560, 1820, 4368].flatMap((ways, failed) => {
    const chance = ways * 1e-4 ** failed * (1 - 1e-4) ** (16 - failed);
    return [
      [1 - failed / 16, 0.99 * chance],
      [0.92 * (1 - failed / 16), 0.01 * chance],
    ];
  });
  let risk = 0;
  for (const [offset, a] of grid(3, 24))
    for (const [scale, b] of grid(3, 120))
      for (const [buildUp, c] of grid(8, 24)) {
        // The max safe front, 17 m + 1.05 × measured − offset, meets the EBI.
        const measured = (ebi - 17 + (17 * offset) / 3) / 1.05;
        const left = 4000 - measured * (1 + (0.05 * scale) / 3) - 3 * SPEED * (1 + 0.1 * buildUp);
        for (const [share, d] of shares)
          risk += a * b * c * d * normalTail((1 - SPEED ** 2 / (2.4 * share * left)) / 0.03);
      }
  return risk;
}
