// The values of the chosen thing, and a field that finds any thing by its name.
import type { JSX, TargetedEvent } from "preact";
import { useMemo } from "preact/hooks";
import type { KeyPath } from "../../kernel/faults.js";
import { thingsOn } from "../../figures/plan/places.js";
import { inNaturalOrder } from "../../figures/words.js";
import { remove, rename } from "../../scenario/edit/layout/objects.js";
import { valueAt } from "../../scenario/schema/values.js";
import {
  defaultOf,
  idsAt,
  kindOf,
  NOUNS,
  propertiesOf,
  setProperty,
  writtenKey,
  type Property,
} from "../properties.js";
import type { Bench } from "./bench.js";
import { Labelled, Menu, Refusal, TextField } from "./parts.js";
import { Places } from "./places.js";
import { textOf, valueOf } from "./values.js";

/** A longer list would only make the browser slow. Typing narrows it. */
const MOST_OFFERED = 200;

function nameOf(thing: KeyPath): string {
  return `${NOUNS[kindOf(thing)]} ${String(thing.at(-1) ?? "")}`.trim();
}

export function removeChosen(bench: Bench): void {
  const { chosen } = bench;
  if (chosen.length > 0)
    bench.change(`Delete ${nameOf(chosen)}`, (draft) => {
      remove(draft, chosen);
    });
}

export function Finder({ bench }: { bench: Bench }): JSX.Element {
  const { plan, data } = bench;
  const listed = (["stock", "trains"] as const).flatMap((kind) =>
    idsAt(data, [kind]).map((id) => [kind, id]),
  );
  const things = useMemo(() => (plan ? [...thingsOn(plan).values()] : []), [plan]);
  const matching = (text: string): { key: KeyPath; name: string }[] => {
    const all = [...listed.map((key) => ({ key, name: nameOf(key) })), ...things];
    const words = text.toLowerCase().split(/\s+/);
    const found = all.filter(({ name }) =>
      words.every((word) => name.toLowerCase().includes(word)),
    );
    return [
      ...found.filter(({ name }) => name === text),
      ...found.filter(({ name }) => name !== text).sort((a, b) => a.key.length - b.key.length),
    ];
  };
  const offer = ({ currentTarget: { list, value } }: TargetedEvent<HTMLInputElement>): void => {
    list?.replaceChildren(
      ...matching(value)
        .slice(0, MOST_OFFERED)
        .map(({ name }) => new Option(name)),
    );
  };
  const go = ({ currentTarget }: TargetedEvent<HTMLInputElement>): void => {
    const { value } = currentTarget;
    const found = value.trim() === "" ? undefined : matching(value).at(0);
    if (!found) {
      bench.update({ notice: value.trim() === "" ? undefined : `Nothing is called "${value}".` });
      return;
    }
    currentTarget.value = "";
    bench.closely = true;
    bench.choose(found.key);
    document.querySelector<HTMLElement>(".plan[role]")?.focus({ preventScroll: true });
  };
  const menu = (kind: "stock" | "trains", label: string): JSX.Element => (
    <Menu
      label={label}
      value={bench.chosen[0] === kind ? `:${bench.chosen[1]}` : ""}
      options={[
        ["", `${label}…`],
        ...inNaturalOrder(idsAt(data, [kind]), String).map((id) => [`:${id}`, id] as const),
      ]}
      change={(id) => {
        bench.choose(id === "" ? [] : [kind, id.slice(1)]);
      }}
    />
  );
  return (
    <div class="finder">
      <input
        id="find"
        list="things"
        placeholder="Find (/)"
        aria-label="Find"
        autocomplete="off"
        onFocus={offer}
        onInput={offer}
        onChange={go}
      />
      <datalist id="things" />
      {menu("trains", "Trains")}
      {menu("stock", "Kinds of stock")}
    </div>
  );
}

function Value({
  bench,
  property: { key, label, options },
}: {
  bench: Bench;
  property: Property;
}): JSX.Element {
  const { chosen, data, thing } = bench;
  const written = writtenKey(data, chosen) ?? chosen;
  const value =
    key === "at_m" && written !== chosen
      ? thing?.zones[0][1]
      : valueAt(data, [...written, ...key.split(".")]);
  const change = (text: string): void => {
    bench.change(`${label} of ${nameOf(chosen)}: ${text || "default"}`, (draft) => {
      setProperty(draft, chosen, key, valueOf(text, key, label));
    });
  };
  // A scenario with faults is not known to lack Level 2, and its fault may be the separation.
  const { underLevel2 = true, paths } = bench.survey.answer ?? {};
  const offered =
    key === "signalling.separation" && !underLevel2 && paths?.size ? ["fixed"] : options;
  return (
    <Labelled label={label}>
      {offered ? (
        <Menu value={textOf(value) || (offered.at(0) ?? "")} options={offered} change={change} />
      ) : (
        <TextField
          value={textOf(value)}
          preset={textOf(defaultOf(kindOf(chosen), key))}
          change={change}
        />
      )}
    </Labelled>
  );
}

/** An end that is not joined is open, so that trains enter and leave there, or has a buffer stop. */
function Ends({ bench }: { bench: Bench }): JSX.Element {
  const track = bench.plan?.tracks.find(({ name }) => name === bench.chosen[2]);
  const menus = (["from", "to"] as const).map((side, i) => {
    const kind = track?.ends[i];
    if (!track || (kind !== "open" && kind !== "buffer")) return null;
    const end = `${track.name}.${side}`;
    const change = (wanted: string): void => {
      bench.change(`End ${end}`, ({ network = {} }) => {
        const others = [network.buffer_stops ?? []].flat().filter((each) => each !== end);
        if (wanted === "buffer" || others.length > 0)
          network.buffer_stops = wanted === "buffer" ? [...others, end] : others;
        else delete network.buffer_stops;
      });
    };
    return (
      <Labelled label={`End at ${track[side]} m`}>
        <Menu value={kind} options={["open", ["buffer", "buffer stop"]]} change={change} />
      </Labelled>
    );
  });
  return <>{menus}</>;
}

export function Inspector({ bench }: { bench: Bench }): JSX.Element {
  const { chosen, data } = bench;
  const kind = kindOf(chosen);
  const renameTo = (id: string): void => {
    bench.attempt((scenario) => {
      scenario.change(`Rename ${nameOf(chosen)}`, (draft) => {
        rename(draft, chosen, id);
      });
      bench.chosen = chosen.with(-1, id);
    });
  };
  const home = chosen.length === 5 && ` ${kind === "platforms" ? "of" : "on"} ${chosen[2]}`;
  return (
    <section class="inspector" aria-label="Values" key={JSON.stringify(chosen.slice(0, -1))}>
      <div class="bar">
        <strong>
          {nameOf(chosen)}
          {home}
        </strong>
        {chosen.length > 0 && (
          <>
            <button
              title="Delete (Del)"
              onClick={({ detail: clicks }) => {
                // It appears where the OK of a form was, and would take the rest of a double click.
                if (clicks < 2) removeChosen(bench);
              }}
            >
              Delete
            </button>
            <button
              title="Show the values of the scenario (Esc)"
              onClick={() => {
                bench.choose([]);
              }}
            >
              Close
            </button>
          </>
        )}
      </div>
      <Refusal message={bench.notice} />
      <div class="fields">
        {chosen.length > 0 && (
          <Labelled label="Id">
            <TextField value={String(chosen.at(-1))} change={renameTo} />
          </Labelled>
        )}
        {propertiesOf(data, chosen).map((property) => (
          <Value key={property.key} bench={bench} property={property} />
        ))}
        {kind === "tracks" && <Ends bench={bench} />}
      </div>
      {kind === "trains" && (
        <Places
          key={chosen[1]}
          bench={bench}
          path={valueAt(data, [...chosen, "path"])}
          change={(path) =>
            bench.change(`Path of ${nameOf(chosen)}`, (draft) => {
              setProperty(draft, chosen, "path", path);
            })
          }
        />
      )}
    </section>
  );
}
