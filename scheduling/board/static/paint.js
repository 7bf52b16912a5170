// Draws the chart, back to front. Only what is in sight is drawn.

import { colourName, colourOf } from "./colours.js";
import { paintFrame } from "./paint-frame.js";
import { paintGrab } from "./paint-grab.js";
import { isOverview, paintLoad } from "./paint-load.js";
import {
  COLOURS,
  DASHED,
  STRIPES,
  clear,
  context,
  fillBox,
  line,
  outline,
  paintOnce,
  polygon,
  write,
  writeWhole,
} from "./pen.js";
import { chosenStep, store } from "./store.js";
import { axisMarks } from "./time.js";
import { viewport } from "./viewport.js";

const MARK_SPACING = 84;
const FADED = 0.3;

export function paint() {
  const { width, height, labelWidth } = viewport;
  const [first, last] = [viewport.timeAt(labelWidth), viewport.timeAt(width)];
  const inSight = (spans = []) =>
    spans.filter((s) => (s.leaves ?? s.end) >= first && s.start <= last);
  const lanes = viewport.lanesInSight();
  const marks = store.scene.hasPlan
    ? axisMarks(first, last, MARK_SPACING / viewport.scale, withRoom)
    : [];

  clear(width, height);
  if (store.grab) {
    paintOnce(backdropInputs(), () => paintPlan(lanes, marks, inSight));
    paintGrab(store.grab);
  } else paintPlan(lanes, marks, inSight);
  paintFrame(lanes, marks);
}

/** Among hours, the end of each fold gets a mark. Among days, the last that begins in it does. */
function withRoom(times, areDays) {
  const { axis, labelWidth, width } = viewport;
  const isApart = (a, b) => Math.abs(viewport.x(a) - viewport.x(b)) > MARK_SPACING * 0.9;
  const folds = areDays ? [] : axis.folds;
  const ends = folds
    .map(({ end }) => end)
    .filter((t) => viewport.x(t) > labelWidth && viewport.x(t) < width);
  const isFree = (time) =>
    areDays || (!axis.isFolded(time) && ends.every((end) => isApart(end, time)));
  const all = [...times.filter(isFree), ...ends].sort((a, b) => a - b);
  const kept = [];
  for (const time of all.reverse()) if (isApart(time, kept[0] ?? Infinity)) kept.unshift(time);
  return kept;
}

/** All that the plan behind a held step depends on. Moving the step changes none of it. */
function backdropInputs() {
  const { grab, scene, view, chosen, found, comparison, colouring } = store;
  const { layout, labelWidth, scale, width, height, left, top } = viewport;
  const sight = [layout, labelWidth, scale, width, height, left, top, devicePixelRatio];
  return [grab, grab.carried, scene, view, chosen, found, comparison, colouring, ...sight];
}

function paintPlan(lanes, marks, inSight) {
  const { height, labelWidth, width } = viewport;
  const [emphasis, overview] = [emphasisNow(), isOverview()];
  // In the overview, only the steps that the planner is looking for or must see are drawn.
  const isDrawn = ({ step }) =>
    !overview ||
    store.scene.brokenSteps.has(step.id) ||
    (store.found ? store.found.has(step.id) : step.job === chosenStep()?.job);
  for (const lane of lanes) {
    if (!overview) paintGround(lane, inSight);
    paintLoad(lane, viewport.timeAt(labelWidth), viewport.timeAt(width), overview);
    const bottom = viewport.y(lane.top + lane.height) - 0.5;
    line(0, bottom, width, bottom, lane.endsCentre ? COLOURS.faded : COLOURS.line);
  }
  for (const { time } of marks) line(viewport.x(time), 0, viewport.x(time), height, "#0000000f");
  for (const lane of lanes) {
    for (const bar of inSight(lane.bars).filter(isDrawn)) paintBar(bar, emphasis);
  }
  paintEarlierPlaces();
  paintWaits(overview ? () => [] : inSight);
  for (const lane of lanes) if (lane.job) paintTargets(lane);
}

/** Which steps stand out, and which of them hold up the chosen job. */
function emphasisNow() {
  const job = chosenStep()?.job;
  const chain = store.grab ? [] : (store.details?.chain ?? []);
  const causes = new Set(chain.map((holdup) => holdup.id));
  const isLit = (step) => {
    if (store.found) return store.found.has(step.id);
    return job === undefined || step.job === job || causes.has(step.id);
  };
  return { isLit, isCause: (step) => step.job !== job && causes.has(step.id) };
}

function paintGround(lane, inSight) {
  const { top, height } = lane;
  const changeoverColour = store.found || chosenStep() ? COLOURS.faded : COLOURS.changeover;
  for (const extra of inSight(lane.overtime)) {
    const box = viewport.boxOf({ ...extra, top, height });
    fillBox(box, COLOURS.overtime);
    outline(box, COLOURS.quiet, 1, [1, 3]);
  }
  for (const closed of inSight(lane.closed)) {
    fillBox(viewport.boxOf({ ...closed, top, height }), STRIPES.closed);
  }
  for (const down of inSight(lane.downtime)) {
    const box = viewport.boxOf({ ...down, top, height });
    fillBox(box, STRIPES.down);
    write("down", box.x + 4, box.y + height / 2, COLOURS.bad, box.width - 6);
  }
  for (const changeover of inSight(lane.changeovers)) {
    const box = viewport.boxOf({ ...changeover, top: top + height / 2 - 3, height: 6 });
    if ((changeover.end - changeover.start) * viewport.scale > 1) fillBox(box, changeoverColour);
  }
}

function paintBar(bar, { isLit, isCause }) {
  const { step } = bar;
  const job = store.scene.jobByName.get(step.job);
  const box = viewport.boxOf(bar);
  const isBroken = store.scene.brokenSteps.has(step.id);
  const isFaded = store.grab?.moves(step) || !(isLit(step) || isBroken);
  context.globalAlpha = isFaded ? FADED : 1;
  if (bar.leaves) {
    const stay = viewport.boxOf({ ...bar, start: bar.end, end: bar.leaves });
    fillBox(stay, colourOf(job));
    fillBox(stay, STRIPES.overlay);
  }
  const pieces = piecesOf(bar).map((piece) => viewport.boxOf({ ...bar, ...piece }));
  const middle = box.y + box.height / 2;
  for (const [at, piece] of pieces.entries()) {
    if (at)
      line(pieces[at - 1].x + pieces[at - 1].width, middle, piece.x, middle, COLOURS.ink, 1.5);
    fillBox(piece, colourOf(job));
    if (piece.width > 5) outline(piece, "#00000059");
  }
  const widest = pieces.reduce((most, piece) => (piece.width > most.width ? piece : most));
  if (isFaded) context.globalAlpha = 2 * FADED;
  if (job.lateBy && step.end > job.due && box.width > 5) paintLateCorner(box);
  if (isCause(step)) outline(box, COLOURS.ink, 2, DASHED);
  if (isBroken) outline(box, COLOURS.bad, 3);
  if (box.width > 12 || isBroken || step.pinned) paintLabel(bar, widest, isBroken);
  context.globalAlpha = 1;
}

/** The stretches of a bar between its step's pauses. */
function piecesOf({ start, end, step }) {
  const pauses = (step.pauses ?? []).filter(([from, to]) => start < from && to < end);
  const starts = [start, ...pauses.map(([, to]) => to)];
  return starts.map((from, at) => ({ start: from, end: pauses[at]?.[0] ?? end }));
}

function paintLateCorner({ x, y, width, height }) {
  const [right, size] = [x + width, Math.min(9, width, height)];
  polygon(
    [
      [right - size, y],
      [right, y],
      [right, y + size],
    ],
    COLOURS.bad,
  );
}

function paintLabel({ step, label }, box, isBroken) {
  const middle = box.y + box.height / 2;
  let x = Math.max(box.x, viewport.labelWidth);
  const roomLeft = () => box.x + box.width - x - 4;
  if (isBroken) {
    fillBox({ ...box, width: Math.min(10, box.width) }, COLOURS.bad);
    write("!", box.x + Math.min(10, box.width) / 2 - 2, middle, "white");
    x += 9;
  }
  if (step.begun ? roomLeft() > 8 : step.pinned) {
    write(step.begun ? "✓" : "●", Math.min(x + 2, box.x + box.width - 6), middle);
    x += 12;
  }
  const meaning = colourName(store.scene.jobByName.get(step.job));
  const short = label === step.job && label.slice(viewport.layout.prefix);
  const names = [meaning && `${label} · ${meaning}`, label, short];
  if (roomLeft() > 6 && box.height > 10) writeWhole(names, x + 3, middle, roomLeft());
}

/** In a comparison, an outline shows where each changed step was. */
function paintEarlierPlaces() {
  const { lanes, barById } = viewport.layout;
  const laneByMachine = new Map(lanes.map((lane) => [lane.machine, lane]));
  const chosenJob = chosenStep()?.job;
  for (const { id, job, first } of store.comparison?.steps ?? []) {
    if (!first || (chosenJob ?? job) !== job) continue;
    const bar = barById.get(id);
    const lane = laneByMachine.get(first.machine) ?? bar?.lane;
    if (!lane) continue;
    const box = viewport.boxOf({ ...first, top: lane.top + 2, height: lane.height - 4 });
    outline(box, COLOURS.accent, 1.5, [2, 2]);
    if (!bar || chosenJob === undefined) continue;
    const now = viewport.boxOf(bar);
    line(box.x, box.y + box.height / 2, now.x, now.y + now.height / 2, COLOURS.accent, 1.5, [2, 2]);
  }
}

/** Lines join the chosen job's steps. Any wait that has reached its max lag is marked. */
function paintWaits(inSight) {
  const own = store.grab ? [] : (store.details?.waits ?? []);
  for (const wait of own) paintWait(wait, true);
  for (const wait of inSight(store.scene.tightWaits)) paintWait(wait, store.view === "job");
}

function paintWait(wait, isJoined) {
  const [from, to] = [wait.earlier, wait.later].map((id) => viewport.layout.barById.get(id));
  if (!from || !to) return;
  const middle = (bar) => viewport.y(bar.top + bar.height / 2);
  const [x, y] = [viewport.x(wait.end), middle(to)];
  const isPast = wait.limit === "past max";
  const isTight = isPast || (wait.limit === "max" && wait.maxLag !== 0);
  if (isJoined || isPast) {
    const colour = isTight ? COLOURS.bad : COLOURS.ink;
    line(
      viewport.x(wait.start),
      middle(from),
      x,
      y,
      colour,
      isPast ? 2.5 : 1.25,
      isPast ? DASHED : [],
    );
  }
  if (isTight && !isPast)
    polygon(
      [
        [x - 4, y],
        [x, y - 5],
        [x + 4, y],
        [x, y + 5],
      ],
      COLOURS.bad,
    );
}

function paintTargets({ job, top, height }) {
  const y = viewport.y(top);
  if (job.due !== null) {
    const x = viewport.x(job.due);
    polygon(
      [
        [x - 5, y + 1],
        [x + 5, y + 1],
        [x, y + 10],
      ],
      COLOURS.ink,
    );
    line(x, y + 1, x, y + height - 2, COLOURS.ink);
  }
  if (job.deadline !== null) write("✕", viewport.x(job.deadline) - 5, y + height / 2);
}
