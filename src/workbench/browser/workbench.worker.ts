// The web worker that answers a page's questions with the whole engine.
import "./no-eval.js";
import { Answers, type Question } from "../engine/answers.js";

const answers = new Answers();

onmessage = ({ data }: MessageEvent<Question>) => {
  postMessage(answers.to(data));
};
