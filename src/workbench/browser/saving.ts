// Saves the scenario through the server, and keeps unsaved work in the browser until then.
import {
  FILES_PATH,
  type Conflict,
  type Opened,
  type OpenFile,
  type Refused,
  type SavedFile,
} from "../protocol.js";
import type { Baseline, Bench } from "./bench.js";

/** What a reload must not lose. Each text has the version on disk that it started from. */
interface Unsaved {
  readonly files: readonly SavedFile[];
  readonly baseline?: Baseline | undefined;
}

const UNREACHABLE =
  "The workbench's command no longer answers. Your work is still on this page; download it, or start the command again on the same port and open its new address.";

async function request(init?: RequestInit): Promise<Opened | Conflict | Refused> {
  try {
    return (await (await fetch(FILES_PATH + location.search, init)).json()) as Opened;
  } catch {
    return { error: UNREACHABLE };
  }
}

export async function opened(): Promise<Opened> {
  const reply = await request();
  if ("error" in reply) throw new Error(reply.error);
  return reply;
}

export class Saver {
  /** Why the last save failed. With `changed`, the user can choose between the two versions. */
  trouble: Refused | Conflict | undefined;
  saving = false;
  /** The files as they are on disk. The version of one with unsaved work is the one that it started from. */
  private disk: readonly OpenFile[];
  private readonly key: string;
  private kept: readonly unknown[] = [];
  private isKept = true;

  constructor(
    private readonly bench: Bench,
    { id, files, notice }: Opened,
  ) {
    this.key = `etcsim-workbench-${id}`;
    this.disk = files;
    this.trouble = notice === undefined ? undefined : { error: notice };
    this.restore();
    bench.listen(() => {
      this.keep();
    });
    addEventListener("beforeunload", (event) => {
      if (!this.isKept) event.preventDefault();
    });
  }

  /** The files whose text is not the one that they were opened or saved with. */
  get changed(): SavedFile[] {
    return this.bench.scenario.texts.flatMap(({ name, text }, i) =>
      text === this.disk[i].text ? [] : { name, text, version: this.disk[i].version },
    );
  }

  get isSaved(): boolean {
    return this.changed.length === 0 && this.disk[0].version !== null;
  }

  /** With `overwrite`, it writes over what has changed on disk. */
  async save(overwrite = false): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    this.bench.update();
    const now = overwrite ? await request() : undefined;
    const versions = now && "files" in now ? now.files : this.disk;
    const files = this.bench.scenario.texts.map((file, i) => ({
      ...file,
      version: versions[i].version,
    }));
    const headers = { "content-type": "application/json" };
    const reply = await request({ method: "PUT", headers, body: JSON.stringify({ files }) });
    if ("files" in reply) this.disk = reply.files;
    this.trouble =
      "error" in reply ? reply : reply.notice === undefined ? undefined : { error: reply.notice };
    this.saving = false;
    this.bench.update();
  }

  /** Takes the files as they are on disk. Undo brings the page's own version back. */
  async revert(): Promise<void> {
    const reply = await request();
    this.trouble = "error" in reply ? reply : undefined;
    if ("files" in reply) this.disk = reply.files;
    this.bench.attempt((scenario) => {
      if ("files" in reply) scenario.type("Take the file on disk", reply.files);
    });
  }

  private restore(): void {
    let unsaved: Unsaved;
    try {
      unsaved = JSON.parse(localStorage.getItem(this.key) ?? '{"files": []}') as Unsaved;
    } catch {
      return;
    }
    this.disk = this.disk.map((file) => {
      const own = unsaved.files.find(({ name, text }) => name === file.name && text !== file.text);
      return own ? { ...file, version: own.version } : file;
    });
    this.bench.scenario.type("Unsaved work", unsaved.files);
    this.bench.baseline = unsaved.baseline;
  }

  private keep(): void {
    const { scenario, baseline } = this.bench;
    const state = [scenario.texts, this.disk, baseline];
    if (state.every((part, i) => part === this.kept[i])) return;
    this.kept = state;
    const unsaved: Unsaved = { files: this.changed, baseline };
    try {
      if (unsaved.files.length > 0) localStorage.setItem(this.key, JSON.stringify(unsaved));
      else localStorage.removeItem(this.key);
      this.isKept = true;
    } catch {
      // The browser's store is full or shut, so it asks before the page is left.
      this.isKept = unsaved.files.length === 0;
    }
  }
}
