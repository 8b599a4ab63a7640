// The stairways of a scenario as a figure.
import { criticalName } from "../../analysis/headway.js";
import type { Contact } from "../../analysis/stairway.js";
import { legsOf } from "../../infrastructure/path.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Stairways } from "./stairways.js";
import { BaseLine } from "../../figures/base-line.js";
import { kmAlong } from "../../figures/on-base-line.js";
import { COLOUR, type Dot, type Figure } from "../../figures/figure.js";
import { captionOf, criticalOf, graphTrain, pathOf } from "../../figures/stairways.js";
import { timeDistance } from "../../figures/time-distance.js";
import { counted, fixed } from "../../figures/words.js";

export interface Picture {
  /** The entry of `trains` whose path the picture follows. */
  readonly along: string;
  readonly figure: Figure;
  /** The section that it marks as critical. */
  readonly critical: string | undefined;
}

function tipOf({ leader, follower, headway }: Contact): string {
  return `${follower} ${fixed(headway.time)} s behind ${leader.name}\n${criticalName(headway)}`;
}

function dotsOf(contact: Contact, base: BaseLine): Dot[] {
  const x = kmAlong(base, pathOf(contact.leader))((contact.from + contact.to) / 2);
  return x === undefined ? [] : [{ x, y: contact.time, tip: tipOf(contact) }];
}

export function pictureOf(stairways: Stairways, { setup, infrastructure }: Scenario): Picture {
  const { guide, trains, of, contacts, critical } = stairways;
  const bases = legsOf(guide.pattern.path).map((leg) => new BaseLine(leg));
  const showing = bases.find((each) => critical && dotsOf(critical, each).length > 0);
  const base = showing ?? bases[0];
  const along = guide.entry;
  const some =
    of > trains.length
      ? `${trains.length} of the ${counted(of, "train")} on this way`
      : "The trains";
  const figure = timeDistance({
    title: `Blocking times on the way of ${along}`,
    caption: `${some}, pushed together until they touch. A line is the front of a train. ${captionOf(setup, trains)}`,
    base,
    infrastructure,
    byClock: false,
    // Trains are named in the legend, since labels would cover the first blocks, which often bind.
    trains: trains.map((train) => graphTrain(train, train.name)),
    critical: critical && criticalOf(critical, tipOf(critical)),
  });
  const dots = contacts.flatMap((contact) => (contact === critical ? [] : dotsOf(contact, base)));
  const pen = { colour: COLOUR.black, symbol: "diamond", size: 3 } as const;
  return {
    along,
    figure: {
      ...figure,
      height: 280,
      layers: figure.layers.concat(
        dots.length > 0 ? { kind: "dots", legend: "Stairways touch", pen, dots } : [],
      ),
    },
    critical: showing && critical && criticalName(critical.headway),
  };
}
