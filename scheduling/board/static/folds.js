// The time axis, on which the time when the whole shop is closed can be folded away.

const FOLDED_SHARE = 0.04; // of the usual closed period, which is what a fold keeps

/** The index of the first item for which the test holds, as it does for all after it. */
export function firstWhere(items, holds) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The parts of these spans, which are in order, that lie between `start` and `end`. */
export function within(spans, start, end) {
  const parts = [];
  for (let at = firstWhere(spans, (span) => span.end > start); spans[at]?.start < end; at++) {
    parts.push({ start: Math.max(start, spans[at].start), end: Math.min(end, spans[at].end) });
  }
  return parts;
}

/**
 * When all machines with shifts are closed, and no step is to start or end.
 * @param {import("./types.js").Scene} scene
 */
export function idlePeriods(scene) {
  const numbers = new Set(scene.machines.filter((m) => m.hasShifts).map((m) => m.calendar));
  if (!numbers.size) return [];
  const closed = [...numbers]
    .map((number) => scene.calendars[number])
    .reduce((common, own) => common.flatMap(({ start, end }) => within(own, start, end)));
  const events = Float64Array.from(
    scene.steps.flatMap((step) => (step.begun ? [] : [step.start, step.end])),
  ).sort();
  return closed.flatMap(({ start, end }) => {
    const inside = events.slice(
      firstWhere(events, (time) => time > start),
      firstWhere(events, (time) => time >= end),
    );
    const edges = [start, ...inside, end];
    const gaps = edges.slice(1).map((time, at) => ({ start: edges[at], end: time }));
    return gaps.filter((gap) => gap.end - gap.start > (end - start) / 3);
  });
}

/** A position counts as time does, except that each fold is short. */
export class Axis {
  /** @param {import("./types.js").Span[]} periods */
  constructor(periods = []) {
    const lengths = periods.map(({ start, end }) => end - start).sort((a, b) => a - b);
    const kept = FOLDED_SHARE * lengths[lengths.length >> 1];
    let saved = 0;
    this.folds = periods.map(({ start, end }) => {
      const fold = { start, end, from: start - saved, to: 0 };
      fold.to = fold.from + Math.min(kept, end - start);
      saved = end - fold.to;
      return fold;
    });
  }

  position(time) {
    return this.#mapped(time, "start", "end", "from", "to");
  }

  time(position) {
    return this.#mapped(position, "from", "to", "start", "end");
  }

  isFolded(time) {
    return this.folds[firstWhere(this.folds, (fold) => fold.end > time)]?.start < time;
  }

  #mapped(value, low, high, newLow, newHigh) {
    const fold = this.folds[firstWhere(this.folds, (its) => its[low] > value) - 1];
    if (!fold) return value;
    if (value >= fold[high]) return fold[newHigh] + value - fold[high];
    const share = (value - fold[low]) / (fold[high] - fold[low]);
    return fold[newLow] + share * (fold[newHigh] - fold[newLow]);
  }
}
