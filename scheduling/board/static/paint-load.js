// Draws each lane's load by day: as a strip under its bars or, where those are too thin, in their place.

import { within } from "./folds.js";
import { COLOURS, STRIPES, fillBox, widthOf, write } from "./pen.js";
import { store } from "./store.js";
import { daysOrLonger } from "./time.js";
import { LOAD_HEIGHT, viewport } from "./viewport.js";

const NARROWEST_COLUMN = 9;
const THINNEST_BAR = 7;
const FEWEST_FOR_OVERVIEW = 600;

const total = (spans) => spans.reduce((sum, { start, end }) => sum + end - start, 0);
const openTime = (lane, start, end) => end - start - total(within(lane.closed, start, end));

/** Whether the bars are so many and so thin that they would say nothing. */
export function isOverview() {
  const { steps } = store.scene;
  const isThin = viewport.layout.usualLength * viewport.scale < THINNEST_BAR;
  return store.view !== "job" && steps.length > FEWEST_FOR_OVERVIEW && isThin;
}

/** For each day, by its number, the open time that the lane works, and that for late orders. */
function workByDay(lane, { step, offset }) {
  if (lane.work?.step === step) return lane.work.days;
  const days = new Map();
  for (const bar of lane.bars) {
    const job = store.scene.jobByName.get(bar.step.job);
    const [first, last] = [bar.start, bar.end].map((time) => Math.floor((time - offset) / step));
    for (let day = first; day <= last; day++) {
      const opens = offset + day * step;
      const open = openTime(lane, Math.max(opens, bar.start), Math.min(opens + step, bar.end));
      const [all, late] = days.get(day) ?? [0, 0];
      const share = open * bar.share;
      days.set(day, [all + share, late + (job.lateBy ? share : 0)]);
    }
  }
  lane.work = { step, days };
  return days;
}

export function paintLoad(lane, first, last, inFull) {
  if (lane.job || !lane.closed) return;
  const grid = daysOrLonger(NARROWEST_COLUMN / viewport.scale);
  const days = workByDay(lane, grid);
  const { step, offset } = grid;
  for (let day = Math.floor((first - offset) / step); offset + day * step < last; day++) {
    const [start, end] = [Math.max(0, offset + day * step), offset + (day + 1) * step];
    const open = days.has(day) ? openTime(lane, start, end) : 0;
    if (!(open > 0)) continue;
    const [load, late] = days.get(day).map((work) => Math.min(1, work / open));
    const box = viewport.boxOf({ start, end, top: lane.top + 3, height: lane.height - 5 });
    (inFull ? paintColumn : paintStrip)({ ...box, x: box.x + 1, width: box.width - 2 }, load, late);
  }
}

function paintColumn({ x, y, width, height }, load, late) {
  const part = (share) => ({ x, width, y: y + height * (1 - share), height: height * share });
  fillBox(part(load), COLOURS.load);
  fillBox(part(late), STRIPES.late);
  const text = `${Math.round(100 * load)}%`;
  if (widthOf(text) + 4 < width) write(text, x + 2, y + height / 2);
}

function paintStrip({ x, y, width, height }, load) {
  const strip = { x, y: y + height - LOAD_HEIGHT + 2, height: LOAD_HEIGHT - 2 };
  fillBox({ ...strip, width }, COLOURS.line);
  fillBox({ ...strip, width: width * load }, load > 0.9 ? COLOURS.ink : COLOURS.strip);
}
