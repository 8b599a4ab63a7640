// Fits text to a width: by breaking it into lines, or by leaving out what does not tell it apart.

/** The width of a text, in the unit in which the room is given. */
export type Ruler = (text: string) => number;

/** The longest of the texts for 0 to `most` that fits, given that they grow with that number. */
function longestFitting(
  textOf: (size: number) => string,
  most: number,
  fits: (text: string) => boolean,
): string {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(textOf(middle))) low = middle;
    else high = middle - 1;
  }
  return textOf(low);
}

export function cutShort(text: string, room: number, widthOf: Ruler): string {
  if (widthOf(text) <= room) return text;
  const letters = Array.from(text);
  const start = (size: number): string => `${letters.slice(0, size + 1).join("")}…`;
  return longestFitting(start, letters.length, (each) => widthOf(each) <= room);
}

/** Each name keeps its start, and the letters around each place where it parts from another. */
export function cutApart(names: readonly string[], room: number, widthOf: Ruler): string[] {
  const spelt = names.map((name) => Array.from(name));
  return spelt.map((letters, n) => {
    if (widthOf(names[n]) <= room) return names[n];
    const partings = new Set([0]);
    for (const other of spelt) {
      const at = letters.findIndex((letter, i) => letter !== other[i]);
      if (at >= 0) partings.add(at);
      else if (other.length > letters.length) partings.add(letters.length - 1);
    }
    // What follows a parting says more than what leads up to it.
    const away = letters.map((_, i) =>
      Math.min(...[...partings].map((at) => (i >= at ? i - at : 2 * (at - i)))),
    );
    const within = (reach: number): string =>
      letters
        .map((letter, i) => (away[i] <= reach ? letter : away[i - 1] <= reach ? "…" : ""))
        .join("");
    const text = longestFitting(within, letters.length, (each) => widthOf(each) <= room);
    return cutShort(text, room, widthOf);
  });
}

/** Breaks a text between its words. A word that is too long for a line is cut short. */
export function broken(text: string, room: number, widthOf: Ruler): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1) ?? ""} ${word}`;
    if (lines.length > 0 && widthOf(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(cutShort(word, room, widthOf));
  }
  return lines;
}
