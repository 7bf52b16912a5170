// Draws the step in the planner's hand, and the windows in which the server says it may lie.

import { colourOf } from "./colours.js";
import { COLOURS, DASHED, fillBox, line, outline, writeWhole } from "./pen.js";
import { store } from "./store.js";
import { viewport } from "./viewport.js";

/** A bracketed band in each lane that can take the step. The whole bar must lie within it. */
function paintWindows(grab) {
  for (const lane of viewport.lanesInSight()) {
    const allowed = grab.windowIn(lane);
    if (!allowed || allowed.latest?.time < allowed.earliest.time) continue;
    const last = allowed.lastEnd ?? viewport.timeAt(viewport.width);
    const band = viewport.boxOf({ ...lane, start: allowed.earliest.time, end: last });
    fillBox(band, COLOURS.window);
    outline(band, COLOURS.good);
    paintBracket(band.x, band, 6, COLOURS.good);
    if (allowed.latest) paintBracket(band.x + band.width, band, -6, COLOURS.bad);
  }
}

function paintBracket(x, { y, height }, serif, colour) {
  line(x, y, x, y + height, colour, 3);
  for (const end of [y + 1, y + height - 1]) line(x, end, x + serif, end, colour, 2);
}

/** The bar as it would lie if it were let go now. */
export function heldBar(grab) {
  const { lanes } = viewport.layout;
  const lane = lanes.find((its) => grab.window && its.machine === grab.window.machine) ?? grab.lane;
  return { start: grab.landing, end: grab.end, top: lane.top + 4, height: lane.height - 8 };
}

export function paintGrab(grab) {
  paintWindows(grab);
  const colour = colourOf(store.scene.jobByName.get(grab.step.job));
  const shift = grab.landing - grab.step.start;
  for (const id of grab.carried) {
    const bar = viewport.layout.barById.get(id);
    if (!bar) continue;
    const box = viewport.boxOf({ ...bar, start: bar.start + shift, end: bar.end + shift });
    fillBox(box, colour);
    outline(box, COLOURS.ink);
  }
  const box = viewport.boxOf(heldBar(grab));
  const isBad = grab.overrun() || grab.trial?.broken.count;
  fillBox(box, colour);
  outline(box, isBad ? COLOURS.bad : COLOURS.ink, 3, isBad ? DASHED : []);
  writeWhole([grab.step.job], box.x + 5, box.y + box.height / 2, box.width - 8);
}
