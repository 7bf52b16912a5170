// What a planner can ask for, by a button or by a key.

import { ask, field, numberField, tell, timeField } from "./dialog.js";
import { byId, counted, element, option, paragraph } from "./dom.js";
import { change, edit, get, post } from "./server.js";
import { store } from "./store.js";
import { clockTime, isDated } from "./time.js";

/** The draft before (-1) or after (1) the present one, if there is one. */
export function neighbourDraft(direction) {
  const { history, position } = store.board;
  return history.find((draft) => draft.number === position + direction);
}

function travel(direction) {
  return change(() => {
    const draft = neighbourDraft(direction);
    return draft && post("history", { number: draft.number });
  });
}

export const undo = () => travel(-1);
export const redo = () => travel(1);

export const togglePin = ({ job, step, pinned }) => edit("pin", { job, step, pinned: !pinned });

export async function moveByForm({ job, step, start }) {
  const { ways } = await get("step", { job, step });
  const value = Math.max(
    0,
    ways.findIndex((way) => way.isPresent),
  );
  const options = ways.map((way, index) => option(index, way.label));
  ask({
    title: `Move ${job} step ${step}`,
    fields: [
      timeField("Start", "start", start),
      field("On", element("select", { name: "way", value }, options)),
      field("With its whole job", element("input", { type: "checkbox", name: "wholeJob" })),
    ],
    verb: "Move",
    act: ({ start, way, wholeJob }) => {
      return edit("move", {
        job,
        step,
        start,
        way: Number(way),
        whole_job: Boolean(wholeJob),
        ...moveOptions(),
      });
    },
  });
}

export async function record({ job, step }) {
  const { actualStart, actualEnd, remaining } = await get("step", { job, step });
  ask({
    title: `Record ${job} step ${step}`,
    hint: "Fill in what you know. A time after now moves now on, and what has begun by then stays put.",
    fields: [
      timeField("Actual start", "actual_start", actualStart, false),
      timeField("Actual end", "actual_end", actualEnd, false),
      numberField("Work left", "left", remaining ?? ""),
    ],
    verb: "Record",
    act: ({ left, ...times }) =>
      edit("record", { job, step, ...times, remaining: left ? Number(left) : null }),
  });
}

/** The computer's clock if that lies within the plan; else the board's now. */
export function likelyNow() {
  const { now, end } = store.scene;
  return isDated() && clockTime() > (now ?? 0) && clockTime() < end ? clockTime() : (now ?? 0);
}

export function setNow() {
  ask({
    title: "Set now",
    hint: "What has begun by then stays put, and a re-plan starts nothing else before it.",
    fields: timeField("Now", "time", likelyNow()),
    verb: "Set now",
    act: (values) => edit("now", values),
  });
}

/** How much of the plan a search is to keep, as the server takes it. */
export function steadiness() {
  const { value } = byId("steady");
  if (value === "all") return { repair: true };
  return value ? { frozen: (Number(value) * 36e5) / store.scene.unitMs } : {};
}

export const moveOptions = () => ({
  pin: byId("pin-moves").checked,
  push: byId("push-moves").checked,
});

export async function save() {
  const saveButton = Object.assign(byId("save"), { disabled: true, textContent: "Saving…" });
  try {
    tell("Saved", savedLines(await post("save")));
  } finally {
    Object.assign(saveButton, { disabled: false, textContent: "Save" });
  }
}

function savedLines({ folder, files, shopChanged, brokenRules }) {
  const links = files.map((name) =>
    element("a", { href: `api/saved/${name}`, download: name }, name),
  );
  const shop = shopChanged
    ? "You changed the shop on the board, and your input does not have those changes. " +
      "shop.xlsx does, so use it with this plan:"
    : "shop.xlsx is the shop that this plan is for. To go on from a terminal, in that folder:";
  return [
    brokenRules > 0 &&
      paragraph(`! The plan breaks ${counted(brokenRules, "rule")}, and its pages say so.`, "bad"),
    element("p", {}, "The files are in ", element("b", { id: "saved-folder" }, folder)),
    element("p", { className: "row" }, "Download:", links),
    paragraph(shop),
    element("code", {}, "lagshop check shop.xlsx plan.xlsx"),
    element("code", {}, "lagshop plan shop.xlsx --from plan.xlsx"),
  ];
}
