// What the workbench's page and its server say to each other. Each request carries `?token=`.
import type { ScenarioText } from "../scenario/text/texts.js";

/** GET answers with `Opened`. PUT takes `Saving`, and answers with `Opened`, `Conflict` or `Refused`. */
export const FILES_PATH = "/files";

export interface SavedFile extends ScenarioText {
  /** A digest of the bytes on disk that the text started from, or null if there is no file yet. */
  readonly version: string | null;
}

export interface OpenFile extends SavedFile {
  readonly readOnly: boolean;
}

export interface Opened {
  /** The same whenever this scenario is opened. Its path cannot be told from it. */
  readonly id: string;
  /** The scenario's file, and then the parts that it named when the server started. */
  readonly files: readonly OpenFile[];
  /** Why a part that the scenario names is not among the files, and what to do. */
  readonly notice?: string;
}

export interface Saving {
  readonly files: readonly SavedFile[];
}

/** With any status from 400 on. */
export interface Refused {
  readonly error: string;
}

/** With status 409. Nothing has been written. */
export interface Conflict extends Refused {
  /** The names of the files that are no longer at the version that was sent. */
  readonly changed: readonly string[];
}
