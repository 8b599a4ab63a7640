// The text of the scenario in an editor. It follows the plan, and the plan follows it.
import { defaultKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { defaultHighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type TransactionSpec } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";
import type { Problem } from "../../kernel/faults.js";
import { clamp } from "../../kernel/units.js";
import type { PinnedFault } from "../../figures/plan/places.js";
import { keyAt, readTexts } from "../../scenario/text/texts.js";
import { spliceBetween } from "../open-scenario.js";
import { holderOf, writtenKey } from "../properties.js";
import type { Bench } from "./bench.js";

/** The text is read when no key has been pressed for so many ms. */
const PAUSE = 250;

/** Marks a change that comes from the bench, and so need not be told to it. */
const FOLLOWING = Annotation.define<boolean>();

export class TextEditor {
  readonly element = document.createElement("div");
  /** The file that is shown. */
  name: string;
  private readonly view: EditorView;
  /** The text as the bench last had it. */
  private known = "";
  private faults: readonly PinnedFault[] | undefined;
  private revealed = 0;
  private timer: number | undefined;

  constructor(private readonly bench: Bench) {
    this.name = bench.scenario.texts[0].name;
    // It has no history of its own: typing is undone in one line with all other edits.
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      yaml(),
      syntaxHighlighting(defaultHighlightStyle),
      keymap.of([...defaultKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Text of the scenario" }),
      EditorView.updateListener.of((update) => {
        this.hear(update);
      }),
    ];
    this.view = new EditorView({ state: EditorState.create({ extensions }), parent: this.element });
    this.view.contentDOM.addEventListener("blur", () => {
      this.flush();
    });
    bench.listen(() => {
      this.follow();
    });
  }

  /** Gives the bench what has been typed, and where the cursor is, without waiting for a pause. */
  flush(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const { bench, name, view } = this;
    const text = view.state.doc.toString();
    if (text !== this.known) {
      this.known = text;
      bench.attempt((scenario, joins) => {
        scenario.type("Typing", [{ name, text }], joins);
      });
    }
    if (!view.hasFocus || bench.form !== undefined) return;
    const line = view.state.doc.lineAt(view.state.selection.main.head).number;
    this.revealed = bench.revealed + 1;
    bench.choose(holderOf(keyAt(bench.scenario.texts, name, line)));
  }

  open(name: string): void {
    this.flush();
    [this.name, this.faults] = [name, undefined];
    this.showText();
    this.bench.update();
  }

  goTo({ file, line }: Pick<Problem, "file" | "line">): void {
    if (file !== this.name && this.bench.scenario.texts.some(({ name }) => name === file))
      this.open(file ?? "");
    if (line === null) return;
    const { doc } = this.view.state;
    const { from, text } = doc.line(clamp(line, 1, doc.lines));
    const anchor = from + text.length - text.trimStart().length;
    this.set({ selection: { anchor }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
  }

  private set(spec: TransactionSpec): void {
    this.view.dispatch({ ...spec, annotations: FOLLOWING.of(true) });
  }

  private hear({ docChanged, selectionSet, transactions }: ViewUpdate): void {
    if (!(docChanged || selectionSet) || transactions.some((each) => each.annotation(FOLLOWING)))
      return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.flush();
    }, PAUSE);
  }

  private showText(): void {
    const text = this.bench.scenario.texts.find(({ name }) => name === this.name)?.text ?? "";
    if (text === this.known) return;
    const { from, removed, inserted } = spliceBetween(this.view.state.doc.toString(), text);
    this.known = text;
    this.set({ changes: { from, to: from + removed.length, insert: inserted } });
  }

  private follow(): void {
    const { bench, view } = this;
    const { texts, data } = bench.scenario;
    this.showText();
    const faults = bench.survey.current?.faults;
    if (faults && faults !== this.faults && this.timer === undefined) {
      this.faults = faults;
      this.set(setDiagnostics(view.state, bench.isEmpty ? [] : this.diagnostics(faults)));
    }
    if (this.revealed === bench.revealed) return;
    this.revealed = bench.revealed;
    const key = writtenKey(data, bench.chosen);
    if (key && key.length > 0) this.goTo(readTexts(texts).source.locate(key));
  }

  private diagnostics(faults: readonly PinnedFault[]): Diagnostic[] {
    const { doc } = this.view.state;
    return faults.flatMap(({ file, line, severity, key, message }) => {
      if (file !== this.name || line === null) return [];
      const { from, to, text } = doc.line(clamp(line, 1, doc.lines));
      const start = from + text.length - text.trimStart().length;
      return { from: start, to, severity, message: key ? `${key}: ${message}` : message };
    });
  }
}
