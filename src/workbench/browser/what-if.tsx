// The what-if panel of a capacity report: the workbench without its drawing, its text and its server.
import { render, type JSX } from "preact";
import { download, element } from "../../figures/browser/dom.js";
import type { WhatIfData } from "../../studies/capacity/what-if.js";
import { Bench } from "./bench.js";
import { Finder } from "./inspector.js";
import { onKey } from "./keys.js";
import { Held } from "./parts.js";
import { PlanEditor } from "./plan-editor.js";
import { ProposerButtons } from "./proposing.js";
import { Results } from "./results.js";
import { Side, UndoButtons } from "./side.js";

const SAVED_AS = "what-if.json";

export function whatIfPanel({ scenario, settings, engine }: WhatIfData): HTMLElement {
  const bench = new Bench(
    [{ name: SAVED_AS, text: `${JSON.stringify(scenario, null, 2)}\n` }],
    engine,
    settings,
  );
  const plan = new PlanEditor(bench, false);
  const panel = element("section", { className: "what-if" });
  const save = (): void => {
    download(SAVED_AS, "application/json", bench.scenario.texts[0].text);
  };
  const content = (): JSX.Element => (
    <>
      <p class="small">
        Drag a marker on the plan, change a value, or let the page try shorter blocks. The saved
        scenario needs no other file, and{" "}
        <code>
          etcsim capacity {SAVED_AS}
          {settings.curve === "permitted" && " --curve permitted"}
        </code>{" "}
        gives these figures as its baseline.
      </p>
      <div class="bar">
        <ProposerButtons bench={bench} />
        <span class="room" />
        <UndoButtons bench={bench} />
        <button disabled={!bench.headway.current} onClick={save}>
          Save scenario
        </button>
      </div>
      <Held element={plan.view.element} />
      <Finder bench={bench} />
      <Side bench={bench} />
      <Results bench={bench} />
    </>
  );
  panel.onkeydown = (event) => {
    onKey(bench, { save }, event);
  };
  bench.listen(() => {
    render(content(), panel);
  });
  bench.update();
  return panel;
}
