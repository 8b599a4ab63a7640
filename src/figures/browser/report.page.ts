// The script of every report that has no script of its own.
import { planWithFaults } from "../plan/browser/plan-widget.js";
import { player } from "./player.js";
import { fillWidgets } from "./widgets.js";

fillWidgets({ replay: player, plan: planWithFaults });
