// The table of orders, which can be sorted and filtered by any column.

import { goToJob } from "./chart.js";
import { button, byId, element, fill } from "./dom.js";
import { changeOrder } from "./order-forms.js";
import { chosenStep, store, update, watch } from "./store.js";
import { dueMoment, length, moment, number } from "./time.js";

const ROWS_AT_A_TIME = 150;

const filters = new Map(); // what is typed under each heading
let order = { title: "Due", direction: 1 };
let mostRows = ROWS_AT_A_TIME;
let headedBy = "";

const orBlank = (value, say) => (value === null ? "" : say(value));
const stepsOf = (job) => store.scene.stepsByJob.get(job.name) ?? [];
const doneIn = (job) => stepsOf(job).filter((step) => step.done).length;

function progressText(job) {
  const done = doneIn(job);
  if (done === job.stepCount) return "done";
  if (!stepsOf(job).some((step) => step.begun)) return "not begun";
  return `${done} of ${job.stepCount} steps done`;
}

/**
 * Each has a `text` for a job and, if it is not sorted by that, a `value`.
 * @param {import("./types.js").Scene} scene
 */
function columnsOf({ jobs, columns }) {
  const any = (field) => jobs.some((job) => job[field] || job[field] === 0);
  const figure = (title, field, say) => ({
    title,
    text: (job) => orBlank(job[field], say),
    value: (job) => job[field] ?? Infinity,
    isNumber: say === number,
  });
  return [
    { title: "Order", text: (job) => job.name },
    any("product") && { title: "Item", text: (job) => job.product },
    any("quantity") && figure("Quantity", "quantity", number),
    figure("Due", "due", dueMoment),
    {
      ...figure("Planned end", "end", moment),
      text: (j) => orBlank(j.end, moment) || "not planned",
    },
    figure("Late by", "lateBy", (time) => (time ? `◥ ${length(time)}` : "")),
    { title: "Progress", text: progressText, value: (job) => doneIn(job) / job.stepCount },
    jobs.some((job) => job.weight !== 1) && figure("Priority", "weight", number),
    any("family") && { title: "Family", text: (job) => job.family },
    ...columns.map((title, at) => ({ title: `${title} `, text: (job) => job.others[at] })),
  ].filter(Boolean);
}

/** A filter is words that the cell has, or a bound on a number as in "> 50". */
function passes(column, job) {
  const typed = (filters.get(column.title) ?? "").trim().toLowerCase();
  if (!typed) return true;
  const text = column.text(job).toLowerCase();
  const [, sign, bound] = typed.match(/^([<>])\s*(-?[\d.]+)$/) ?? [];
  if (!sign) return typed === "*" ? text !== "" : text.includes(typed);
  const value = Number.parseFloat(text.replaceAll(",", ""));
  return sign === "<" ? value < Number(bound) : value > Number(bound);
}

const NATURALLY = new Intl.Collator("en", { numeric: true });

function sorted(jobs, columns) {
  const { text, value } = columns.find(({ title }) => title === order.title) ?? columns[0];
  const compare = value
    ? (a, b) => Number(value(a) > value(b)) - Number(value(a) < value(b))
    : (a, b) => NATURALLY.compare(text(a), text(b));
  return jobs.toSorted((a, b) => order.direction * compare(a, b));
}

function showHeadings(columns) {
  const isSortedBy = (title) => order.title === title;
  const heading = ({ title }) => {
    const sort = () => {
      order = { title, direction: isSortedBy(title) ? -order.direction : 1 };
      showOrders();
    };
    const oninput = ({ target }) => {
      filters.set(title, target.value);
      showOrders();
    };
    const arrow = isSortedBy(title) && (order.direction > 0 ? " ▲" : " ▼");
    const ariaSort = arrow ? (order.direction > 0 ? "ascending" : "descending") : null;
    return element(
      "th",
      { scope: "col", ariaSort },
      button([title.trim(), arrow], sort, { name: `sort ${title}` }),
      element("input", {
        type: "search",
        name: `filter ${title}`,
        ariaLabel: `Filter by ${title.trim()}`,
        title: 'Words, "> 50", or * for any',
        value: filters.get(title) ?? "",
        oninput,
      }),
    );
  };
  // Building them anew would move the caret of whoever is typing.
  const state = JSON.stringify([order, columns.map(({ title }) => title)]);
  if (state !== headedBy) fill(byId("order-headings"), columns.map(heading), element("td"));
  headedBy = state;
}

function rowOf(job, columns) {
  const show = () => (stepsOf(job).length ? goToJob(job.name) : changeOrder(job));
  const [, ...others] = columns;
  const cell = ({ title, text, isNumber }) => {
    const className = title === "Late by" ? "bad" : isNumber ? "number" : "";
    return element("td", { className, onclick: show }, text(job));
  };
  const verb = job.end === null && store.scene.hasPlan ? "Promise…" : "Change…";
  const made = element(
    "tr",
    {},
    element("th", { scope: "row" }, button(job.name, show, { name: `show ${job.name}` })),
    others.map(cell),
    element(
      "td",
      {},
      button(verb, () => changeOrder(job), {
        name: `change ${job.name}`,
        ariaLabel: `${verb.slice(0, -1)} ${job.name}`,
        className: "link",
        disabled: Boolean(store.search),
      }),
    ),
  );
  made.dataset.job = job.name;
  return made;
}

function showOrders() {
  const { scene, showsOrders, found } = store;
  byId("orders").hidden = !(scene && showsOrders);
  byId("show-orders").ariaPressed = showsOrders;
  if (byId("orders").hidden) return;
  const columns = columnsOf(scene);
  const isFound = (job) =>
    !found || !stepsOf(job).length || stepsOf(job).some((s) => found.has(s.id));
  const jobs = scene.jobs.filter((job) => isFound(job) && columns.every((c) => passes(c, job)));
  const more = () => {
    mostRows += ROWS_AT_A_TIME;
    showOrders();
  };
  showHeadings(columns);
  fill(
    byId("order-rows"),
    sorted(jobs, columns)
      .slice(0, mostRows)
      .map((job) => rowOf(job, columns)),
  );
  fill(
    byId("order-count"),
    `${number(jobs.length)} of ${number(scene.jobs.length)} orders `,
    jobs.length > mostRows && button("Show more", more, { name: "more" }),
  );
  markChosen();
}

function markChosen() {
  for (const row of byId("order-rows").children) {
    row.ariaCurrent = row.dataset.job === chosenStep()?.job;
  }
}

export function startOrders() {
  byId("show-orders").addEventListener("click", () => update({ showsOrders: !store.showsOrders }));
  // Find runs again for each new scene.
  watch(["found", "showsOrders"], showOrders);
  watch(["chosen"], markChosen);
}
