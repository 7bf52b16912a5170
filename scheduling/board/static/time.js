// Times as people read them. The shop's dates are handled as UTC, which has no summer time.

import { store } from "./store.js";

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const A_MONDAY = 4 * DAY;
const ROUND_LENGTHS = [
  ...[1, 5, 15].map((n) => n * SECOND),
  ...[1, 5, 15, 30].map((n) => n * MINUTE),
  ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((n) => n * DAY),
];

const formatOf = (options) => new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
const DAY_FORMAT = formatOf({ weekday: "short", day: "numeric", month: "short" });
const NUMBER_FORMAT = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });

export const isDated = () => store.scene.originMs !== null;
export const number = (value) => NUMBER_FORMAT.format(value);

/** How far the shop's clocks are then ahead of those of time zero. */
const ahead = (time) => store.scene.clockChanges.findLast(([at]) => at <= time)?.[1] ?? 0;

function dateOf(time) {
  const { originMs, unitMs } = store.scene;
  return new Date(Math.round((originMs + (time + ahead(time)) * unitMs) / SECOND) * SECOND);
}

/** Whether it lies in the second pass of the hour that comes twice. */
function isRepeated(time) {
  const changes = store.scene.clockChanges;
  const last = changes.findLastIndex(([at]) => at <= time);
  return last > 0 && time - changes[last][0] < changes[last - 1][1] - changes[last][1];
}

const hasDate = (time) => isDated() && dateOf(time).getUTCFullYear() < 10_000;
const iso = (time) => dateOf(time).toISOString().slice(0, 19).replace(/:00$/, "");
/** To the minute, unless the shop counts in seconds. */
function clock(time) {
  if (store.scene.unitMs < MINUTE) return iso(time).slice(11);
  return new Date(dateOf(time).getTime() + MINUTE / 2).toISOString().slice(11, 16);
}

const day = (time) => DAY_FORMAT.format(dateOf(time)).replace(",", "");

export function moment(time) {
  return hasDate(time)
    ? `${day(time)} ${clock(time)}`
    : `${number(time)} ${store.scene.unit}`.trim();
}

const isMidnight = (time) => hasDate(time) && dateOf(time).getTime() % DAY === 0;
const justBefore = (time) => time - HOUR / store.scene.unitMs;

/** A due date at midnight is the day that it closes. */
export const dueMoment = (time) => (isMidnight(time) ? day(justBefore(time)) : moment(time));

/** A due date as a form holds it: its day and, unless that is its end, its time. */
export function dueFields(time) {
  if (time !== null && isMidnight(time)) return [iso(justBefore(time)).slice(0, 10), ""];
  return [...fieldValue(time).split("T"), ""];
}

export function period(start, end) {
  if (!hasDate(start) || !hasDate(end)) return `${number(start)} – ${moment(end)}`;
  return `${moment(start)} – ${day(start) === day(end) ? clock(end) : moment(end)}`;
}

/** A length of time: in days, hours and minutes if the shop has dates, else in its own unit. */
export function length(time) {
  const { unit, unitMs } = store.scene;
  const minutes = Math.round((time * unitMs) / MINUTE);
  if (!isDated() || minutes < 60) return `${number(time)} ${unit}`.trim();
  const parts = {
    d: Math.floor(minutes / 1440),
    h: Math.floor(minutes / 60) % 24,
    min: minutes % 60,
  };
  if (parts.d >= 2) parts.min = 0;
  const used = Object.entries(parts).filter(([, count]) => count);
  return used.map(([name, count]) => `${number(count)} ${name}`).join(" ");
}

export const figureText = (value, isTime) => (isTime ? length(value) : number(value));

/** A time as a form's field holds it, and as the server reads it. */
export function fieldValue(time) {
  if (time === null) return "";
  return hasDate(time) && !isRepeated(time) ? iso(time) : String(time);
}

/** This computer's clock, to the minute, as a time of the shop. */
export function clockTime() {
  const { originMs, unitMs, utcOffsetMs } = store.scene;
  const local = Date.now() + (utcOffsetMs ?? -new Date().getTimezoneOffset() * MINUTE);
  return (Math.floor(local / MINUTE) * MINUTE - originMs) / unitMs;
}

/** Round times that lie at least this far apart: each is `offset` plus a multiple of `step`. */
export function roundTimes(least) {
  const { originMs, unitMs } = store.scene;
  const ms = isDated() && ROUND_LENGTHS.find((round) => round >= least * unitMs);
  if (ms) return { step: ms / unitMs, offset: ((A_MONDAY - originMs) % ms) / unitMs };
  const power = 10 ** Math.floor(Math.log10(least));
  return { step: power * [1, 2, 5, 10].find((factor) => factor * power >= least), offset: 0 };
}

/** Days, or round times of at least this length. A shop without dates has about ten. */
export function daysOrLonger(least) {
  const { unitMs, end } = store.scene;
  return roundTimes(Math.max(least, isDated() ? (0.999 * DAY) / unitMs : end / 20 || 1));
}

/**
 * The axis's marks from `first` to `last`, of which `thinned` picks those that have room. Where
 * marks are hours, a new day has a `heading`.
 */
export function axisMarks(first, last, least, thinned) {
  const { step, offset } = roundTimes(Math.max(least, store.scene.tick / 1000));
  const stepMs = step * store.scene.unitMs;
  const times = [];
  // Marks of more than an hour are round on the wall's clock, wherever that has been moved to.
  const shift = stepMs > HOUR ? ahead : () => 0;
  for (let count = Math.ceil((first + shift(first) - offset) / step); ; count++) {
    const onTheWall = offset + count * step;
    const time = onTheWall - shift(onTheWall - shift(onTheWall));
    if (!(time <= last)) break;
    times.push(time);
  }
  return thinned(times, isDated() && stepMs >= DAY).map((time, at, shown) => {
    if (!hasDate(time)) return { time, label: number(time) };
    if (stepMs >= DAY) return { time, label: day(time) };
    const isNewDay = at === 0 || day(shown[at - 1]) !== day(time);
    return {
      time,
      label: stepMs < MINUTE ? iso(time).slice(11) : clock(time),
      heading: isNewDay && day(time),
    };
  });
}
