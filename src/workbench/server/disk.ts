// Reads a user's files, and replaces them all or none, each in the form in which it was stored.
import { createHash } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { greatest, group } from "d3-array";
import { refusal } from "../../kernel/faults.js";
import { decoded, encodedLike } from "../../node/files/encoding.js";
import { reading } from "../../node/files/file-faults.js";
import { OutputFolder } from "../../node/files/output-folder.js";
import { holderOf, isGzip, storedBytes, unpacked } from "../../node/files/text.js";

export function digestOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Where a path leads through its links, even if there is no file there yet. */
export function targetOf(path: string): string {
  return reading(path, () => {
    try {
      return realpathSync(path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if ((code !== "ENOENT" && code !== "ENOTDIR") || dirname(path) === path) throw error;
      const folder = targetOf(dirname(path));
      const isLink =
        code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
      return isLink ? targetOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
    }
  });
}

/** Undefined if there is no such file. */
export function bytesAt(path: string): Buffer | undefined {
  const stats = reading(path, () => statSync(holderOf(path), { throwIfNoEntry: false }));
  if (!stats) return undefined;
  // To read a pipe or a device could take for ever.
  if (!stats.isFile())
    throw refusal(
      path,
      `cannot be read: it is ${stats.isDirectory() ? "a folder" : "not a plain file"}`,
    );
  return storedBytes(path);
}

export function isWritable(path: string): boolean {
  if (holderOf(path) !== path) return false;
  const target = targetOf(path);
  // A file is replaced by renaming, for which its folder must be open too.
  let folder = dirname(target);
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    for (const each of [target, folder].filter(existsSync)) accessSync(each, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where a file mixes line ends, each line keeps its own, and new lines get the commonest. */
function withLineEndsOf(model: string, text: string): string {
  const lines = [...model.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)].filter(([, , end]) => end !== "");
  const kinds = group(lines, ([, , end]) => end);
  const usual = greatest(kinds, ([, some]) => some.length)?.[0] ?? "\n";
  if (kinds.size < 2) return text.replaceAll("\n", usual);
  const known = group(lines.reverse(), ([, line]) => line);
  let end = "";
  return text.replace(/([^\n]*)\n/g, (_, line: string) => {
    const own = known.get(line)?.pop()?.[2] ?? usual;
    // CR and then LF would be read as one line end.
    end = end === "\r" && line === "" && own === "\n" ? "\r" : own;
    return line + end;
  });
}

/** `text` as bytes with the packing, encoding and line ends of the `old` ones. */
export function storedLike(old: Buffer | undefined, text: string, name: string): Buffer {
  const model = unpacked(old ?? Buffer.alloc(0), name);
  const content = withLineEndsOf(decoded(model, name), text);
  const bytes = encodedLike(model, content, name);
  if (decoded(bytes, name) !== content)
    throw refusal(name, "cannot be written: it would not be read as the same text");
  return old && isGzip(old) ? gzipSync(bytes) : bytes;
}

export interface Replacement {
  /** A path without links. */
  readonly target: string;
  readonly old: Buffer | undefined;
  readonly bytes: Buffer;
}

function drafted(target: string, bytes: Buffer, folders: OutputFolder[]): void {
  const folder = new OutputFolder(dirname(target));
  folders.push(folder);
  folder
    .create(basename(target))
    .writeInPlaceOf(statSync(target, { throwIfNoEntry: false }), bytes);
}

/**
 * No file is touched until all are whole on disk and `check` has returned. If one then cannot take
 * its place, those before it are put back.
 */
export function replaceAll(replacements: readonly Replacement[], check?: () => void): void {
  const folders: OutputFolder[] = [];
  let done = 0;
  try {
    for (const { target, bytes } of replacements) drafted(target, bytes, folders);
    check?.();
    for (; done < folders.length; done++) folders[done].commit();
  } catch (error) {
    for (const { target, old } of replacements.slice(0, done)) {
      if (old) replaceAll([{ target, old, bytes: old }]);
      else rmSync(target, { force: true });
    }
    throw error;
  } finally {
    for (const folder of folders) folder.discard();
  }
}
