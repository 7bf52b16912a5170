// The keyboard. All that the pointer does can be done from here.

import * as actions from "./actions.js";
import { chosenBar, goToStep, zoom, zoomToFit } from "./chart.js";
import { tell } from "./dialog.js";
import { byId, element } from "./dom.js";
import { Grab } from "./grab.js";
import { heldBar } from "./paint-grab.js";
import { hideRefusal } from "./server.js";
import { chosenStep, store, update } from "./store.js";
import { viewport } from "./viewport.js";

const HELP = {
  "← → ↑ ↓": "choose a step; or move the held one in time, or to another machine",
  "[  ]": "the job's step before, or after",
  Enter: "pick the step up, or put it down",
  "Shift + Enter": "pick up its whole job (or drag with Shift)",
  "Shift + ← →": "take the held step to the next neighbour or limit",
  Esc: "put it back; choose nothing",
  "M, P, A": "move to a typed time; pin or unpin; record actual times",
  "O, I": "show the orders; add one",
  "N, D": "set now; mark a machine down",
  "T, H, E": "add overtime, a holiday, an extra machine",
  "W, L": "what-ifs; print the work lists",
  "F, S": "fold closed time; push others aside",
  "R, C": "plan, re-plan or stop; compare",
  "1, 2, 3": "lanes by machine, job or resource",
  "+, −, 0": "zoom in, out, to fit (or Ctrl + wheel)",
  "/": "find; Enter there goes to the next match",
  "Ctrl + Z, Y, S": "undo, redo, save",
};

export function showKeys() {
  const rows = Object.entries(HELP).map(([keys, effect]) => [
    element("dt", {}, keys),
    element("dd", {}, effect),
  ]);
  tell("Keys", element("dl", {}, rows));
}

const press = (id) => () => byId(id).hidden || byId(id).click();
const showView = (view) => () => byId("views").querySelector(`[value=${view}]`).click();
const onChosen = (act) => () => chosenStep() && act(chosenStep());

const WITH_CONTROL = {
  z: (event) => (event.shiftKey ? actions.redo() : actions.undo()),
  y: actions.redo,
  s: press("save"),
};

const ON_THE_BOARD = {
  "[": () => chooseInJob(-1),
  "]": () => chooseInJob(1),
  m: onChosen(actions.moveByForm),
  p: onChosen(actions.togglePin),
  a: onChosen(actions.record),
  n: press("set-now"),
  d: press("mark-down"),
  o: press("show-orders"),
  i: press("new-order"),
  t: press("add-overtime"),
  h: press("add-holiday"),
  e: press("add-machine"),
  w: press("what-ifs"),
  l: press("print"),
  f: press("fold"),
  s: press("push-moves"),
  r: () => byId(store.search ? "stop" : "plan").click(),
  c: press("compare"),
  1: showView("machine"),
  2: showView("job"),
  3: showView("resource"),
  "+": () => zoom(1.5),
  "=": () => zoom(1.5),
  "-": () => zoom(1 / 1.5),
  0: zoomToFit,
  "/": () => byId("find").select(),
  "?": showKeys,
  escape: () => update({ chosen: null }),
};

const pickUp = (event) => chosenBar() && !store.search && new Grab(chosenBar(), event.shiftKey);

const ON_THE_CHART = {
  arrowleft: () => chooseInLane(-1),
  arrowright: () => chooseInLane(1),
  arrowup: () => chooseAcrossLanes(-1),
  arrowdown: () => chooseAcrossLanes(1),
  enter: pickUp,
  " ": pickUp,
};

const follow = (moved) => moved.then(() => store.grab && viewport.reveal(heldBar(store.grab)));

const WHILE_HOLDING = {
  arrowleft: (event) => follow(store.grab.nudge(-1, event.shiftKey)),
  arrowright: (event) => follow(store.grab.nudge(1, event.shiftKey)),
  arrowup: () => follow(store.grab.switchWay(-1)),
  arrowdown: () => follow(store.grab.switchWay(1)),
  enter: () => store.grab.drop(),
  " ": () => store.grab.drop(),
  escape: () => store.grab.cancel(),
  "+": ON_THE_BOARD["+"],
  "=": ON_THE_BOARD["="],
  "-": ON_THE_BOARD["-"],
};

function choose(bar) {
  if (bar) goToStep(bar.step.id);
}

/** A step may have several bars among the resources; the keys stop at its first. */
const barsOf = (lane) =>
  lane.bars.filter((bar) => viewport.layout.barById.get(bar.step.id) === bar);

function firstInSight() {
  const from = viewport.timeAt(viewport.labelWidth);
  return viewport
    .lanesInSight()
    .flatMap(barsOf)
    .find((bar) => bar.end > from);
}

function chooseInLane(direction) {
  const bar = chosenBar();
  if (!bar) return choose(firstInSight());
  const bars = barsOf(bar.lane);
  choose(bars[bars.indexOf(bar) + direction]);
}

function chooseAcrossLanes(direction) {
  const bar = chosenBar();
  if (!bar) return choose(firstInSight());
  const lanes = viewport.layout.lanes.filter((lane) => barsOf(lane).length);
  const next = lanes[lanes.indexOf(bar.lane) + direction];
  const away = (other) => Math.abs(other.start - bar.start);
  choose(next && barsOf(next).sort((a, b) => away(a) - away(b))[0]);
}

function chooseInJob(direction) {
  const steps = store.scene.stepsByJob.get(chosenStep()?.job) ?? [];
  const next = steps[steps.indexOf(chosenStep()) + direction];
  if (next) goToStep(next.id);
}

function bindingsFor(event) {
  const isTyping = event.target.matches("select, input:not([type=radio], [type=checkbox])");
  if (byId("dialog").open || store.page !== "board") return {};
  // AltGr, with which some keyboards type brackets, shows as Ctrl and Alt together.
  if (event.metaKey || (event.ctrlKey && !event.altKey)) {
    return isTyping ? { s: WITH_CONTROL.s } : WITH_CONTROL;
  }
  if (isTyping) return {};
  if (store.grab) return WHILE_HOLDING;
  return event.target === byId("chart") ? { ...ON_THE_BOARD, ...ON_THE_CHART } : ON_THE_BOARD;
}

export function startKeys() {
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") hideRefusal();
    const act = bindingsFor(event)[event.key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    act(event);
  });
  byId("chart").addEventListener("blur", () => store.grab?.cancel());
}
