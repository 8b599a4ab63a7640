// Answers the questions of a page, each about the document that comes with it.
import { InputError, nowhere, type Locate, type Problem } from "../../kernel/faults.js";
import { once } from "../../kernel/cached.js";
import { reconciled } from "../../scenario/edit/reconciled.js";
import { checkScenario, scenarioOf, type Scenario, type Source } from "../../scenario/scenario.js";
import { readTexts, type ScenarioText } from "../../scenario/text/texts.js";
import { RunFailure } from "../../studies/solo-runs.js";
import type { AllStopsResult } from "../../studies/stops/all/summary.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import { gapsOf } from "./gaps.js";
import { graphOf, type GraphAnswer } from "./graph.js";
import { headwayOf, type HeadwayAnswer } from "./headway.js";
import { proposalOf, type Proposal, type Wish } from "./proposals.js";
import { surveyOf, type Survey } from "./survey.js";

/** For each topic, what is asked beside the document, and what comes back. */
export interface Topics {
  survey: [{ texts: readonly ScenarioText[]; unread: readonly Problem[] }, Survey];
  headway: [{ curve: ApproachCurve; along: string | undefined }, HeadwayAnswer];
  graph: [object, GraphAnswer];
  gaps: [{ runs: number }, AllStopsResult];
  proposal: [Wish, Proposal];
}

export type Topic = keyof Topics;

export type Question<About extends Topic = Topic> = {
  [Each in About]: {
    readonly topic: Each;
    readonly data: unknown;
    readonly asked: Topics[Each][0];
  };
}[About];

export type Reply<About extends Topic = Topic> =
  { readonly answer: Topics[About][1] } | { readonly error: string };

export class Answers {
  /** The last sound scenario. What the next shares with it is not checked or compiled again. */
  private last: Scenario | undefined;

  to(question: Question): Reply {
    try {
      return { answer: this.answer(question) };
    } catch (error) {
      if (error instanceof InputError || error instanceof RunFailure)
        return { error: error.message };
      throw error;
    }
  }

  private sourceOf(data: unknown, locate: Locate = nowhere): Source {
    return { data: reconciled(this.last?.source.data, data), locate };
  }

  private answer({ topic, data, asked }: Question): Topics[Topic][1] {
    if (topic === "survey") {
      // The texts are read only if a fault needs its line.
      const read = once(() => readTexts(asked.texts).source);
      const verdict = checkScenario(
        this.sourceOf(data, (path) => read().locate(path)),
        this.last,
      );
      this.last = verdict.scenario ?? this.last;
      return surveyOf(data, verdict, asked.unread);
    }
    const scenario = (this.last = scenarioOf(this.sourceOf(data), this.last));
    switch (topic) {
      case "headway":
        return headwayOf(scenario, asked.curve, asked.along);
      case "graph":
        return graphOf(scenario);
      case "gaps":
        return gapsOf(scenario, asked.runs);
      case "proposal":
        return proposalOf(scenario, asked);
    }
  }
}
