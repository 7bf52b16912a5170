// The one dialog: a short form, or a message.

import { button, byId, element, fill, paragraph } from "./dom.js";
import { Refusal } from "./server.js";
import { store } from "./store.js";
import { fieldValue, isDated } from "./time.js";

const dialog = byId("dialog");

export const closeDialog = () => dialog.close();

function open(title, onsubmit, ...children) {
  fill(
    dialog,
    element("form", { onsubmit }, element("h2", { id: "dialog-title" }, title), children),
  );
  if (dialog.open) dialog.querySelector("input, select, [autofocus]")?.focus();
  else dialog.showModal();
}

export function tell(title, ...children) {
  const close = button("Close", closeDialog, { className: "primary", autofocus: true });
  open(title, null, children, element("footer", {}, close));
}

/** `act` gets the fields' values by name. If it is refused, the form stays and says why. */
export function ask({ title, hint = "", fields, verb, act }) {
  const faults = element("div", { role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      await act(Object.fromEntries(new FormData(event.target)));
      dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(
        faults,
        error.faults.map((fault) => paragraph(fault, "bad")),
      );
    }
  };
  const footer = element(
    "footer",
    {},
    element("button", { className: "primary" }, verb),
    button("Cancel", closeDialog),
  );
  open(title, onsubmit, hint && paragraph(hint, "quiet"), fields, faults, footer);
}

export const field = (label, control) => element("label", {}, label, control);

export function numberField(label, name, value, required = false) {
  const { unit } = store.scene;
  const input = element("input", { type: "number", step: "any", min: 0, name, value, required });
  return field(unit ? `${label} (${unit})` : label, input);
}

/** A date and time or, in a shop with no start date, a number. */
export function timeField(label, name, time, required = true) {
  const value = fieldValue(time);
  if (!isDated()) return numberField(label, name, value, required);
  return field(
    label,
    element("input", { type: "datetime-local", step: "any", name, value, required }),
  );
}
