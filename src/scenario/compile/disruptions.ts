// Compiles disruptions, from the scenario or from a command, and checks the places that they name.
import type { ByTrack } from "../../infrastructure/levels.js";
import type { KeyPath } from "../../kernel/faults.js";
import { fromKmh } from "../../kernel/units.js";
import { HOLD, REROUTE, SET_SPEED } from "../../simulation/instructions.js";
import type { Disruption, Effect } from "../../traffic/disruption.js";
import type { Findings } from "../findings.js";
import type { DisruptionSpec } from "../schema/disruption.js";
import type { SignallingSpec } from "../schema/signalling.js";
import { distributionOf } from "./distributions.js";
import { sectionAt } from "./dispatching.js";
import type { Infrastructure } from "./network.js";
import { extentsOf, type Where } from "./signalling.js";

/** What a disruption is checked against. */
export interface Railway {
  readonly infrastructure: Infrastructure;
  readonly signalling: SignallingSpec;
  /** The names of the trains, with those of a `repeat` one by one. */
  readonly trains: () => ReadonlyMap<string, unknown>;
}

function effectOf(
  name: string,
  spec: DisruptionSpec,
  { infrastructure, signalling, trains }: Railway,
  findings: Findings,
): Effect | undefined {
  const home: KeyPath = ["disruptions", name];
  const { sweep } = signalling.times_s;
  const extents = (where: Where): ByTrack<unknown> =>
    extentsOf(["disruptions"], new Map([[name, where]]), infrastructure, findings);
  switch (spec.kind) {
    case "speed_restriction":
      return { kind: spec.kind, name, extents: extents(spec), speed: fromKmh(spec.speed_kmh) };
    case "closure":
      return { kind: spec.kind, name, extents: extents(spec) };
    case "detection_failure": {
      const section = sectionAt(spec, home, infrastructure, findings);
      const mode = spec.mode === "on_sight" ? "OS" : "SR";
      return section && { kind: spec.kind, name, section, wait: spec.wait_s ?? sweep, mode };
    }
    case "switch_failure": {
      const all = infrastructure.network.junctions.filter(({ kind }) => kind === "switch");
      const switches = new Map(all.map((junction) => [junction.name, junction]));
      const key = [...home, "switch"];
      const junction = findings.find(switches, spec.switch, "switch", ["network", "switches"], key);
      return junction && { kind: spec.kind, name, junction, detected: spec.detected };
    }
    case "radio_hole": {
      const ends = (spec.to ?? spec.duration_s) !== undefined;
      const within = extents(spec);
      const none = signalling.system === "none";
      if (none) findings.warn(home, "has no effect, since signalling.system: none has no radio");
      const wait = spec.wait_s ?? (ends ? Infinity : sweep);
      return { kind: spec.kind, name, extents: none ? new Map() : within, wait };
    }
    case "breakdown":
      if (!findings.faulty("trains"))
        findings.find(trains(), spec.train, "train", ["trains"], [...home, "train"]);
      return { kind: spec.kind, name, train: spec.train };
  }
}

export function compileDisruption(
  name: string,
  spec: DisruptionSpec,
  railway: Railway,
  findings: Findings,
): Disruption | undefined {
  const home = ["disruptions", name];
  const { from, to, duration_s: duration } = spec;
  if ([HOLD, SET_SPEED, REROUTE].includes(name))
    findings.error(home, `"${name}" is what the losses to a command are called; choose another id`);
  if (to !== undefined && duration !== undefined)
    findings.error([...home, "duration_s"], "give either to or duration_s");
  if (typeof from === "number" && to !== undefined && to <= from)
    findings.error([...home, "to"], "a disruption must end after it starts");
  if (typeof from === "object" && from.share_pct < 100)
    findings.error(
      [...home, "from", "share_pct"],
      "belongs to duration_s, where it is the chance that the disruption happens",
    );
  const effect = effectOf(name, spec, railway, findings);
  if (!effect || findings.faulty(...home)) return undefined;
  return {
    effect,
    from: from === undefined ? from : distributionOf(from),
    to,
    duration: duration === undefined ? duration : distributionOf(duration),
  };
}
