// Which part of the lanes is in sight, and where a time or a bar lies on the screen.

import { byId } from "./dom.js";
import { Axis } from "./folds.js";

export const AXIS_HEIGHT = 38;
export const LOAD_HEIGHT = 5;
const MARGIN = 14;
const ROOM_AFTER_END = 1.5; // to drag a step beyond the plan's end
const WIDEST = 8e6; // pixels; browsers give up on much more
const NARROWEST_BAR = 3;

const chart = byId("chart");
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

export const viewport = {
  layout: { lanes: [], barById: new Map(), height: 0, usualLength: 1, prefix: 0 },
  axis: new Axis(),
  labelWidth: 150,
  end: 1, // as a position on the axis
  scale: 1, // pixels to a unit of time
  isFitted: true,
  // The chart's size and scroll, which are slow to ask for once for each bar.
  width: 0,
  height: 0,
  left: 0,
  top: 0,

  measure() {
    const { clientWidth: width, clientHeight: height, scrollLeft: left, scrollTop: top } = chart;
    Object.assign(this, { width, height, left, top });
  },

  x(time) {
    return this.labelWidth + MARGIN + this.axis.position(time) * this.scale - this.left;
  },

  y(top) {
    return AXIS_HEIGHT + top - this.top;
  },

  timeAt(x) {
    return this.axis.time((x + this.left - this.labelWidth - MARGIN) / this.scale);
  },

  boxOf({ start, end, top, height }) {
    const x = this.x(start);
    const width = Math.max(NARROWEST_BAR, this.x(end) - x);
    return { x, y: this.y(top), width, height };
  },

  lanesInSight() {
    const bottom = this.top + this.height;
    return this.layout.lanes.filter(
      (lane) => lane.top + lane.height > this.top && lane.top < bottom,
    );
  },

  laneAt(y) {
    return this.layout.lanes.find(
      (lane) => y >= this.y(lane.top) && y < this.y(lane.top + lane.height),
    );
  },

  barAt(x, y, isDrawn = (bar) => Boolean(bar)) {
    if (x < this.labelWidth || y < AXIS_HEIGHT) return undefined;
    return this.laneAt(y)?.bars.findLast((bar) => {
      const box = this.boxOf(bar);
      return (
        isDrawn(bar) &&
        x >= box.x &&
        x <= box.x + box.width &&
        y >= box.y &&
        y <= box.y + box.height
      );
    });
  },

  get fittingScale() {
    return Math.max(1, this.width - this.labelWidth - 3 * MARGIN) / this.end;
  },

  /** Zoom to this scale. The time at `x` stays where it is. */
  setScale(scale, x = (this.labelWidth + this.width) / 2) {
    const time = this.timeAt(x);
    this.scale = clamp(scale, this.fittingScale / ROOM_AFTER_END, WIDEST / this.end);
    this.isFitted = false;
    Object.assign(byId("extent").style, {
      width: `${this.labelWidth + this.end * ROOM_AFTER_END * this.scale}px`,
      height: `${AXIS_HEIGHT + this.layout.height}px`,
    });
    this.scrollBy(this.x(time) - x, 0);
  },

  fit() {
    this.setScale(this.fittingScale);
    this.scrollBy(-this.left, 0);
    this.isFitted = true;
  },

  scrollBy(right, down) {
    chart.scrollTo(this.left + right, this.top + down);
    this.measure();
  },

  /** Scroll, if need be, so that the bar or at least its start is in sight. */
  reveal(bar) {
    const { x, y, width, height } = this.boxOf(bar);
    const isHidden = x < this.labelWidth || x + Math.min(width, 40) > this.width;
    const right = isHidden ? x - this.labelWidth - (this.width - this.labelWidth) / 3 : 0;
    const down = Math.min(y - AXIS_HEIGHT - 4, Math.max(0, y + height + 4 - this.height));
    this.scrollBy(right, down);
  },
};
