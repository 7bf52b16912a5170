// Adding an order, changing one, and asking when it can be promised.

import { steadiness } from "./actions.js";
import { ask, closeDialog, field } from "./dialog.js";
import { button, element, fill, option, paragraph } from "./dom.js";
import { Refusal, change, edit, post } from "./server.js";
import { store } from "./store.js";
import { dueFields, isDated } from "./time.js";

const input = (type, name, value, more = {}) => element("input", { type, name, value, ...more });
const amount = (name, value) => input("number", name, value ?? "", { step: "any", min: 0 });

/** @param {Partial<import("./types.js").Job>} job */
function termFields({ quantity = null, due = null, weight = 1, family = "" }) {
  const { jobs, unit } = store.scene;
  const families = [...new Set(jobs.map((job) => job.family))].filter(Boolean).sort();
  const [day, hour] = dueFields(due);
  const hourField = input("time", "hour", hour, { ariaLabel: "Time of day, if not its end" });
  return [
    jobs.some((job) => job.quantity !== null) && field("Quantity", amount("quantity", quantity)),
    isDated()
      ? field("Due", element("span", { className: "row" }, input("date", "day", day), hourField))
      : field(unit ? `Due (${unit})` : "Due", input("number", "day", day, { step: "any" })),
    field("Priority (higher first)", amount("weight", weight)),
    families.length > 0 &&
      field(
        "Family",
        element(
          "select",
          { name: "family", value: family },
          !family && option("", "as the item's first order"),
          families.map((name) => option(name)),
        ),
      ),
  ];
}

function orderOf({ job, item, quantity, day, hour, weight, family }) {
  const numberOf = (text) => (text ? Number(text) : null);
  const due = day && hour ? `${day}T${hour}` : day;
  return { job, item, quantity: numberOf(quantity), due, weight: numberOf(weight), family };
}

/** A button that asks for a date, and shows the answer within the form. */
function promiser() {
  const answer = element("div", { role: "status", className: "answer" });
  const accept = () => change(() => post("accept", { index: 0 })).then(closeDialog);
  const askForDate = async ({ target: { form } }) => {
    if (!form.reportValidity()) return;
    form.oninput = () => fill(answer);
    fill(answer, paragraph("Looking for the earliest date…", "quiet"));
    const values = /** @type {any} */ (Object.fromEntries(new FormData(form)));
    try {
      const order = { kind: "order", ...orderOf(values) };
      const { lines, canAccept } = await post("promise", { order, ...steadiness() });
      fill(
        answer,
        lines.map((line, at) => paragraph(line, at ? "quiet" : "")),
        canAccept && button("Promise it", accept, { className: "primary" }),
      );
      answer.querySelector("button")?.focus();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(answer, paragraph(error.message, "bad"));
    }
  };
  return [element("p", {}, button("When can I promise it?", askForDate)), answer];
}

const saveOrder = (values) => edit("order", orderOf(values));

export function newOrder() {
  const { items, hasPlan } = store.scene;
  ask({
    title: "New order",
    hint: "It stays on the board until an export has an order of this name.",
    fields: [
      field("Order", input("text", "job", "", { required: true })),
      field(
        "Item",
        element(
          "select",
          { name: "item", required: true },
          items.map((item) => option(item)),
        ),
      ),
      termFields({}),
      hasPlan && promiser(),
    ],
    verb: "Add, unplanned",
    act: saveOrder,
  });
}

/** @param {import("./types.js").Job} job */
export function changeOrder(job) {
  ask({
    title: `Change ${job.name}`,
    hint: "The change stays on the board until an export has it too.",
    fields: [
      input("hidden", "job", job.name),
      termFields(job),
      store.scene.hasPlan && job.end === null && promiser(),
    ],
    verb: "Change",
    act: saveOrder,
  });
}
