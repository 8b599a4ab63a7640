// Files as people save them: packed or not, in any encoding, with any line ends.
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { refusal } from "../../kernel/faults.js";
import { decoded } from "./encoding.js";
import { causeOf, reading } from "./file-faults.js";
import { Archive, isZip } from "./zip.js";

/** Well above a national network, and below what a string can hold. */
export const LARGEST_FILE_BYTES = 256 * 2 ** 20;

/** A file's bytes, or undefined if it is too large. They are counted, since a pipe has no size. */
function bytesOnDisk(file: string): Buffer | undefined {
  const descriptor = openSync(file, "r");
  try {
    if (fstatSync(descriptor).size > LARGEST_FILE_BYTES) return undefined;
    const buffer = Buffer.allocUnsafe(2 ** 20);
    const chunks: Buffer[] = [];
    for (let total = 0; total <= LARGEST_FILE_BYTES;) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

const TOO_LARGE = `larger than ${LARGEST_FILE_BYTES / 2 ** 20} MiB`;

/** The archive that was opened last, since its files are read one after another. */
let opened: WeakRef<{ stamp: string; archive: Archive }> | undefined;

export function openArchive(file: string): Archive {
  const { ino, size, mtimeMs } = statSync(file);
  const stamp = [file, ino, size, mtimeMs].join();
  const kept = opened?.deref();
  if (kept?.stamp === stamp) return kept.archive;
  const bytes = bytesOnDisk(file);
  if (!bytes) throw refusal(file, `is ${TOO_LARGE}`);
  const archive = new Archive(file, bytes);
  opened = new WeakRef({ stamp, archive });
  return archive;
}

/** The file on disk that a path such as `feed.zip/stops.txt` leads through, or else the path. */
export function holderOf(path: string): string {
  try {
    statSync(path);
    return path;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOTDIR" && code !== "ENOENT") return path;
  }
  for (let at = path.indexOf("/", 1); at > 0; at = path.indexOf("/", at + 1)) {
    const stats = statSync(path.slice(0, at), { throwIfNoEntry: false });
    if (!stats) break;
    if (stats.isFile()) return isZip(startOf(path.slice(0, at))) ? path.slice(0, at) : path;
  }
  return path;
}

/** The first few bytes of a file on disk, which tell whether it is packed. */
export function startOf(file: string): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const start = Buffer.alloc(4);
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function heldBytes(file: string): Buffer | undefined {
  const holder = holderOf(file);
  if (holder === file) return bytesOnDisk(file);
  const archive = openArchive(holder);
  const name = file.slice(holder.length + 1);
  return archive.sizeOf(name) > LARGEST_FILE_BYTES ? undefined : archive.bytesOf(name);
}

/** The bytes of a file, which may lie in a zip archive as `ARCHIVE/NAME`. */
export function storedBytes(file: string): Buffer {
  if (file === "") throw refusal(null, "no file is named");
  const bytes = reading(file, () => heldBytes(file));
  if (!bytes) throw refusal(file, `is ${TOO_LARGE}`);
  return bytes;
}

export function unpacked(bytes: Buffer, file: string): Buffer {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_FILE_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw refusal(file, `is ${TOO_LARGE} when unpacked`);
    throw refusal(file, `is a damaged or incomplete gzip file: ${causeOf(error)}`);
  }
}

/** The content of a file, which may be gzipped, or lie in a zip archive. */
export function readBytes(file: string): Buffer {
  return unpacked(storedBytes(file), file);
}

/** The text of a file, with any line ends turned into line feeds. */
export function readText(file: string): string {
  return textOf(readBytes(file), file);
}

export function textOf(bytes: Buffer, file: string): string {
  if (isZip(bytes)) throw refusal(file, "is a zip archive; name a file in it, as ARCHIVE/NAME");
  return decoded(bytes, file).replace(/\r\n?/g, "\n");
}
