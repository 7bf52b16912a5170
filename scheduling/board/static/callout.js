// The note beside a bar: what it is, or, while it is held, how much of its window is left.

import { announce, byId, counted, element, fill, paragraph } from "./dom.js";
import { store } from "./store.js";
import { length, number, period } from "./time.js";
import { viewport } from "./viewport.js";

const MOST_RULES = 2;
const GAP = 12;

const callout = byId("callout");

/** @param {import("./types.js").Step} step */
export function stepTitle({ job, step, name }) {
  return `${job} step ${step}${name ? `: ${name}` : ""}`;
}

/** A step in words, with all that the chart shows by marks. */
export function stepLines(step) {
  const job = store.scene.jobByName.get(step.job);
  const states = [
    step.done ? "done" : step.begun ? "begun" : step.pinned && "pinned",
    store.scene.brokenSteps.has(step.id) && "breaks a rule",
    job.lateBy && `the job is ${length(job.lateBy)} late`,
  ];
  return [
    [job.product, step.machine].filter(Boolean).join(" on "),
    [
      job.quantity !== null && `${number(job.quantity)} pieces`,
      job.family,
      job.weight !== 1 && `priority ${number(job.weight)}`,
    ]
      .filter(Boolean)
      .join(", "),
    period(step.start, step.end),
    states.filter(Boolean).join(", "),
  ].filter(Boolean);
}

export function showStepCallout(bar) {
  show(
    bar,
    element("b", {}, stepTitle(bar.step)),
    stepLines(bar.step).map((text) => paragraph(text)),
  );
}

export function showGrabCallout(grab, bar) {
  const where = element(
    "b",
    {},
    period(grab.landing, grab.end),
    grab.window && ` · ${grab.window.label}`,
  );
  show(
    acrossWindows(grab, bar),
    where,
    grab.landing - grab.start > store.scene.tick / 2 && paragraph("It waits out closed time."),
    grab.window && windowLines(grab),
    grab.trial && trialLines(grab.trial.broken),
  );
  announce(callout.innerText);
}

/** The bar, stretched over the lanes that can take it if they are close, so that none is hidden. */
function acrossWindows(grab, bar) {
  const lanes = viewport.lanesInSight().filter((lane) => grab.windowIn(lane));
  if (!lanes.length) return bar;
  const top = lanes[0].top;
  const height = lanes.at(-1).top + lanes.at(-1).height - top;
  return height < viewport.height / 2 ? { ...bar, top, height } : bar;
}

export function hideCallout() {
  callout.hidden = true;
}

function windowLines(grab) {
  const { earliest, latest } = grab.window;
  const overrun = grab.overrun();
  const room = latest && latest.time - earliest.time;
  const hint =
    latest && room <= 0 && !grab.wholeJob && "It has no room alone. Shift takes the whole job.";
  if (overrun) {
    const text = `✕ ${length(overrun.by)} too ${overrun.side} for ${overrun.rule}`;
    return [paragraph(text, "bad"), hint && paragraph(hint, "quiet")];
  }
  if (!latest)
    return paragraph(
      `${length(grab.landing - earliest.time)} past the earliest start, set by ${earliest.rule}`,
    );
  const left = Math.max(0, latest.time - grab.landing);
  const gauge = { max: room, low: room / 5, high: room / 2, optimum: room, value: left };
  return [
    paragraph(`${length(left)} left until ${latest.rule}`),
    hint ? paragraph(hint, "quiet") : element("meter", gauge),
  ];
}

function trialLines({ count, listed }) {
  if (!count) return paragraph("✓ It breaks no rule here", "good");
  return [
    listed.slice(0, MOST_RULES).map(({ message }) => paragraph(`! ${message}`, "bad")),
    count > MOST_RULES && paragraph(`and ${counted(count - MOST_RULES, "more rule")}`, "bad"),
    byId("push-moves").checked && paragraph("Other steps will be pushed aside."),
  ];
}

/** Below the bar or, where there is no room, above it. */
function show(bar, ...children) {
  fill(callout, children);
  callout.hidden = false;
  const { x, y, height } = viewport.boxOf(bar);
  const below = y + height + GAP;
  const top =
    below + callout.offsetHeight < viewport.height ? below : y - GAP - callout.offsetHeight;
  const left = Math.min(Math.max(x, viewport.labelWidth), viewport.width - callout.offsetWidth - 4);
  Object.assign(callout.style, { top: `${Math.max(0, top)}px`, left: `${Math.max(0, left)}px` });
}
