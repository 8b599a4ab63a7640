// Respaces the balise groups of a scenario along its trains' paths.
import { refusal } from "../../kernel/faults.js";
import { clamp, JUST_BEYOND, rounded, type Metres } from "../../kernel/units.js";
import { legsOf, placeAt, positionOn, type Path } from "../../infrastructure/path.js";
import type { Track } from "../../infrastructure/network.js";
import type { Scenario } from "../../scenario/scenario.js";
import { expand } from "../../scenario/compile/tracks.js";
import { entryOf, trackOf, type Editable } from "../../scenario/edit/document.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";

type Group = Editable<{ at_m: Metres; every_m: Metres }>;

/** A group itself is some metres long, and a closer spacing would only keep the page busy. */
const LEAST_SPACING: Metres = 10;

/** Chainages are rounded to a millimetre, which must not make a gap too long. */
const ROUNDING: Metres = 5 * JUST_BEYOND;

/** The names of the groups that a train reads last before a marker or the end of the rails. */
function lastGroups({ markers, balises, ending, to }: Path): string[] {
  const ends = [...markers.map(({ position }) => position), ...(ending === "buffer" ? [to] : [])];
  return ends.flatMap(
    (end) => balises.findLast(({ position }) => position < end)?.thing.name ?? [],
  );
}

/**
 * Puts groups at most `spacing` apart on these paths. A series takes that spacing. A single
 * group stays only if it is the last before a marker. Any longer gap is then filled evenly.
 */
export function setBaliseSpacing(
  draft: Editable<ScenarioSpec>,
  { spec }: Scenario,
  lines: readonly Path[],
  spacing: Metres,
): void {
  if (!(spacing >= LEAST_SPACING && spacing < Infinity))
    throw refusal(null, `balise groups lie at least ${LEAST_SPACING} m apart, found ${spacing}`);
  const legs = lines.flatMap(legsOf).toSorted((a, b) => b.to - b.from - (a.to - a.from));
  const kept = new Set(legs.flatMap(lastGroups));
  const groups = new Map<Track, { entries: Map<string, Group>; places: Map<string, Metres> }>();
  const groupsOn = (track: Track): NonNullable<ReturnType<typeof groups.get>> => {
    const known = groups.get(track);
    if (known) return known;
    const found = { entries: new Map<string, Group>(), places: new Map<string, Metres>() };
    for (const [id, { at_m, every_m }] of spec.network.tracks.get(track.name)?.balises ?? []) {
      if (every_m === undefined && !kept.has(`${track.name}.${id}`)) continue;
      const placement = every_m === undefined ? { at_m } : { every_m: spacing };
      const taken = new Set(found.places.values());
      const places = expand(id, placement, track.from, track.to);
      // A second series would only double the first.
      if (places.every(([, at]) => taken.has(at))) continue;
      found.entries.set(id, { ...entryOf(trackOf(draft, track.name).balises, id), ...placement });
      for (const [name, at] of places) found.places.set(name, at);
    }
    groups.set(track, found);
    return found;
  };

  for (const leg of legs) {
    const positions = leg.stretches
      .flatMap((stretch) =>
        [...groupsOn(stretch.track).places.values()].map((at) => positionOn(stretch, at)),
      )
      .concat(leg.stretches[0].start, leg.stretches[leg.stretches.length - 1].end)
      .sort((a, b) => a - b);
    for (let i = 1; i < positions.length; i++) {
      const gap = positions[i] - positions[i - 1];
      const parts = Math.ceil((gap - ROUNDING) / spacing);
      for (let part = 1; part < parts; part++) {
        const { track, at } = placeAt(leg, positions[i - 1] + (gap * part) / parts);
        const { entries, places } = groupsOn(track);
        let id = `spaced-${places.size + 1}`;
        while (places.has(id) || entries.has(id)) id += "a";
        const at_m = clamp(rounded(at), track.from, track.to);
        entries.set(id, { at_m });
        places.set(id, at_m);
      }
    }
  }
  for (const [{ name }, { entries }] of groups)
    trackOf(draft, name).balises = Object.fromEntries(entries);
}
