// How reports write counts and numbers.
import type { Separation } from "../infrastructure/separation.js";

export function counted(count: number, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A number with so many decimals, a true minus sign, and a dash for no value. */
export function fixed(value: number | null, decimals = 1): string {
  if (value === null) return "–";
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A number to three digits, with a power of ten where it is very small or very large. */
export function scientific(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6))
    return String(Number(value.toPrecision(3))).replace("-", "−");
  const [digits, power] = value.toExponential(2).split("e").map(Number);
  const raised = String(power).replace(/./g, (digit) => (digit === "-" ? "⁻" : RAISED[+digit]));
  return `${digits === 1 ? "" : `${String(digits).replace("-", "−")} × `}10${raised}`;
}

export function signed(value: number): string {
  const text = fixed(value);
  return value > 0 && text !== "0.0" ? `+${text}` : text;
}

/** The caption for each separation that a figure shows. If there are several, each is named. */
export function captionUnder(
  separations: readonly Separation[],
  captions: Readonly<Record<Separation, string>>,
): string {
  if (separations.length === 1) return captions[separations[0]];
  return separations.map((each) => `Where separation is ${each}: ${captions[each]}`).join(" ");
}

const NUMBER_OR_LETTER = /\d+(?:\.\d+)?|\D/g;

/** Sorts by name, with numbers by their value: "S2" comes before "S10", and "1.25" before "1.5". */
export function inNaturalOrder<Item>(
  items: Iterable<Item>,
  nameOf: (item: Item) => string,
): Item[] {
  // Intl.Collator would read the decimals of a kilometre as a whole number.
  const keyed = Array.from(items, (item) => ({
    item,
    parts:
      nameOf(item).normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(NUMBER_OR_LETTER) ??
      [],
  }));
  const order = (a: readonly string[], b: readonly string[]): number => {
    for (let i = 0; i < Math.min(a.length, b.length); i++) {
      if (a[i] === b[i]) continue;
      const difference = parseFloat(a[i]) - parseFloat(b[i]);
      if (Number.isNaN(difference)) return a[i] < b[i] ? -1 : 1;
      if (difference !== 0) return difference;
    }
    return a.length - b.length;
  };
  return keyed.sort((a, b) => order(a.parts, b.parts)).map(({ item }) => item);
}
