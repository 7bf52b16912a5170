// The forms that give or take capacity: overtime, downtime, a holiday and another machine.

import { likelyNow } from "./actions.js";
import { ask, field, timeField } from "./dialog.js";
import { element, option } from "./dom.js";
import { edit } from "./server.js";
import { chosenStep, store } from "./store.js";
import { fieldValue, isDated } from "./time.js";

const HOUR_MS = 36e5;

const names = (lanes) => lanes.map((lane) => option(lane.name));
const machineField = (label, name, options, value) =>
  field(label, element("select", { name, value }, options));

function hours(count) {
  const { end, unitMs } = store.scene;
  return isDated() ? (count * HOUR_MS) / unitMs : Math.ceil(end / 10) || 1;
}

/** It proposes the four hours from `start`, or from the next closing time. */
export function addOvertime(machine = chosenStep()?.machine ?? "", start = null) {
  const { machines, resources, calendars, now } = store.scene;
  const lanes = [...machines, ...resources].filter((lane) => lane.hasShifts);
  const lane = lanes.find(({ name }) => name === machine);
  const closed = calendars[(lane ?? lanes[0]).calendar];
  start ??= closed.find((period) => period.start >= (now ?? 0))?.start ?? likelyNow();
  ask({
    title: "Add overtime",
    hint: "A step that needs a person needs overtime for both. Re-plan to use it.",
    fields: [
      machineField(
        "For",
        "machine",
        [option("", "the whole shop"), names(lanes)],
        lane?.name ?? "",
      ),
      timeField("From", "start", start),
      timeField("Until", "end", start + hours(4)),
    ],
    verb: "Add overtime",
    act: (values) => edit("overtime", { ...values, machine: values.machine || null }),
  });
}

export function markDown() {
  const { machines, resources, now } = store.scene;
  const start = now ?? chosenStep()?.start ?? likelyNow();
  const value = chosenStep()?.machine ?? (machines[0] ?? resources[0]).name;
  ask({
    title: "Mark a machine down",
    hint: "Steps in the way will show as broken rules. Re-plan to move them.",
    fields: [
      machineField("Machine", "machine", names([...machines, ...resources]), value),
      timeField("From", "start", start),
      timeField("Until", "end", start + hours(4)),
    ],
    verb: "Mark down",
    act: (values) => edit("down", values),
  });
}

export function addHoliday() {
  const value = fieldValue(likelyNow() + hours(24)).slice(0, 10);
  ask({
    title: "Add a holiday",
    hint: "Every machine is closed on these days. Re-plan to move the steps in the way.",
    fields: [
      field("First day", element("input", { type: "date", name: "start", value, required: true })),
      field("Last day, if later", element("input", { type: "date", name: "end" })),
    ],
    verb: "Close the shop",
    act: ({ start, end }) => edit("down", { machine: null, start, end: end || start }),
  });
}

export function addMachine() {
  const { machines } = store.scene;
  ask({
    title: "Add a machine",
    hint: "It does the same steps in the same times, and keeps the same hours. Re-plan to use it.",
    fields: [
      machineField("Like", "like", names(machines), chosenStep()?.machine ?? machines[0].name),
      field("Name, if it has one", element("input", { name: "name" })),
    ],
    verb: "Add machine",
    act: (values) => edit("machine", values),
  });
}
