// Joins the files of a scenario into one text, with the comments of each.
import { valueAt } from "../schema/values.js";
import { holdsUnderKey } from "./assembly.js";
import { endOfLine, outlineOf, startOfLine } from "./outline.js";
import { partNames, readTexts, withFileData, type ScenarioText } from "./texts.js";

/** Each part that stands under its key in a block takes the place of the line that names its file. */
export function oneText(texts: readonly ScenarioText[]): string {
  const { data } = readTexts(texts).source;
  const names = partNames(texts[0]);
  let { text } = texts[0];
  const { root } = outlineOf(text);
  for (const { name, start, value } of root.block ? root.entries.toReversed() : []) {
    const key = String(name);
    const file = texts.find((each) => each.name === names.get(key));
    if (!file) continue;
    const part = outlineOf(file.text).root;
    if (!part.block || !holdsUnderKey(part.value, key)) continue;
    const lines = withFileData(file, { [key]: valueAt(part.value, [key]) }).text.trimEnd();
    const above = text.slice(0, startOfLine(text, start));
    const gap = above === "" || above.endsWith("\n\n") ? "" : "\n";
    text = above + gap + lines + text.slice(endOfLine(text, value.end));
  }
  // Any other part is written anew.
  return withFileData({ name: texts[0].name, text }, data).text;
}
