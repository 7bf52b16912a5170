// The header, the figures, and the controls above the chart.

import * as actions from "./actions.js";
import * as capacity from "./capacity.js";
import { goToStep, zoom, zoomToFit } from "./chart.js";
import { byId, counted, element, fill, option } from "./dom.js";
import { printLists } from "./handouts.js";
import { showKeys } from "./keys.js";
import { newOrder } from "./order-forms.js";
import { change, edit, post } from "./server.js";
import { store, update, watch } from "./store.js";
import { figureText, isDated, moment, number } from "./time.js";
import * as whatIfs from "./what-ifs.js";

const FORMS = {
  "new-order": newOrder,
  "add-overtime": () => capacity.addOvertime(),
  "add-holiday": capacity.addHoliday,
  "mark-down": capacity.markDown,
  "add-machine": capacity.addMachine,
  "set-now": actions.setNow,
  "what-ifs": whatIfs.compare,
};

function showHeader({ board, scene, page, search }) {
  const doubts = board.faults
    ? counted(board.faults, "fault")
    : board.warnings && counted(board.warnings, "warning");
  const label = board.history.find((draft) => draft.number === board.position).label;
  byId("title").textContent = scene?.name ?? board.source ?? "Lagshop";
  document.title = scene ? `${scene.name} · Lagshop` : "Lagshop";
  fill(byId("to-input"), "Input", doubts ? ` (⚠ ${doubts})` : "");
  Object.assign(byId("last-change"), {
    textContent: scene?.hasPlan && !search ? label : "",
    title: label,
  });
  for (const name of ["input", "board"]) {
    byId(`${name}-page`).hidden = page !== name;
    byId(`to-${name}`).ariaCurrent = page === name;
  }
  // These two act on the plan, and would be taken to undo a choice of the mapping.
  for (const id of ["undo", "redo"]) byId(id).hidden = page !== "board";
  const isIdle = Boolean(scene) && !search;
  byId("to-board").disabled = !scene;
  byId("undo").disabled = !(isIdle && actions.neighbourDraft(-1));
  byId("undo").title = `Undo (Ctrl+Z): ${label}`;
  byId("redo").disabled = !(isIdle && actions.neighbourDraft(1));
  byId("redo").title = `Redo (Ctrl+Y): ${actions.neighbourDraft(1)?.label ?? ""}`;
  for (const id of ["save", "compare", "print"]) byId(id).disabled = !(isIdle && scene.hasPlan);
  byId("download").hidden = !(isIdle && scene.hasPlan && !scene.scenario);
  for (const id of Object.keys(FORMS)) byId(id).disabled = !isIdle;
}

function showFigures({ scene }) {
  if (!scene?.hasPlan) return fill(byId("figures"));
  const tile = (title, text, className = "") =>
    element("div", {}, element("span", {}, title), element("b", { className }, text));
  const dated = scene.jobs.filter((job) => job.due !== null);
  const late = dated.filter((job) => job.lateBy).length;
  const broken = scene.broken.count;
  fill(
    byId("figures"),
    dated.length > 0 &&
      tile("Late jobs", `${number(late)} of ${number(dated.length)}`, late ? "bad" : "good"),
    scene.figures.map(({ title, value, isTime }) =>
      title === "Makespan" && isDated()
        ? tile("Last step ends", moment(value))
        : tile(title, figureText(value, isTime)),
    ),
    tile("Rules", broken ? `! ${number(broken)} broken` : "✓ all kept", broken ? "bad" : "good"),
  );
}

function showChoices({ scene }) {
  if (!scene) return;
  fill(
    byId("objective"),
    scene.objectives.map((name) => option(name)),
  );
  byId("objective").value = scene.objective;
  byId("plan").textContent = scene.hasPlan ? "Re-plan" : "Plan";
  byId("steady-label").hidden = !scene.hasPlan;
  for (const choice of byId("steady").options) choice.disabled = choice.value > 0 && !scene.unitMs;
  const hasShifts = [...scene.machines, ...scene.resources].some((lane) => lane.hasShifts);
  byId("add-overtime").hidden = byId("fold-label").hidden = !hasShifts;
  byId("add-holiday").hidden = !isDated();
  byId("add-machine").hidden = !scene.machines.length;
  byId("new-order").hidden = !scene.items.length;
  fill(
    byId("centres"),
    [...new Set(scene.machines.map((lane) => lane.centre))].map((name) => option(name)),
  );
  const resources = byId("views").querySelector("[value=resource]");
  resources.disabled = resources.parentElement.hidden = !scene.resources.length;
  if (resources.disabled && store.view === "resource") update({ view: "machine" });
}

function showSearch({ scene, search }) {
  const hadFocus = document.activeElement === byId(search ? "plan" : "stop");
  byId("search-form").hidden = Boolean(search);
  byId("searching").hidden = !search;
  if (hadFocus) byId(search ? "stop" : "chart").focus();
  byId("no-plan").hidden = !scene || scene.hasPlan;
  byId("no-plan").textContent = search
    ? "Looking for a first plan…"
    : `${counted(scene?.jobs.length ?? 0, "job")} to plan. Press Plan to begin.`;
  if (!search) return;
  byId("progress-text").textContent = progressText(search);
  Object.assign(byId("progress"), { max: search.limit, value: search.seconds });
}

function progressText({ isStopping, title, isTime, best, bound }) {
  if (isStopping) return "Stopping…";
  if (best === null) return "No plan yet";
  const floor = bound ? `; none can be below ${figureText(bound, isTime)}` : "";
  return `${title} ${figureText(best, isTime)}${floor}`;
}

function startSearch(event) {
  event.preventDefault();
  const order = { seconds: Number(byId("seconds").value), ...actions.steadiness() };
  change(() => post("search", order));
}

function find() {
  const words = byId("find").value.trim().toLowerCase();
  const matches = (step) => {
    const { product, family, others } = store.scene.jobByName.get(step.job);
    return [step.job, step.name, step.machine, product, family, ...others].some((text) =>
      text?.toLowerCase().includes(words),
    );
  };
  const steps = words && store.scene ? store.scene.steps : null;
  // Whoever types J1 means that job, and not J10 to J19 as well.
  const named = steps?.filter((step) => step.job.toLowerCase() === words);
  const found =
    steps && new Set((named.length ? named : steps.filter(matches)).map((step) => step.id));
  byId("found").value = found ? counted(found.size, "step") : "";
  update({ found });
}

function onKeyInFind(event) {
  if (event.key === "Escape") {
    byId("find").value = "";
    find();
    byId("chart").focus();
  } else if (event.key === "ArrowDown") {
    byId("chart").focus();
  } else if (event.key === "Enter" && store.found?.size) {
    const ids = [...store.found];
    goToStep(ids[(ids.indexOf(store.chosen) + 1) % ids.length]);
  }
}

export function startControls() {
  const clicks = {
    "to-input": () => update({ page: "input" }),
    "to-board": () => update({ page: "board" }),
    undo: actions.undo,
    redo: actions.redo,
    save: actions.save,
    help: showKeys,
    stop: () => change(() => post("search/stop")),
    "zoom-in": () => zoom(1.5),
    "zoom-out": () => zoom(1 / 1.5),
    "zoom-fit": zoomToFit,
    print: printLists,
    ...FORMS,
  };
  for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
  byId("search-form").addEventListener("submit", startSearch);
  byId("objective").addEventListener("change", ({ target }) =>
    edit("aim", { objective: target.value }),
  );
  byId("views").addEventListener("change", ({ target }) => update({ view: target.value }));
  byId("lane-filter").addEventListener("input", ({ target }) =>
    update({ laneFilter: target.value }),
  );
  byId("colouring").addEventListener("change", ({ target }) => update({ colouring: target.value }));
  byId("fold").addEventListener("change", ({ target }) => update({ folds: target.checked }));
  byId("find").addEventListener("input", find);
  byId("find").addEventListener("keydown", onKeyInFind);

  watch(["board", "page"], showHeader);
  watch(["scene"], showFigures);
  watch(["scene"], showChoices);
  watch(["scene"], find);
  watch(["search"], showSearch);
  watch(["laneFilter"], ({ laneFilter }) => (byId("lane-filter").value = laneFilter));
  watch(["view"], ({ view }) => (byId("views").querySelector(`[value=${view}]`).checked = true));
}
