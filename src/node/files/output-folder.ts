// Writes a command's files all at once or not at all, so that a failure leaves earlier ones whole.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { refusal } from "../../kernel/faults.js";
import { writing } from "./file-faults.js";

/** Text waits as a tree of its parts, which the garbage collector must move. So it waits only briefly. */
const CHUNK = 1 << 13;

/** A draft's name holds its host, since machines may share a folder and process ids are local. */
const DRAFT_END = `.${encodeURIComponent(hostname())}.etcsim-draft`;

/** The id of the process that wrote a draft, if that was a process of this machine. */
function writerOf(name: string): number | undefined {
  if (!name.startsWith(".") || !name.endsWith(DRAFT_END)) return undefined;
  const pid = /\.(\d+)$/.exec(name.slice(0, -DRAFT_END.length))?.[1];
  return pid === undefined ? undefined : Number(pid);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** A file being written under a hidden name. */
export class Draft {
  private pending = "";
  private descriptor: number | undefined;

  constructor(
    readonly hidden: string,
    readonly final: string,
  ) {
    this.descriptor = writing(final, () => openSync(hidden, "w"));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= CHUNK) this.flush();
  }

  flush(): void {
    const { descriptor, pending } = this;
    this.pending = "";
    if (descriptor === undefined) return;
    writing(this.final, () => {
      writeFileSync(descriptor, pending);
    });
  }

  /** Writes what is to replace a user's own file: with its owner and mode, and through to the disk. */
  writeInPlaceOf(old: Stats | undefined, bytes: Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    writing(this.final, () => {
      if (old) {
        try {
          fchownSync(descriptor, process.getuid?.() === 0 ? old.uid : -1, old.gid);
        } catch {
          // The user may write to a file without being in its group.
        }
        fchmodSync(descriptor, old.mode);
      }
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    });
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** A command's files. None gets its name, or replaces an earlier one, until all are whole. */
export class OutputFolder {
  private readonly drafts = new Map<string, Draft>();

  constructor(readonly path: string) {
    writing(path, () => {
      mkdirSync(path, { recursive: true });
      for (const name of readdirSync(path)) {
        const writer = writerOf(name);
        if (writer !== undefined && !isRunning(writer)) rmSync(join(path, name), { force: true });
      }
    });
  }

  get names(): string[] {
    return [...this.drafts.keys()];
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  /** The first kilobyte of a file that is there, or else nothing. */
  startOf(name: string): string {
    const path = join(this.path, name);
    return writing(path, () => {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
      const [descriptor, start] = [openSync(path, "r"), Buffer.alloc(1024)];
      const length = readSync(descriptor, start);
      closeSync(descriptor);
      return start.toString("utf8", 0, length);
    });
  }

  rename(name: string, to: string): void {
    writing(join(this.path, to), () => {
      renameSync(join(this.path, name), join(this.path, to));
    });
  }

  create(name: string): Draft {
    const final = join(this.path, name);
    const there = writing(final, () => statSync(final, { throwIfNoEntry: false }));
    // Renaming onto a device or a pipe would put a file in its place.
    if (there && !there.isFile()) {
      const kind = there.isDirectory() ? "a folder" : "not a plain file";
      throw refusal(final, `cannot be written: it is ${kind}`);
    }
    const draft = new Draft(join(this.path, `.${name}.${process.pid}${DRAFT_END}`), final);
    this.drafts.set(name, draft);
    return draft;
  }

  /** Moves those of `names` that exist into a new folder within this one, and returns its path. */
  setAside(names: readonly string[]): string | undefined {
    const present = names.filter((name) => this.has(name));
    if (present.length === 0) return undefined;
    let number = 1;
    while (this.has(`earlier-${number}`)) number++;
    const folder = join(this.path, `earlier-${number}`);
    writing(folder, () => {
      mkdirSync(folder);
      for (const name of present) renameSync(join(this.path, name), join(folder, name));
    });
    return folder;
  }

  commit(): void {
    for (const draft of this.drafts.values()) {
      draft.flush();
      draft.close();
    }
    for (const { hidden, final } of this.drafts.values()) {
      writing(final, () => {
        renameSync(hidden, final);
      });
    }
  }

  discard(): void {
    for (const draft of this.drafts.values()) {
      draft.close();
      rmSync(draft.hidden, { force: true });
    }
  }
}

/** Keeps the files that `write` creates if it returns, and none of them if it throws. */
export function writeInto<Result>(path: string, write: (folder: OutputFolder) => Result): Result {
  const folder = new OutputFolder(path);
  try {
    const result = write(folder);
    folder.commit();
    return result;
  } finally {
    folder.discard();
  }
}

/** Writes one file whole or not at all. */
export function writeWhole(file: string, text: string): void {
  if (/[\\/]$/.test(file)) throw refusal(file, "cannot be written: it names a folder");
  // A link that is named here is written through, and stays a link.
  const target = existsSync(file) ? writing(file, () => realpathSync(file)) : file;
  writeInto(dirname(target), (folder) => {
    folder.create(basename(target)).write(text);
  });
}

/** As `writeInto`, for a `write` that is asynchronous. */
export async function writeIntoLater<Result>(
  path: string,
  write: (folder: OutputFolder) => Promise<Result>,
): Promise<Result> {
  const folder = new OutputFolder(path);
  try {
    const result = await write(folder);
    folder.commit();
    return result;
  } finally {
    folder.discard();
  }
}
