// The script of a capacity report, which has the what-if panel among its figures.
import "./no-eval.js";
import { fillWidgets } from "../../figures/browser/widgets.js";
import { whatIfPanel } from "./what-if.js";

fillWidgets({ "what-if": whatIfPanel });
