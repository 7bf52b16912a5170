// The pointer on the chart: hover, click, drag a bar, drag the ground, and zoom by the wheel.

import { hideCallout, showStepCallout } from "./callout.js";
import { addOvertime } from "./capacity.js";
import { goToJob, zoom } from "./chart.js";
import { byId } from "./dom.js";
import { Grab } from "./grab.js";
import { isOverview } from "./paint-load.js";
import { chosenStep, store, update } from "./store.js";
import { daysOrLonger } from "./time.js";
import { AXIS_HEIGHT, viewport } from "./viewport.js";

const CLICK_PX = 4; // a press that moves less is a click
const EDGE_PX = 16; // a drag this near the edge scrolls

const chart = byId("chart");
let press = null;

function spotOf(event) {
  const { left, top } = chart.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** In the overview, only the chosen job's steps can be picked up. */
function drawnBarAt(x, y) {
  const isDrawn = (bar) => !isOverview() || bar.step.job === chosenStep()?.job;
  return viewport.barAt(x, y, isDrawn);
}

function onDown(event) {
  const { x, y } = spotOf(event);
  const isOnScrollbar = x >= viewport.width || y >= viewport.height;
  if (event.button !== 0 || isOnScrollbar) return;
  store.grab?.cancel();
  const bar = drawnBarAt(x, y);
  press = { x, y, bar, hold: bar && viewport.timeAt(x) - bar.step.start, hasMoved: false };
  chart.setPointerCapture(event.pointerId);
}

function onMove(event) {
  const { x, y } = spotOf(event);
  if (!press) return hover(x, y);
  if (!press.hasMoved) {
    if (Math.hypot(x - press.x, y - press.y) < CLICK_PX) return;
    press.hasMoved = true;
    if (press.bar && !store.search) {
      update({ chosen: press.bar.step.id });
      press.grab = new Grab(press.bar, event.shiftKey);
    }
  }
  if (press.grab) {
    viewport.scrollBy(
      beyond(x, viewport.labelWidth, viewport.width),
      beyond(y, AXIS_HEIGHT, viewport.height),
    );
    press.grab.dragTo(viewport.timeAt(x) - press.hold, viewport.laneAt(y), !event.altKey);
  } else {
    viewport.scrollBy(press.x - x, press.y - y);
    Object.assign(press, { x, y });
  }
}

/** Which way to scroll, and how far, for a pointer at or past either edge. */
function beyond(position, first, last) {
  return position < first ? -EDGE_PX : position > last - EDGE_PX ? EDGE_PX : 0;
}

function onUp() {
  if (!press) return;
  const { x, y, bar, grab, hasMoved } = press;
  const named = x < viewport.labelWidth && viewport.laneAt(y)?.job;
  press = null;
  grab?.drop();
  if (hasMoved) return;
  if (named) goToJob(named.name);
  else update({ chosen: bar?.step.id ?? null });
}

function hover(x, y) {
  if (store.grab) return;
  const bar = drawnBarAt(x, y);
  chart.style.cursor = !bar ? "" : bar.step.begun || store.search ? "pointer" : "grab";
  if (bar) showStepCallout(bar);
  else hideCallout();
}

function onDoubleClick(event) {
  const { x, y } = spotOf(event);
  const [lane, time] = [viewport.laneAt(y), viewport.timeAt(x)];
  const closed = lane?.closed?.find(({ start, end }) => start <= time && time < end);
  if (!closed || viewport.barAt(x, y) || byId("add-overtime").matches("[hidden], :disabled"))
    return;
  const { step, offset } = daysOrLonger(0);
  // Within a weekend, the day that was clicked on is meant, from the morning.
  const morning = offset + (Math.floor((time - offset) / step) + 0.25) * step;
  addOvertime(
    lane.name,
    closed.end - morning > step / 2 ? Math.max(closed.start, morning) : closed.start,
  );
}

function onWheel(event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 300), spotOf(event).x);
}

export function startPointer() {
  chart.addEventListener("pointerdown", onDown);
  chart.addEventListener("pointermove", onMove);
  chart.addEventListener("pointerup", onUp);
  chart.addEventListener("dblclick", onDoubleClick);
  chart.addEventListener("pointerleave", () => store.grab || hideCallout());
  chart.addEventListener("pointercancel", () => {
    press?.grab?.cancel();
    press = null;
  });
  chart.addEventListener("wheel", onWheel, { passive: false });
}
