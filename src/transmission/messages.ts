// What the RBC and a train tell each other. Places are positions on the train's path: with linking
// they stay fixed on the ground, whichever balise group is the LRBG (SUBSET-026 3.6.4.3).
import type { AuthorityEnd } from "../infrastructure/path-routes.js";
import type { Interval, Steps } from "../kernel/steps.js";
import type { Metres, MetresPerSecond, Seconds } from "../kernel/units.js";

/** A temporary speed restriction (3.11.5), by the position of the front. */
export interface Restriction extends Interval {
  readonly name: string;
}

/** A list of restrictions is known by its identity, so it is frozen, which keeps a fork from copying it. */
export const UNRESTRICTED: readonly Restriction[] = Object.freeze([]);

/** The track up to `to` may not be free, and is run in On Sight (4.4.12) or Staff Responsible (4.4.11). */
export interface Caution {
  readonly to: Metres;
  readonly mode: "OS" | "SR";
  /** The disruption that calls for it, if one does. */
  readonly by: string | undefined;
}

/** A new one replaces the old one whole, be it longer or shorter (3.8.5.1). */
export interface MovementAuthority {
  /** Its EOA, danger point, SvL and release speed. */
  readonly end: AuthorityEnd;
  /** The speed profile, by the position of the front. */
  readonly speeds: Steps;
  readonly restrictions: readonly Restriction[];
  readonly caution: Caution | undefined;
  /** If it is shorter than the one on board, the train may refuse it (3.8.6). */
  readonly proposed: boolean;
}

/** One with nothing but its end and the line's own speeds. */
export function authorityTo(
  end: AuthorityEnd,
  { speeds }: { readonly speeds: Steps },
): MovementAuthority {
  return { end, speeds, restrictions: UNRESTRICTED, caution: undefined, proposed: false };
}

export interface RbcMessage {
  /** Counts the messages to one train, so that one which has been overtaken is known. */
  readonly number: number;
  readonly timeStamp: Seconds;
  /** Without one, the message only keeps the connection alive. */
  readonly authority: MovementAuthority | undefined;
}

/** Q_LENGTH. A train that has no means of confirming it is always "unconfirmed". */
export type Integrity = "confirmed" | "unconfirmed" | "lost";

/** 3.6.5.1. */
export interface PositionReport {
  readonly timeStamp: Seconds;
  /** A train is "outside" until it enters, and sends one last report when it is "gone". */
  readonly place: "outside" | "inside" | "gone";
  readonly maxSafeFront: Metres;
  readonly minSafeRear: Metres;
  /** The min safe rear when integrity was last confirmed (3.6.5.2.5). */
  readonly confirmedRear: Metres;
  readonly speed: MetresPerSecond;
  readonly integrity: Integrity;
  /** The authority on board. It acknowledges one that was sent, and asks for one when missing. */
  readonly authority: MovementAuthority | undefined;
  /** The train has stood at that authority's end and no longer counts on its overlap. */
  readonly overlapGivenUp: boolean;
  /** It comes with a request for a longer authority (3.8.2). */
  readonly requestsAuthority: boolean;
}
