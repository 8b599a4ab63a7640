// The page of the workbench, put together from its parts.
import { render, type JSX } from "preact";
import { valueAt } from "../../scenario/schema/values.js";
import { TEMPLATES } from "../../scenario/edit/layout/templates.js";
import type { Field } from "../actions/action.js";
import { ACTIONS } from "../actions/actions.js";
import type { Opened } from "../protocol.js";
import { ActionForm, perform } from "./action-form.js";
import { Bench } from "./bench.js";
import { Faults } from "./faults.js";
import { Finder } from "./inspector.js";
import { onKey } from "./keys.js";
import { Held } from "./parts.js";
import { PlanEditor } from "./plan-editor.js";
import { Results } from "./results.js";
import { Saver } from "./saving.js";
import { Side } from "./side.js";
import { TextEditor } from "./text-editor.js";
import { Toolbar } from "./toolbar.js";

/** With a place chosen on the plan, these need no form. */
const AT_ONCE = ["marker", "balise", "detector"];

function Welcome({ bench, start }: { bench: Bench; start: (id: string) => void }): JSX.Element {
  const take = (template: (typeof TEMPLATES)[number]): void => {
    bench.attempt((scenario) => {
      const name = valueAt(scenario.data, ["name"]);
      scenario.replace(template.label, {
        ...(scenario.data as object),
        ...(template.data() as object),
        ...(name !== undefined && { name }),
      });
    });
  };
  return (
    <div class="welcome">
      <p>
        <button
          class="main"
          onClick={() => {
            start("line");
          }}
        >
          Add a line
        </button>{" "}
        and build on it with the buttons above. Or start from a whole railway, with its trains:
      </p>
      <p class="bar">
        {TEMPLATES.map((template) => (
          <button
            onClick={() => {
              take(template);
            }}
          >
            {template.label}
          </button>
        ))}
      </p>
    </div>
  );
}

export function showWorkbench(root: HTMLElement, opened: Opened, engine: string): void {
  const bench = new Bench(opened.files, engine);
  const saver = new Saver(bench, opened);
  const plan = new PlanEditor(bench, true);
  const text = new TextEditor(bench);
  let form = { count: 0, fields: [] as readonly Field[] };

  const start = (id: string): void => {
    const action = ACTIONS.find((each) => each.id === id);
    bench.form = undefined;
    const ready = bench.attempt(({ data }) => {
      form = { count: form.count + 1, fields: action?.fields(data, bench.spot) ?? [] };
    });
    if (!ready || (!action && bench.obstacle !== undefined)) return;
    if (action && bench.spot && bench.chosen.at(-2) === "tracks" && AT_ONCE.includes(id))
      perform(bench, action, () =>
        Object.fromEntries(form.fields.map(({ key, value }) => [key, value])),
      );
    else bench.update({ form: id });
  };
  const page = (): JSX.Element => {
    const action = ACTIONS.find(({ id }) => id === bench.form);
    const { texts } = bench.scenario;
    return (
      <>
        <Toolbar bench={bench} saver={saver} start={start} />
        <main>
          <div class="drawing" aria-busy={bench.survey.busy}>
            <Held element={plan.view.element} />
            {bench.isEmpty && <Welcome bench={bench} start={start} />}
          </div>
          <aside>
            <Finder bench={bench} />
            {action ? (
              <ActionForm key={form.count} bench={bench} action={action} fields={form.fields} />
            ) : (
              <Side bench={bench} />
            )}
            <Faults
              bench={bench}
              toLine={(fault) => {
                text.goTo(fault);
              }}
            />
            <div class="tabs" hidden={texts.length < 2}>
              {texts.map(({ name }) => (
                <button
                  aria-pressed={name === text.name}
                  onClick={() => {
                    text.open(name);
                  }}
                >
                  {name}
                </button>
              ))}
            </div>
            <Held element={text.element} name="text" />
          </aside>
          <Results bench={bench} />
        </main>
      </>
    );
  };
  const flush = (): void => {
    text.flush();
  };
  addEventListener("keydown", (event) => {
    onKey(bench, { flush, start, save: () => void saver.save() }, event);
  });
  addEventListener("pagehide", flush);
  bench.listen(() => {
    document.title = `${saver.isSaved ? "" : "• "}${bench.scenario.texts[0].name} – etcsim workbench`;
    render(page(), root);
  });
  bench.update();
}
