// A dispatcher that looks ahead. Before each route is asked for, it tries on forks whether holding
// one train for a while lowers the total delay.
import { start, type Control, type Input } from "etcsim";

const HOLD_S = 120;

function totalDelay(control: Control): number {
  const { status, trains } = control.finish();
  if (status !== "completed") return Infinity;
  return trains.reduce((sum, train) => sum + (train.delay_s ?? 0), 0);
}

function holdForAWhile(control: Control, train: string): Control {
  if (control.hold(train).accepted) {
    control.runUntil(control.now + HOLD_S);
    control.release(train);
  }
  return control;
}

export function dispatch(scenario: Input): Control {
  const control = start(scenario);
  while (control.step()) {
    let least = totalDelay(control.fork());
    let best: string | undefined;
    for (const { id } of control.trains()) {
      const delay = totalDelay(holdForAWhile(control.fork(), id));
      if (delay < least - 1) [least, best] = [delay, id];
    }
    if (best !== undefined) holdForAWhile(control, best);
  }
  return control;
}
