// Draws what stays put while the chart scrolls: the axis, with its flags, and the lanes' names.

import { COLOURS, DASHED, fillBox, line, setFont, widthOf, write } from "./pen.js";
import { chosenStep, store } from "./store.js";
import { isDated } from "./time.js";
import { AXIS_HEIGHT, viewport } from "./viewport.js";

const LABEL_PADDING = 10;

/** Wide enough for the lanes' names, within reason. */
export function labelWidthFor(lanes) {
  const widest = lanes.reduce((most, lane) => Math.max(most, widthOf(labelOf(lane))), 0);
  return Math.round(Math.max(80, Math.min(200, widest + 3 * LABEL_PADDING)));
}

const labelOf = (lane) => (lane.job?.lateBy ? `${lane.label} · late` : lane.label);

export function paintFrame(lanes, marks) {
  const { width, height, labelWidth } = viewport;
  const job = store.scene.jobByName.get(chosenStep()?.job);
  fillBox({ x: 0, y: 0, width, height: AXIS_HEIGHT }, COLOURS.wash);
  for (const mark of marks) paintMark(mark);
  paintFlag(store.scene.now, "now", COLOURS.accent);
  paintFlag(job?.due, "▼ due", COLOURS.ink);
  paintFlag(job?.deadline, "✕ deadline", COLOURS.bad);

  fillBox({ x: 0, y: 0, width: labelWidth, height }, COLOURS.wash);
  for (const lane of lanes) paintName(lane);
  fillBox({ x: 0, y: 0, width: labelWidth, height: AXIS_HEIGHT }, COLOURS.wash);
  if (!isDated()) write(store.scene.unit, LABEL_PADDING, AXIS_HEIGHT - 10, COLOURS.quiet);
  line(labelWidth - 0.5, 0, labelWidth - 0.5, height, COLOURS.line);
  line(0, AXIS_HEIGHT - 0.5, width, AXIS_HEIGHT - 0.5, COLOURS.line);
}

function paintMark({ time, label, heading }) {
  const x = viewport.x(time);
  line(x, heading ? 4 : 22, x, AXIS_HEIGHT, "#aab3c0");
  write(label, x + 4, AXIS_HEIGHT - 10, COLOURS.quiet);
  if (heading) write(heading, x + 4, 11);
}

function paintFlag(time, label, colour) {
  if (typeof time !== "number") return;
  const x = viewport.x(time);
  line(x, AXIS_HEIGHT, x, viewport.height, colour, 1.5, DASHED);
  fillBox({ x: x - 1, y: AXIS_HEIGHT - 18, width: widthOf(label) + 10, height: 18 }, colour);
  write(label, x + 4, AXIS_HEIGHT - 9, "white");
}

function paintName(lane) {
  const canTake = store.grab?.windowIn(lane);
  const colour = canTake ? COLOURS.good : lane.job?.lateBy ? COLOURS.bad : COLOURS.ink;
  const [middle, bottom] = [lane.height / 2, lane.height - 0.5].map((y) =>
    viewport.y(lane.top + y),
  );
  setFont(canTake ? "bold" : "normal");
  const room = viewport.labelWidth - LABEL_PADDING - 2;
  const namesCentre = lane.headsCentre && !lane.label.startsWith(lane.centre);
  write(labelOf(lane), LABEL_PADDING, middle + (namesCentre ? 6 : 0), colour, room);
  setFont();
  if (namesCentre) write(lane.centre, LABEL_PADDING, middle - 7, COLOURS.quiet, room);
  if (lane.endsCentre || !lane.centre) {
    line(0, bottom, viewport.labelWidth, bottom, lane.centre ? COLOURS.faded : COLOURS.line);
  }
}
