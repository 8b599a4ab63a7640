// Decides which file the workbench opens, and what it starts from if that file is not there yet.
import { lstatSync } from "node:fs";
import { basename, dirname } from "node:path";
import { refusal } from "../../kernel/faults.js";
import { reading } from "../../node/files/file-faults.js";
import { shippedFiles } from "../../node/files/shipped.js";
import { EMPTY_TEXT, templateText } from "../../scenario/edit/layout/templates.js";
import { oneText } from "../../scenario/text/one-text.js";
import { readTexts } from "../../scenario/text/texts.js";
import { bytesAt } from "./disk.js";
import { ScenarioFiles } from "./scenario-files.js";

export interface Start {
  readonly file: string;
  /** The text to start from while there is no such file. */
  readonly text: string;
}

/** The first of STEM.yaml, STEM-2.yaml and so on that is not in the current folder. */
function freeName(stem: string): string {
  for (let number = 1; ; number++) {
    const name = `${stem}${number > 1 ? `-${number}` : ""}.yaml`;
    if (!reading(name, () => lstatSync(name, { throwIfNoEntry: false }))) return name;
  }
}

/** A shipped study, `given` by its path in the package, opens as a copy in the current folder. */
export function startOf(given: string | undefined, template: string | undefined): Start {
  if (given === "") throw refusal(null, "name a file");
  const file = given ?? freeName("scenario");
  if (/[\\/]$/.test(file)) throw refusal(file, "names a folder; name a file");
  const study = [...shippedFiles()].find(([, path]) => path === file)?.[0];
  if (template !== undefined && bytesAt(file))
    throw refusal("--template", `${study ?? file} is there already; name a new file`);
  if (study !== undefined) {
    if (basename(dirname(file)) === "braking")
      throw refusal(study, "is a case for etcsim curves, and has no layout");
    return { file: freeName(study), text: oneText(new ScenarioFiles(file, "").opened().files) };
  }
  const text = template === undefined ? EMPTY_TEXT : templateText(template);
  if (!/\.json$/i.test(file)) return { file, text };
  const { data } = readTexts([{ name: file, text }]).source;
  return { file, text: `${JSON.stringify(data, null, 2)}\n` };
}
