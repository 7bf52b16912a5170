// The day's work lists, a page for each machine.

import { ask, closeDialog, field } from "./dialog.js";
import { byId, counted, element, fill, option, paragraph } from "./dom.js";
import { get } from "./server.js";
import { store } from "./store.js";
import { dueMoment, moment, number } from "./time.js";

const dueOf = ({ job }) => store.scene.jobByName.get(job).due;

const COLUMNS = {
  Start: (step) => moment(step.start),
  End: (step) => moment(step.end),
  Order: (step) => step.job,
  Step: (step) => [step.step, step.operation].filter((part) => part !== null).join(" "),
  Item: (step) => step.product,
  Quantity: (step) => step.quantity !== null && number(step.quantity),
  Takes: (step) => step.takes,
  Needs: (step) => step.needs,
  Due: (step) => dueOf(step) !== null && dueMoment(dueOf(step)),
  Next: (step) => step["next machine"],
  Note: (step) => step.note,
};

function pageOf(day, { name, steps }) {
  const { scenario, broken } = store.scene;
  const columns = Object.entries(COLUMNS).filter(([, text]) => steps.some(text));
  const row = (tag, cells) =>
    element(
      "tr",
      {},
      cells.map((text) => element(tag, {}, text)),
    );
  const cellsOf = (step) => [...columns.map(([, text]) => text(step)), "☐"];
  return element(
    "section",
    {},
    element("h2", {}, `${name} · ${day}`),
    scenario && paragraph(`WHAT-IF "${scenario}", NOT THE PLAN`, "bad"),
    broken.count > 0 && paragraph(`THE PLAN BREAKS ${counted(broken.count, "rule")}`, "bad"),
    element(
      "table",
      {},
      element("thead", {}, row("th", [...columns.map(([title]) => title), "Done"])),
      steps.map((step) => row("td", cellsOf(step))),
    ),
  );
}

export async function printLists() {
  const days = await get("work-lists");
  const machines = new Set(days.flatMap((its) => its.machines.map(({ name }) => name)));
  const select = (name, options) => element("select", { name }, options);
  ask({
    title: "Print work lists",
    hint: "Each machine gets a page with its steps from now on.",
    fields: [
      field(
        "Day",
        select(
          "day",
          days.map(({ day }, at) => option(at, day)),
        ),
      ),
      field(
        "Machine",
        select("machine", [option("", "all"), [...machines].map((name) => option(name))]),
      ),
    ],
    verb: "Print",
    act: ({ day, machine }) => {
      const wanted = days[day].machines.filter(({ name }) => !machine || name === machine);
      fill(
        byId("printout"),
        wanted.map((own) => pageOf(days[day].day, own)),
        !wanted.length && element("h2", {}, `${machine} has no work on ${days[day].day}`),
      );
      closeDialog();
      print();
    },
  });
}

export function startHandouts() {
  // Ctrl+P must not print the lists of an earlier plan.
  addEventListener("afterprint", () => fill(byId("printout")));
}
