// The side panel on the chosen step: what can be done with it, and why its job ends when it does.

import { moveByForm, record, togglePin } from "./actions.js";
import { stepLines, stepTitle } from "./callout.js";
import { goToStep } from "./chart.js";
import { button, byId, element, fill, fillOrHide, list, paragraph } from "./dom.js";
import { changeOrder } from "./order-forms.js";
import { MOST_LISTED, chip, heading, item, more } from "./panel.js";
import { change, edit, get, post } from "./server.js";
import { chosenStep, store, update, watch } from "./store.js";
import { dueMoment, length, moment } from "./time.js";

async function fetchDetails({ scene, search }) {
  const step = chosenStep();
  update({ details: null });
  if (!step || search) return;
  const details = await get("step", { job: step.job, step: step.step });
  if (store.scene === scene && store.chosen === details.id) update({ details });
}

function showStep({ details, search }) {
  const step = chosenStep();
  fillOrHide(
    byId("step"),
    step && [
      heading([chip(step.job), stepTitle(step)]),
      list([...stepLines(step), ...(details ? factLines(details) : [])]),
      !search && buttons(step),
      details && whyLines(store.scene.jobByName.get(step.job), details.chain),
    ],
  );
}

function factLines({ id, needs, notes, actualStart, actualEnd, remaining, waits }) {
  const limited = waits.filter((wait) => wait.later === id && wait.maxLag !== null);
  return [
    needs && `Needs ${needs}`,
    ...limited.map(
      (wait) => `Waits ${length(wait.end - wait.start)} of at most ${length(wait.maxLag)}`,
    ),
    actualStart !== null && `Actual start: ${moment(actualStart)}`,
    actualEnd !== null && `Actual end: ${moment(actualEnd)}`,
    remaining !== null && `Work left: ${length(remaining)}`,
    notes,
  ].filter(Boolean);
}

function buttons(step) {
  const disabled = Boolean(step.begun);
  const isJobPinned = store.scene.stepsByJob.get(step.job).every((its) => its.pinned || its.begun);
  const pinJob = () => edit("pin", { job: step.job, pinned: !isJobPinned });
  return element(
    "p",
    { className: "row" },
    button(step.pinned ? "Unpin" : "Pin", () => togglePin(step), {
      name: "pin",
      title: "P",
      disabled,
    }),
    button(isJobPinned ? "Unpin job" : "Pin job", pinJob, { name: "pin job", disabled }),
    button("Move…", () => moveByForm(step), { name: "move", title: "M", disabled }),
    button("Record…", () => record(step), { name: "record", title: "A" }),
    button("Order…", () => changeOrder(store.scene.jobByName.get(step.job)), { name: "order" }),
  );
}

function whyLines(job, chain) {
  const title = job.lateBy
    ? `Why ${job.name} is ${length(job.lateBy)} late`
    : `Why ${job.name} ends when it does`;
  const lines = chain
    .slice(0, MOST_LISTED)
    .map(({ id, step, because }) =>
      item([element("b", {}, step), ` ${because}`], () => goToStep(id)),
    );
  const isOver = store.scene.stepById.get(chain[0].id).begun;
  return [
    element("h3", {}, title),
    paragraph(
      `It ends ${moment(job.end)}${job.due === null ? "" : `, and is due ${dueMoment(job.due)}`}.`,
      "quiet",
    ),
    list(lines, "short"),
    more(chain.length - lines.length),
    !isOver && !store.scene.broken.count && remedies(job),
  ];
}

/** Each remedy takes a search, so they are looked for only on request. */
function remedies(job) {
  const place = element("div", { role: "status" });
  const look = async () => {
    fill(place, paragraph("Trying other plans…", "quiet"));
    let found = [];
    try {
      found = await post("remedies", { job: job.name });
    } finally {
      fill(
        place,
        found.length
          ? found.map((text, index) =>
              element(
                "p",
                { className: "remedy" },
                `${text}. `,
                button("Apply", () => change(() => post("accept", { index }))),
              ),
            )
          : "A short search found nothing that helps.",
      );
    }
  };
  fill(place, button("What would help?", look));
  return place;
}

export function startStep() {
  watch(["chosen"], fetchDetails);
  watch(["details"], showStep);
}
