// The files of one scenario. They are fixed when it is opened, and the page can reach no others.
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../kernel/faults.js";
import { partFile } from "../../node/files/scenario-file.js";
import { isShipped } from "../../node/files/shipped.js";
import { textOf, unpacked } from "../../node/files/text.js";
import { plainText } from "../../scenario/text/parse.js";
import { NOT_OPEN, partNames } from "../../scenario/text/texts.js";
import type { Opened, OpenFile, SavedFile } from "../protocol.js";
import {
  bytesAt,
  digestOf,
  isWritable,
  replaceAll,
  storedLike,
  targetOf,
  type Replacement,
} from "./disk.js";
import { Refusal } from "./refusal.js";

interface Member {
  readonly name: string;
  readonly path: string;
  /** What the page is given while there is no file: the text to start from, or the last one read. */
  text: string;
}

function versionOf(bytes: Buffer | undefined): string | null {
  return bytes ? digestOf(bytes) : null;
}

export class ScenarioFiles {
  private readonly members: Member[];
  /** Why a part that was named at the start could not be opened. */
  private readonly faults = new Map<string, string>();

  /** `start` is the text of the scenario if `file` does not exist. */
  constructor(file: string, start: string) {
    const path = resolve(file);
    this.members = [{ name: basename(path), path, text: start }];
    const own = this.read(this.members[0]);
    for (const name of new Set(partNames(own).values())) {
      if (name === own.name) continue;
      const member = { name, path: partFile(dirname(path), name), text: "" };
      try {
        this.read(member);
        this.members.push(member);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.faults.set(name, error.message);
      }
    }
  }

  private isReadOnly({ path }: Member): boolean {
    return !isWritable(path) || isShipped(targetOf(path), targetOf(this.members[0].path));
  }

  private read(member: Member): OpenFile {
    const { name, path } = member;
    const bytes = bytesAt(path);
    if (bytes) member.text = textOf(unpacked(bytes, name), name);
    return {
      name,
      text: member.text,
      version: versionOf(bytes),
      readOnly: this.isReadOnly(member),
    };
  }

  /** As they are on disk now. */
  opened(): Opened {
    const files = this.members.map((member) => this.read(member));
    const notice = [...new Set(partNames(files[0]).values())]
      .filter((name) => !files.some((file) => file.name === name))
      .map((name) => this.faults.get(name) ?? `${name} ${NOT_OPEN}`)
      .join("\n");
    const id = digestOf(targetOf(this.members[0].path)).slice(0, 32);
    return { id, files, ...(notice !== "" && { notice }) };
  }

  private memberOf(name: string): Member {
    const member = this.members.find((each) => each.name === name);
    if (member) return member;
    throw new Refusal(
      403,
      `${name} is not among the files that were opened. Name it in the scenario, save that, and start the workbench again.`,
    );
  }

  /** What is on disk for each file, if that is still what its text started from. */
  private unchanged(files: readonly SavedFile[]): (Buffer | undefined)[] {
    const stored = files.map(({ name }) => bytesAt(this.memberOf(name).path));
    const changed = files
      .filter(({ version }, i) => version !== versionOf(stored[i]))
      .map(({ name }) => name);
    if (changed.length === 0) return stored;
    throw new Refusal(
      409,
      `${changed.join(" and ")} changed on disk, so nothing was saved.`,
      changed,
    );
  }

  /** Writes those whose text differs from the disk's, all or none. */
  save(files: readonly SavedFile[]): void {
    const stored = this.unchanged(files);
    const replacements = new Map<string, Replacement>();
    files.forEach(({ name, text: given }, i) => {
      const [member, old] = [this.memberOf(name), stored[i]];
      const text = plainText(given);
      // A part that is missing stays so until something is written in it.
      const stays = old
        ? text === textOf(unpacked(old, name), name)
        : text === "" && member !== this.members[0];
      if (stays) return;
      if (this.isReadOnly(member))
        throw new Refusal(403, `${name} is read-only, so nothing was saved.`);
      const [target, bytes] = [targetOf(member.path), storedLike(old, text, name)];
      if (replacements.get(target)?.bytes.equals(bytes) === false)
        throw new Refusal(
          400,
          `${name} is open under two names, with different texts. Give it one name in the scenario, and start the workbench again.`,
        );
      replacements.set(target, { target, old, bytes });
    });
    replaceAll([...replacements.values()], () => this.unchanged(files));
  }
}
