// Values as they stand in a field: as they would after their key in the file.
import { refusal } from "../../kernel/faults.js";
import { NAMING_KEYS } from "../../scenario/schema/values.js";
import { parseValue } from "../../scenario/text/parse.js";

export function textOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : JSON.stringify(value).replaceAll(",", ", ");
}

/** Undefined for an empty field. A name is taken as it is typed, whatever its characters. */
export function valueOf(text: string, key: string, label: string): unknown {
  if (text.trim() === "") return undefined;
  const last = key.slice(key.lastIndexOf(".") + 1);
  return NAMING_KEYS.has(last) || ["toe", "normal", "reverse"].includes(last)
    ? text
    : parseValue(text, last, label);
}

export function numberOf(text: string, label: string): number {
  const number = text.trim() === "" ? NaN : Number(text);
  if (Number.isFinite(number)) return number;
  throw refusal(
    null,
    `${label}: expected a number such as 1200.5, found ${text.trim() === "" ? "nothing" : `"${text}"`}`,
  );
}
