// Plays the replay of a run, with a slider for the time.
import { group, least } from "d3-array";
import { bodyOf, replayMarks, type Replay } from "../replay.js";
import { clamp, clock } from "../../kernel/units.js";
import { PlanView } from "../plan/browser/plan-view.js";
import { inNaturalOrder } from "../words.js";
import { element } from "./dom.js";

/** Seconds of the run in a second of playing. */
const PACES = [10, 30, 100, 300];

export function player(replay: Replay): HTMLElement {
  const { from, to } = replay;
  let time = replay.opening;
  const view = new PlanView({ title: "Track plan" });
  view.element.append(element("figcaption", {}, replay.caption));
  const trains = group(
    replay.movements.filter(({ fronts }) => fronts.length > 0),
    ({ train }) => train,
  );
  const names = inNaturalOrder(trains.keys(), String);
  const followed = element(
    "select",
    { ariaLabel: "Follow a train", autocomplete: "off" },
    ...["Follow no train", ...names].map((name) => element("option", {}, name)),
  );
  const legs = (): Replay["movements"] => trains.get(names[followed.selectedIndex - 1]) ?? [];
  const [min, max] = [String(Math.floor(from)), String(Math.ceil(to))];
  const slider = element("input", {
    type: "range",
    min,
    max,
    step: "1",
    ariaLabel: "Time",
    autocomplete: "off",
  });
  const reading = element("output");
  const play = element("button", {}, "Play");
  const pace = element(
    "select",
    { ariaLabel: "Pace", autocomplete: "off" },
    ...PACES.map((each) => element("option", {}, `${each} ×`)),
  );
  pace.selectedIndex = 1;
  const goTo = (moment: number): void => {
    time = Math.min(moment, to);
    slider.valueAsNumber = time;
    reading.value = slider.ariaValueText = clock(time);
    view.title.textContent = `Track plan at ${clock(time)}`;
    view.show(replay.plan, replayMarks(replay, time));
    view.lookAt(legs().flatMap((leg) => bodyOf(replay, leg, time)));
  };
  followed.onchange = () => {
    const moments = legs().map(({ fronts }) =>
      clamp(time, fronts[0][0], fronts[fronts.length - 1][0]),
    );
    goTo(least(moments, (moment) => Math.abs(moment - time)) ?? time);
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
    element("div", { className: "bar" }, play, pace, followed, slider, reading),
    view.element,
  );
}
