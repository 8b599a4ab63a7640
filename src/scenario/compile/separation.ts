// Which separation holds in each section, from the signalling's own and that of its areas.
import type { Section } from "../../infrastructure/sections.js";
import {
  separationIn,
  type Separation,
  type Separations,
} from "../../infrastructure/separation.js";
import { JUST_BEYOND } from "../../kernel/units.js";
import type { Service } from "../../train/service.js";
import { Findings } from "../findings.js";
import type { SignallingSpec } from "../schema/signalling.js";
import type { Infrastructure } from "./network.js";
import { extentsOf } from "./signalling.js";

/** A section that reaches into two areas takes the first of their separations in this list. */
const STRICTEST_FIRST: readonly Separation[] = ["fixed", "hybrid", "moving"];

function checkSystems({ system, separation, areas }: SignallingSpec, findings: Findings): void {
  const rests = (kind: Separation): string => `${kind} rests on position reports, so it needs`;
  const inherits = [...areas.values()].filter((area) => area.separation === undefined);
  const systems = [system, ...inherits.map((area) => area.system ?? system)];
  if (separation !== "fixed" && systems.some((each) => each !== "etcs-l2"))
    findings.error(
      ["signalling", "separation"],
      `${rests(separation)} system etcs-l2 everywhere but in areas with separation: fixed`,
    );
  for (const [id, area] of areas) {
    const byRadio = system !== "none" && (area.system ?? system) === "etcs-l2";
    const home = ["signalling", "areas", id];
    if (!byRadio && area.separation !== undefined && area.separation !== "fixed")
      findings.error([...home, "separation"], `${rests(area.separation)} system etcs-l2 there`);
    if (!byRadio && area.rbc !== undefined)
      findings.warn([...home, "rbc"], "has no effect, since the area does not have etcs-l2");
  }
}

export function compileSeparations(
  spec: SignallingSpec,
  infrastructure: Infrastructure,
  findings: Findings,
): Separations {
  const { separation } = spec;
  checkSystems(spec, findings);
  const own = new Map(
    [...spec.areas].filter(([, a]) => (a.separation ?? separation) !== separation),
  );
  const separationAreas = new Map<Section, Separation>();
  if (own.size === 0) return { separation, separationAreas };

  // The faults in an area's place are reported with the rest of the signalling.
  const extents = extentsOf(["signalling", "areas"], own, infrastructure, new Findings());
  const found = new Map<Section, Set<Separation>>();
  const touched = new Map<string, Section[]>([...own.keys()].map((id) => [id, []]));
  for (const { track, from, to, section } of infrastructure.network.pieces.flat()) {
    const kinds = found.get(section) ?? new Set();
    let covered = 0;
    for (const extent of extents.get(track) ?? []) {
      const common = Math.min(extent.to, to) - Math.max(extent.from, from);
      if (common <= JUST_BEYOND) continue;
      const [id, area] = extent.value;
      covered += common;
      kinds.add(area.separation ?? separation);
      touched.get(id)?.push(section);
    }
    found.set(section, covered < to - from - 2 * JUST_BEYOND ? kinds.add(separation) : kinds);
  }
  for (const [section, kinds] of found) {
    const strictest = STRICTEST_FIRST.find((kind) => kinds.has(kind)) ?? separation;
    if (strictest !== separation) separationAreas.set(section, strictest);
  }
  for (const [id, sections] of touched) {
    const kind = own.get(id)?.separation;
    if (sections.length > 0 && !sections.some((section) => separationAreas.get(section) === kind))
      findings.warn(
        ["signalling", "areas", id, "separation"],
        `has no effect, since no section lies wholly in the area; ${sections[0].name} reaches beyond it`,
      );
  }
  return { separation, separationAreas };
}

/** Where reports free track, every train must send them. */
export function checkReporting(
  services: readonly Service[],
  separations: Separations,
  findings: Findings,
): void {
  if (findings.faulty("signalling")) return;
  for (const { entry, pattern } of new Map(services.map((s) => [s.pattern, s])).values()) {
    if (findings.faulty("trains", entry)) continue;
    const { signals, stops, routes } = pattern;
    if (signals.byRadio && !stops.some(({ onSight }) => onSight)) continue;
    const unreported = routes.passages.find(({ section, from, to }) => {
      if (separationIn(separations, section) === "fixed") return false;
      const places = [Math.max(from, 0) + JUST_BEYOND, Math.max(to - JUST_BEYOND, 0)];
      return (
        places.some((place) => signals.levels.at(place).transmission !== "radio") ||
        !pattern.channels.has("radio") ||
        stops.some(({ onSight, position }) => onSight && from <= position && position <= to)
      );
    });
    if (unreported)
      findings.error(
        ["trains", entry],
        `a train that is unfitted, outside supervision, of unknown position or on sight needs separation fixed, found ${separationIn(separations, unreported.section)}`,
      );
  }
}
