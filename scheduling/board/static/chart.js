// Keeps the chart's layout and picture in step with the store.

import { hideCallout, showGrabCallout, stepLines, stepTitle } from "./callout.js";
import { announce, byId } from "./dom.js";
import { Axis, idlePeriods } from "./folds.js";
import { layOut } from "./lanes.js";
import { labelWidthFor } from "./paint-frame.js";
import { heldBar } from "./paint-grab.js";
import { isOverview } from "./paint-load.js";
import { paint } from "./paint.js";
import { chosenStep, store, update, watch } from "./store.js";
import { AXIS_HEIGHT, viewport } from "./viewport.js";

const READABLE_BAR_PX = 24;

const chart = byId("chart");
const isShown = () => store.scene && store.page === "board";
let isPaintDue = false;

export const chosenBar = () => viewport.layout.barById.get(store.chosen);

/** Choose a step, and bring it into sight. */
export function goToStep(id) {
  if (!viewport.layout.barById.has(id)) update({ view: "machine", laneFilter: "" });
  update({ chosen: id });
  const bar = chosenBar();
  if (!bar) return;
  const { width } = viewport.boxOf(bar);
  if (width < READABLE_BAR_PX / 4 && bar.end > bar.start) {
    viewport.setScale(READABLE_BAR_PX / (bar.end - bar.start));
  }
  viewport.reveal(bar);
  announce([stepTitle(bar.step), ...stepLines(bar.step)].join(". "));
}

export function goToJob(name) {
  const steps = store.scene.stepsByJob.get(name);
  if (steps) goToStep(steps.reduce((last, step) => (step.end >= last.end ? step : last)).id);
}

/** Zoom about `x`, or else about the chosen step if that is in sight. */
export function zoom(factor, x) {
  const chosenX = chosenBar() && viewport.x(chosenBar().start);
  const isInSight = chosenX >= viewport.labelWidth && chosenX < viewport.width;
  viewport.setScale(viewport.scale * factor, x ?? (isInSight ? chosenX : undefined));
  repaint();
}

export function zoomToFit() {
  viewport.fit();
  repaint();
}

function arrange() {
  if (!isShown()) return;
  viewport.measure();
  const { scene, view, laneFilter, folds } = store;
  const first = viewport.timeAt(viewport.labelWidth);
  viewport.layout = layOut(scene, view, laneFilter, viewport.height - AXIS_HEIGHT);
  viewport.axis = new Axis(folds ? idlePeriods(scene).filter(({ start }) => start >= 0) : []);
  viewport.labelWidth = labelWidthFor(viewport.layout.lanes);
  viewport.end = viewport.axis.position(scene.end) || 1;
  if (viewport.isFitted) viewport.fit();
  else {
    viewport.setScale(viewport.scale, viewport.labelWidth);
    viewport.scrollBy(viewport.x(first) - viewport.labelWidth, 0);
  }
  repaint();
}

function repaint() {
  if (isPaintDue) return;
  isPaintDue = true;
  requestAnimationFrame(() => {
    isPaintDue = false;
    if (!isShown()) return;
    viewport.measure();
    paint();
    placeCursor();
    byId("marks").hidden = isOverview();
    byId("overview-marks").hidden = !isOverview();
    if (store.grab) showGrabCallout(store.grab, heldBar(store.grab));
    else hideCallout();
    chart.dataset.painted = store.board.version;
  });
}

/** The ring round the chosen step is an element, so that a magnifier or a test can find it. */
function placeCursor() {
  const cursor = byId("cursor");
  const box = !store.grab && chosenBar() && viewport.boxOf(chosenBar());
  const left = box && Math.max(box.x, viewport.labelWidth);
  cursor.hidden = !box || box.x + box.width <= left || box.y < AXIS_HEIGHT;
  if (cursor.hidden) return;
  cursor.title = stepTitle(chosenStep());
  Object.assign(cursor.style, {
    left: `${left}px`,
    top: `${box.y}px`,
    width: `${box.x + box.width - left}px`,
    height: `${box.height}px`,
  });
}

export function startChart() {
  watch(["scene", "view", "page", "laneFilter", "folds"], arrange);
  watch(["chosen", "details", "found", "grab", "comparison", "colouring"], repaint);
  watch(["view"], () => chosenBar() && viewport.reveal(chosenBar()));
  new ResizeObserver(arrange).observe(chart);
  chart.addEventListener("scroll", () => {
    viewport.measure();
    repaint();
  });
}
