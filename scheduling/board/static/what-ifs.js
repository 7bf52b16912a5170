// Named scenarios beside the plan, and the table that compares them.

import { ask, closeDialog, field, tell } from "./dialog.js";
import { button, byId, element, fillOrHide, paragraph } from "./dom.js";
import { change, get, post } from "./server.js";
import { store, watch } from "./store.js";
import { length, moment, number } from "./time.js";

const FIGURES = [
  { key: "late", title: "Late orders", say: number },
  { key: "tardiness", title: "Tardiness", say: length },
  { key: "changeovers", title: "Changeovers", say: length },
  { key: "overtime", title: "Overtime worked", say: length },
  { key: "end", title: "Last step ends", say: moment },
];

const act = (action, name) => change(() => post("scenarios", { action, name }));

function begin() {
  ask({
    title: "New what-if",
    hint: "It begins as a copy of the plan. Change it and re-plan; the plan stays as it is.",
    fields: field("Name", element("input", { name: "name", required: true, maxLength: 80 })),
    verb: "Begin",
    act: ({ name }) => act("begin", name),
  });
}

function rowOf({ name, changes, figures }, rows) {
  const label = name || "The plan";
  const isOpen = name === store.scene.scenario;
  const control = (text, action, then) =>
    button(text, () => act(action, name).then(then), { ariaLabel: `${text}: ${label}` });
  const cell = ({ key, say }) => {
    const values = rows.filter((row) => row.figures?.broken === 0).map((row) => row.figures[key]);
    const isBest = figures?.[key] === Math.min(...values) && new Set(values).size > 1;
    return element("td", {}, figures && [say(figures[key]), isBest && " ★"]);
  };
  const own = name ? changes.filter((text) => !rows[0].changes.includes(text)) : [];
  return element(
    "tr",
    { ariaCurrent: isOpen },
    element(
      "th",
      { scope: "row" },
      label,
      own.map((text) => paragraph(text, "quiet")),
      figures?.broken > 0 && paragraph("! It breaks rules: re-plan it", "bad"),
    ),
    FIGURES.map(cell),
    element(
      "td",
      {},
      element(
        "p",
        { className: "row" },
        !isOpen && control("Open", "open", closeDialog),
        name && [
          control("Make it the plan", "choose", closeDialog),
          control("Delete", "delete", compare),
        ],
      ),
    ),
  );
}

export async function compare() {
  if (!store.scene.scenario && !store.scene.scenarios.length) return begin();
  const rows = await get("scenarios");
  const headings = ["", ...FIGURES.map(({ title }) => title), ""];
  tell(
    "What-ifs",
    element(
      "table",
      { id: "scenarios" },
      element(
        "tr",
        {},
        headings.map((title) => element("th", { scope: "col" }, title)),
      ),
      rows.map((row) => rowOf(row, rows)),
    ),
    element("p", { className: "row" }, button("New what-if…", begin), "★ marks the lowest."),
  );
}

function showBanner({ scene, search }) {
  const disabled = Boolean(search);
  fillOrHide(
    byId("scenario"),
    scene?.scenario && [
      element("h2", {}, `What if: ${scene.scenario}`),
      paragraph("This is not the plan, which stays as it was."),
      element(
        "p",
        { className: "row" },
        button("Back to the plan", () => act("open", ""), { name: "back", disabled }),
        button("Make it the plan", () => act("choose", scene.scenario), { disabled }),
      ),
    ],
  );
}

export function startWhatIfs() {
  watch(["scene"], showBanner);
}
