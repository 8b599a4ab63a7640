// Turns bytes into text and back. It guesses no code page, since a wrong one would silently change names.
import { refusal, type InputError } from "../../kernel/faults.js";

const COMMON_CODE_PAGES = ["windows-1250", "windows-1251", "windows-1252"];

const DECLARATION =
  /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']{1,40})["']|^(?:.*[\r\n]+)?#.*?coding[:=] *([\w.-]{1,40})/i;

let assumed: string | undefined;

/** The standard name of an encoding, if it is known. */
function known(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Sets the encoding of all files that are not Unicode and declare none. */
export function assumeEncoding(label: string | undefined): void {
  assumed = label === undefined ? undefined : known(label);
  if (label !== undefined && assumed === undefined)
    throw refusal("--encoding", `"${label}" is unknown; give a name such as windows-1250`);
}

function decode(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  if (encoding === "utf-8") return decoder.decode(bytes);
  // Unless it streams, Node 20 reads windows-1252 as Latin-1, which lacks € and š.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function validIn(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decode(bytes, encoding, true);
  } catch {
    return undefined;
  }
}

function unicodeOf(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows by the zero byte of its first, ASCII, character.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0))
    return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0))
    return "utf-16be";
  return "utf-8";
}

/** Turns UTF-16 into UTF-8, even if it is damaged. Bytes in any other encoding stay as they are. */
export function narrowed(bytes: Buffer): Buffer {
  const unicode = unicodeOf(bytes);
  return unicode === "utf-8" ? bytes : Buffer.from(decode(bytes, unicode, false));
}

/** The word around the byte at `at`, as each of the common code pages has it. */
function readings(bytes: Buffer, at: number): string {
  const inWord = (byte: number): boolean => byte > 0x7f || /\w/.test(String.fromCharCode(byte));
  let [from, to] = [at, at + 1];
  while (from > Math.max(0, at - 20) && inWord(bytes[from - 1])) from--;
  while (to < Math.min(bytes.length, at + 20) && inWord(bytes[to])) to++;
  return COMMON_CODE_PAGES.map(
    (page) => `"${decode(bytes.subarray(from, to), page, false)}" in ${page}`,
  ).join(", ");
}

function notValid(bytes: Buffer, encoding: string, file: string, open: boolean): InputError {
  const [sound] = decode(bytes, encoding, false).split("\ufffd", 1);
  const advice = open
    ? `: a word here is ${readings(bytes, Buffer.byteLength(sound))}; ` +
      "name the code page with --encoding, or save the file as UTF-8"
    : "; save it as UTF-8";
  const line = sound.split(/\r\n?|\n/).length;
  return refusal(file, `is not valid ${encoding.toUpperCase()} text${advice}`, line);
}

function codePageOf(bytes: Buffer, file: string): string | undefined {
  const match = DECLARATION.exec(bytes.toString("latin1", 0, 1024));
  const label = match?.at(1) ?? match?.at(2);
  const declared = label === undefined ? undefined : known(label);
  // An editor that saves in a code page leaves a declaration of UTF-8 as it stands.
  const encoding = declared === undefined || declared.startsWith("utf-") ? assumed : declared;
  if (encoding === undefined && label !== undefined && declared === undefined)
    throw refusal(file, `declares the unknown encoding "${label}"; save it as UTF-8`, 1);
  return encoding;
}

function inCodePage(bytes: Buffer, file: string): string {
  const encoding = codePageOf(bytes, file);
  const text = encoding === undefined ? undefined : validIn(bytes, encoding);
  if (text === undefined) throw notValid(bytes, encoding ?? "utf-8", file, encoding === undefined);
  return text;
}

/** Valid UTF-8 wins over any declaration, since text in a code page is hardly ever valid UTF-8. */
export function decoded(bytes: Buffer, file: string): string {
  const unicode = unicodeOf(bytes);
  const marked = unicode !== "utf-8" || bytes.toString("latin1", 0, 3) === "\xef\xbb\xbf";
  let text = validIn(bytes, unicode);
  if (text === undefined && marked) throw notValid(bytes, unicode, file, false);
  if (text === undefined && !bytes.includes(0)) text = inCodePage(bytes, file);
  if (text === undefined || text.includes("\0"))
    throw refusal(file, "is not a text file in UTF-8 or UTF-16");
  // The decoder takes off one byte-order mark, and a file that was saved twice can have two.
  return text.replace(/^\ufeff+/, "");
}

function toCodePage(text: string, encoding: string, file: string): Buffer {
  const all = Array.from({ length: 256 }, (_, byte) => byte);
  const bytes = new Map(all.map((byte) => [validIn(Uint8Array.of(byte), encoding), byte]));
  return Buffer.from(
    Array.from(text, (character) => {
      const byte = bytes.get(character);
      if (byte !== undefined) return byte;
      const line = text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
      const cause = `"${character}" cannot be written in ${encoding}; convert the file to UTF-8`;
      throw refusal(file, cause, line);
    }),
  );
}

/** `text` in the encoding of `model`, and with its byte-order mark. */
export function encodedLike(model: Buffer, text: string, file: string): Buffer {
  const unicode = unicodeOf(model);
  const start = new TextDecoder(unicode, { ignoreBOM: true }).decode(model.subarray(0, 12));
  const marked = (/^\ufeff*/.exec(start)?.[0] ?? "") + text;
  if (unicode === "utf-16le") return Buffer.from(marked, "utf16le");
  if (unicode === "utf-16be") return Buffer.from(marked, "utf16le").swap16();
  const codePage = validIn(model, unicode) === undefined ? codePageOf(model, file) : undefined;
  return codePage === undefined ? Buffer.from(marked) : toCodePage(text, codePage, file);
}
