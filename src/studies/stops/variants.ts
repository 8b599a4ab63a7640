// The same approach in a changed scenario: with a remedy, or without one of the causes of its gap.
import { placeAt } from "../../infrastructure/path.js";
import { entryOf, trackOf, type Change, type Editable } from "../../scenario/edit/document.js";
import { editedScenario } from "../../scenario/scenario.js";
import type { MarkerSpec } from "../../scenario/schema/network.js";
import type { NationalValuesSpec } from "../../scenario/schema/signalling.js";
import { approachTo, chosenOf, type Approach } from "./approach.js";

/** One change, in the unit of its name. A balise group lies that far before the marker. */
export interface Remedy {
  readonly key: "m_nvebcl" | "overlap_m" | "release_speed_kmh" | "balise_m";
  readonly value: number;
}

/** The same approach in a changed scenario. Other trains are left out, to save building them, unless one is named or has sent this one another way. */
export function varied(approach: Approach, change?: Change): Approach {
  const { scenario, service } = approach;
  const linked = scenario.setup.services.some(
    ({ bookings }) => bookings.length > 1 || bookings[0].connections.length > 0,
  );
  const variant = editedScenario(scenario, (draft) => {
    change?.(draft);
    if (scenario.spec.trains.size > 1 && !linked && !service.diversion)
      draft.trains = { [service.entry]: entryOf(draft.trains, service.entry) };
    delete draft.dispatching?.orders;
    delete draft.disruptions;
    delete draft.signalling?.radio?.outages;
    delete draft.signalling?.integrity_losses;
  });
  return approachTo(variant, chosenOf(approach));
}

export function withNationalValues(values: Editable<NationalValuesSpec>): Change {
  return (draft) => {
    Object.assign(((draft.signalling ??= {}).national_values ??= {}), values);
  };
}

/** A marker that is one of a series changes with the whole series. */
function withMarker({ service, at }: Approach, keys: Editable<MarkerSpec>): Change {
  const home = service.pattern.path.stretches.find(({ track }) =>
    track.markers.some(({ name }) => name === at),
  );
  return (draft) => {
    if (!home) return;
    const id = at.slice(home.track.name.length + 1);
    const { markers = {} } = trackOf(draft, home.track.name);
    const entry = Object.hasOwn(markers, id) ? id : id.replace(/-\d+$/, "");
    Object.assign(entryOf(markers, entry), keys);
  };
}

/** The group has one name wherever it lies, and so the same luck. */
function withBalise({ service, block }: Approach, before: number): Change {
  const { track, at } = placeAt(service.pattern.path, block.eoa - before);
  return (draft) => {
    const balises = (trackOf(draft, track.name).balises ??= {});
    let id = "extra";
    while (Object.hasOwn(balises, id)) id += "+";
    balises[id] = { at_m: at };
  };
}

export function remedied(approach: Approach, { key, value }: Remedy): Approach {
  if (key === "m_nvebcl") return varied(approach, withNationalValues({ m_nvebcl: value }));
  return varied(
    approach,
    key === "balise_m" ? withBalise(approach, value) : withMarker(approach, { [key]: value }),
  );
}
