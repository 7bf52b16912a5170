// The side panel's lists: notes, broken rules, late jobs, and what happened on the floor.

import { goToStep } from "./chart.js";
import { button, byId, counted, element, fill, fillOrHide, list, paragraph } from "./dom.js";
import { MOST_LISTED, heading, item, jobItem, more, split } from "./panel.js";
import { change, edit, post, upload } from "./server.js";
import { store, watch } from "./store.js";
import { length, moment, period } from "./time.js";

function ruleList({ count, listed }) {
  const lines = listed.map(({ kind, message, steps }) =>
    item([element("b", {}, `${kind}: `), message], () => steps.length && goToStep(steps.at(-1))),
  );
  return [list(lines, "short"), more(count - listed.length)];
}

function showNotes({ board, scene }) {
  const ignored =
    scene.ignoresDueDates &&
    "Jobs have due dates, but the plan does not aim for them. Choose tardiness or late jobs above.";
  const notes = [...board.notes, ignored].filter(Boolean);
  fillOrHide(byId("notes"), notes.length > 0 && list(notes, "short"));
}

function showBroken({ scene: { broken } }) {
  const title = heading(`! ${counted(broken.count, "broken rule")}`, "bad");
  fillOrHide(byId("broken"), broken.count > 0 && [title, ruleList(broken)]);
}

function showLate({ scene }) {
  const late = scene.jobs.filter((job) => job.lateBy).sort((a, b) => b.lateBy - a.lateBy);
  const lines = late
    .slice(0, MOST_LISTED)
    .map((job) => jobItem(job.name, `${length(job.lateBy)} late`, "bad"));
  const title = heading(counted(late.length, "late job"));
  fillOrHide(
    byId("late"),
    late.length > 0 && [title, list(lines, "short"), more(late.length - lines.length)],
  );
}

const act = (label, onclick, more = {}) =>
  button(label, onclick, { name: label, disabled: Boolean(store.search), ...more });

function showNews({ scene }) {
  const lines = scene.news.map(([kind, names]) =>
    element(
      "details",
      { open: names.length <= 2 },
      element("summary", {}, `${counted(names.length, "order")} ${kind}`),
      list(names.slice(0, MOST_LISTED), "short"),
      more(names.length - MOST_LISTED),
    ),
  );
  const now = scene.now === null ? "Now is not set." : `Now is ${moment(scene.now)}.`;
  fillOrHide(
    byId("news"),
    lines.length > 0 && [
      heading("Since this plan was made"),
      lines,
      paragraph(`${now} Set it if need be, and re-plan.`, "quiet"),
    ],
  );
}

function showChanges({ scene }) {
  const line = (text, kind, index) =>
    split(
      text,
      act("Remove", () => edit(kind, { index }), { ariaLabel: `Remove: ${text}` }),
    );
  const lines = [
    ...scene.changes.map((text, index) => line(text, "take back", index)),
    ...scene.downtime.map(({ machine, start, end }, index) =>
      line(`${machine ?? "The shop"} is down, ${period(start, end)}`, "up", index),
    ),
  ];
  const title = heading("Changed here, and not yet in the input");
  fillOrHide(byId("changes"), lines.length > 0 && [title, lines]);
}

function showFloor({ scene }) {
  const pins = scene.steps.filter((step) => step.pinned && !step.begun).length;
  fill(
    byId("floor"),
    heading("Shop floor"),
    paragraph(
      scene.now === null ? "Now is not set, so any step may move." : `Now is ${moment(scene.now)}.`,
    ),
    pins > 0 &&
      split(
        `● ${counted(pins, "pinned step")}`,
        act("Unpin all", () => edit("pin", { pinned: false })),
      ),
    scene.breaches.count > 0 &&
      element(
        "details",
        { open: scene.breaches.count <= 2 },
        element("summary", {}, `${counted(scene.breaches.count, "rule")} broken in the past`),
        ruleList(scene.breaches),
      ),
    element(
      "p",
      { className: "row" },
      act("Open a plan…", () => byId("plan-file").click()),
      scene.hasPlan && act("Clear the board", () => edit("clear")),
    ),
    scene.hasPlan &&
      paragraph(
        "Click a step to see why its job ends when it does. Drag it to move it, or drag with Shift to move its whole job.",
        "quiet",
      ),
  );
}

function openPlan({ target }) {
  const [file] = target.files;
  target.value = "";
  if (file) change(() => upload(file).then(() => post("open-plan", { name: file.name })));
}

export function startFindings() {
  for (const show of [showNotes, showNews, showBroken, showChanges, showLate, showFloor]) {
    watch(["scene"], () => store.scene && show(store));
  }
  byId("plan-file").addEventListener("change", openPlan);
}
