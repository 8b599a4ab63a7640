// The signalling of a scenario, as each kind of train meets it.
import type { KeyPath } from "../../kernel/faults.js";
import { fromKmh, type MetresPerSecond, type Seconds } from "../../kernel/units.js";
import type { Track } from "../../infrastructure/network.js";
import type { ByTrack, Extent, Level } from "../../infrastructure/levels.js";
import type { Signalling } from "../../infrastructure/signalling.js";
import { distributionOf } from "./distributions.js";
import type { Findings } from "../findings.js";
import { TRACKS, type Infrastructure } from "./network.js";
import type { AreaSpec, SignallingSpec } from "../schema/signalling.js";
import { checkOnTrack, infillOf } from "./tracks.js";

/** What it is about a train that decides how it is signalled. */
export interface TrainKind {
  readonly fitted: boolean;
  readonly supervised: boolean;
  readonly positionKnown: boolean;
  /** The ids of the temporary speed restrictions that hold for it. */
  readonly restrictions: readonly string[];
}

/** The top speed without ETCS supervision. */
const LINESIDE_TOP: MetresPerSecond = fromKmh(160);

/** Where trains run faster than 60 km/h, the group for the alarm lies further out. */
const ALARM_GROUP = { slowUpTo: fromKmh(60), slow: 300, fast: 700 };

const BY_EYE = {
  transmission: "signal",
  mode: "SN",
  curves: false,
  trainStop: false,
  alarm: false,
  ceiling: LINESIDE_TOP,
  unwatchedUpTo: Infinity,
  turnoutFrom: "signal",
} as const;
const BY_CURVES = {
  ...BY_EYE,
  mode: "FS",
  curves: true,
  ceiling: Infinity,
  unwatchedUpTo: 0,
  turnoutFrom: "turnout",
} as const;

/** An unfitted train cannot run here. */
export const BARRED = "exclusive ETCS";

function levelsOf({
  national_values,
  turnout_speed_from,
}: SignallingSpec): (name: keyof typeof table) => Level {
  const unfitted = fromKmh(national_values.v_nvunfit_kmh);
  const ceiling = Math.min(unfitted, LINESIDE_TOP);
  const level0 = { ...BY_EYE, mode: "UN", ceiling, unwatchedUpTo: unfitted } as const;
  const table = {
    none: { ...BY_EYE, transmission: "radio", ceiling: Infinity, turnoutFrom: "turnout" },
    "level 2": { ...BY_CURVES, transmission: "radio" },
    "level 1": { ...BY_CURVES, transmission: "balise", trainStop: true },
    "level 0": level0,
    lineside: BY_EYE,
    "ETCS STOP D3": { ...level0, trainStop: true },
    "ETCS STOP D1": { ...level0, trainStop: true, alarm: true },
    "outside supervision": { ...BY_EYE, transmission: "auxiliary_light", mode: "SR" },
    [BARRED]: BY_EYE,
  } as const;
  const made = new Map<string, Level>();
  return (name) => {
    const turnoutFrom = turnout_speed_from ?? table[name].turnoutFrom;
    const level = made.get(name) ?? { ...table[name], name, turnoutFrom };
    made.set(name, level);
    return level;
  };
}

export interface Where {
  readonly tracks: readonly string[];
  readonly from_m?: number | undefined;
  readonly to_m?: number | undefined;
}

export function extentsOf<Spec extends Where>(
  home: KeyPath,
  specs: ReadonlyMap<string, Spec>,
  { tracks }: Infrastructure,
  findings: Findings,
): Map<Track, Extent<[string, Spec]>[]> {
  const extents = new Map<Track, Extent<[string, Spec]>[]>();
  for (const [id, spec] of specs) {
    const path: KeyPath = [...home, id];
    const { from_m, to_m } = spec;
    if (spec.tracks.length > 1 && (from_m ?? to_m) !== undefined)
      findings.error(
        [...path, "tracks"],
        "from_m and to_m are chainages of one track, so name only one",
      );
    spec.tracks.forEach((name, i) => {
      const track = findings.find(tracks, name, "track", TRACKS, [...path, "tracks", i]);
      if (spec.tracks.indexOf(name) < i)
        findings.error([...path, "tracks", i], `names track "${name}" twice`);
      if (!track || findings.faulty(...path)) return;
      const [from, to] = [from_m ?? track.from, to_m ?? track.to];
      checkOnTrack(track, from, [...path, "from_m"], findings);
      checkOnTrack(track, to, [...path, "to_m"], findings);
      if (to <= from) findings.error([...path, "to_m"], `must exceed from_m (${from})`);
      else extents.set(track, [...(extents.get(track) ?? []), { from, to, value: [id, spec] }]);
    });
  }
  return extents;
}

function mapped<From, To>(
  extents: ByTrack<From>,
  change: (value: From) => To | undefined,
): ByTrack<To> {
  const kept = [...extents].map(([track, list]) => {
    const changed = list.flatMap((extent) => {
      const value = change(extent.value);
      return value === undefined ? [] : { ...extent, value };
    });
    return [track, changed] as const;
  });
  return new Map(kept.filter(([, list]) => list.length > 0));
}

function checkAreas(areas: ByTrack<[string, unknown]>, findings: Findings): void {
  for (const [track, list] of areas) {
    const sorted = list.toSorted((a, b) => a.from - b.from);
    sorted.slice(1).forEach(({ from, value: [id] }, i) => {
      if (from >= sorted[i].to) return;
      const message = `overlaps area "${sorted[i].value[0]}" on track "${track.name}" from ${from} m`;
      findings.error(["signalling", "areas", id], message);
    });
  }
}

/** The ids of the restrictions that are in force for a train with this booked departure. */
export function restrictionsAt({ speed_restrictions }: SignallingSpec, depart: Seconds): string[] {
  if (speed_restrictions.size === 0) return [];
  return [...speed_restrictions]
    .filter(
      ([, { departing_from = -Infinity, departing_before = Infinity }]) =>
        departing_from <= depart && depart < departing_before,
    )
    .map(([id]) => id);
}

export function compileSignalling(
  spec: SignallingSpec,
  infrastructure: Infrastructure,
  findings: Findings,
): (kind: TrainKind) => Signalling {
  const named = levelsOf(spec);
  const areas = extentsOf(["signalling", "areas"], spec.areas, infrastructure, findings);
  const restrictions = extentsOf(
    ["signalling", "speed_restrictions"],
    spec.speed_restrictions,
    infrastructure,
    findings,
  );
  checkAreas(areas, findings);
  const platforms = new Map<Track, Extent<undefined>[]>();
  for (const station of infrastructure.stations.values())
    for (const { track, from, to } of station.values())
      platforms.set(track, [...(platforms.get(track) ?? []), { from, to, value: undefined }]);

  const levelOf = (own: Partial<AreaSpec>, { fitted, supervised }: TrainKind): Level => {
    const {
      system = spec.system,
      deployment = spec.deployment,
      lineside_level = spec.lineside_level,
    } = own;
    if (spec.system === "none") return named("none");
    if (!supervised) return named("outside supervision");
    if (system === "lineside")
      return named(fitted && lineside_level === 0 ? "level 0" : "lineside");
    if (system === "etcs-stop")
      return named(
        fitted ? `ETCS STOP ${own.etcs_stop_variant ?? spec.etcs_stop_variant}` : "lineside",
      );
    if (fitted) return named(system === "etcs-l1" ? "level 1" : "level 2");
    return named(deployment === "mixed" ? "lineside" : BARRED);
  };

  const { times_s: times, outside_supervision: outside, national_values: values, alarm } = spec;
  return (kind) => ({
    level: levelOf({}, kind),
    areas: mapped(areas, ([, area]) => levelOf(area, kind)),
    rbcs: mapped(areas, ([, { rbc }]) => (spec.system === "none" ? undefined : rbc)),
    positionKnown: kind.positionKnown || spec.system === "none",
    outside: {
      level: named("outside supervision"),
      stationSpeed: fromKmh(outside.station_kmh),
      lineSpeed: fromKmh(outside.line_kmh),
      brakingDistance: outside.braking_m,
      platforms,
      locating: 2 * distributionOf(times.radio).mean + times.rbc + times.onboard,
    },
    restrictions: mapped(restrictions, ([id, { speed_kmh }]) =>
      kind.restrictions.includes(id) ? fromKmh(speed_kmh) : undefined,
    ),
    increaseAt: spec.speed_increase_at,
    distant: spec.distant_m,
    infill: infillOf(spec.infill),
    sighting: times.sighting,
    releaseSpeed: fromKmh(values.v_nvrel_kmh),
    onSightSpeed: fromKmh(values.v_nvonsight_kmh),
    alarmGroup: (speed) =>
      alarm.group_m ?? (speed > ALARM_GROUP.slowUpTo ? ALARM_GROUP.fast : ALARM_GROUP.slow),
  });
}
