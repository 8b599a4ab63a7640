// Plays the replay of a run, with a slider for the time.
import { replayFigure, type Replay } from "../replay.js";
import { clock } from "../../kernel/units.js";
import { element } from "./dom.js";
import { FigureView } from "./figure-view.js";
import { chooser } from "./widgets.js";

/** Seconds of the run in a second of playing. */
const PACES = [10, 30, 100, 300];

function player(replay: Replay): HTMLElement {
  const { from, to } = replay;
  let time = replay.opening;
  const view = new FigureView(replayFigure(replay, time));
  const [min, max] = [String(Math.floor(from)), String(Math.ceil(to))];
  const slider = element("input", { type: "range", min, max, step: "1", ariaLabel: "Time" });
  const reading = element("output");
  const play = element("button", {}, "Play");
  const pace = element(
    "select",
    { ariaLabel: "Pace" },
    ...PACES.map((each) => element("option", {}, `${each} ×`)),
  );
  pace.selectedIndex = 1;
  const goTo = (moment: number): void => {
    time = Math.min(moment, to);
    slider.valueAsNumber = time;
    reading.value = slider.ariaValueText = clock(time);
    view.show(replayFigure(replay, time));
  };

  let frame: number | undefined;
  const pause = (): void => {
    if (frame !== undefined) cancelAnimationFrame(frame);
    frame = undefined;
    play.textContent = "Play";
  };
  const playFrom = (then: number): void => {
    frame = requestAnimationFrame(() => {
      const now = performance.now();
      goTo(time + (PACES[pace.selectedIndex] * (now - then)) / 1000);
      if (time < to && play.isConnected) playFrom(now);
      else pause();
    });
  };
  play.onclick = () => {
    if (frame !== undefined) {
      pause();
      return;
    }
    if (time >= to) time = from;
    play.textContent = "Pause";
    playFrom(performance.now());
  };
  slider.oninput = () => {
    goTo(slider.valueAsNumber);
  };
  goTo(time);
  return element(
    "div",
    {},
    element("div", { className: "bar" }, play, pace, slider, reading),
    view.element,
  );
}

export function players(replays: readonly Replay[]): HTMLElement {
  return chooser(
    "Diagram",
    replays.map(({ backdrop }) => backdrop.title),
    (i) => [player(replays[i])],
  );
}
