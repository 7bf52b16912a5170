// A step that has been picked up, by pointer or by key. The server says where it may go.

import { moveOptions } from "./actions.js";
import { change, get, post } from "./server.js";
import { store, update } from "./store.js";
import { roundTimes } from "./time.js";
import { viewport } from "./viewport.js";

const MAGNET_PX = 7;
const DRAG_GRID_PX = 3;
const KEY_GRID_PX = 6;
const TRIAL_DELAY_MS = 120;
const HAIR = 1e-7; // times are floats here, and exact on the server

export class Grab {
  windows = []; // one for each way to do the step, the present one first
  window = null; // that of the way now chosen
  carried = []; // the ids of the steps that move along
  trial = null; // the checker's word on the present spot, once it has come
  #state = "held"; // then perhaps "dropped", and at last "released"
  #machine;
  #ready;
  #timer;

  constructor({ step, lane }, wholeJob) {
    this.step = step;
    this.lane = lane;
    this.wholeJob = wholeJob;
    this.start = step.start;
    this.#ready = this.#fetchWindows();
    update({ grab: this });
  }

  /** The server puts off a start that would fall in closed time. */
  get landing() {
    return this.trial?.start ?? this.start;
  }

  get end() {
    if (this.trial) return this.trial.end;
    return this.start + (this.window?.duration ?? this.step.end - this.step.start);
  }

  moves(step) {
    return step.id === this.step.id || this.carried.includes(step.id);
  }

  /** The window that this lane offers, if it can take the step. */
  windowIn(lane) {
    if (!("machine" in lane)) return lane === this.lane ? this.window : undefined;
    return [this.window, ...this.windows].find((its) => its?.machine === lane.machine);
  }

  /** The limit that the present start is beyond, and by how much. */
  overrun() {
    const { earliest, latest } = this.window ?? {};
    const start = this.landing;
    if (start > latest?.time + HAIR) return { ...latest, by: start - latest.time, side: "late" };
    if (start < earliest?.time - HAIR) {
      return { ...earliest, by: earliest.time - start, side: "early" };
    }
    return null;
  }

  /** Follow the pointer. The start keeps to round times, and is drawn to a stop that is near. */
  dragTo(time, lane, hasMagnets) {
    this.#machine = lane?.machine;
    const window = (lane && this.windowIn(lane)) ?? this.window;
    const away = (stop) => Math.abs(viewport.x(stop) - viewport.x(time));
    const near = hasMagnets ? this.#stops(window).filter((stop) => away(stop) <= MAGNET_PX) : [];
    const { step, offset } = this.#grid(DRAG_GRID_PX);
    const round = offset + Math.round((time - offset) / step) * step;
    this.#go(near.sort((a, b) => away(a) - away(b))[0] ?? round, window);
  }

  /** One round step earlier (-1) or later (1), but past no stop; or straight `toStop`. */
  async nudge(direction, toStop) {
    if (this.#state !== "held") return;
    await this.#ready;
    const { step, offset } = this.#grid(KEY_GRID_PX);
    if (direction > 0) this.start = this.landing;
    const count = Math.floor((direction * (this.start - offset)) / step + HAIR) + 1;
    const times = [
      ...this.#stops(this.window),
      ...(toStop ? [] : [offset + direction * count * step]),
    ];
    const ahead = times.filter((time) => direction * (time - this.start) > HAIR);
    this.#go(ahead.sort((a, b) => direction * (a - b))[0] ?? this.start, this.window);
  }

  /** The way before (-1) or after (1) the present one. */
  async switchWay(direction) {
    if (this.#state !== "held") return;
    await this.#ready;
    const way = this.window.way + direction;
    this.#go(this.start, this.windows.find((window) => window.way === way) ?? this.window);
  }

  /** The checker's word shows first: a large plan takes longer to fetch than to check. */
  async drop() {
    if (this.#state !== "held") return;
    this.#state = "dropped";
    const makeMove = async () => {
      await this.#ready;
      clearTimeout(this.#timer);
      const isShifted = Math.abs(this.start - this.step.start) > HAIR;
      if (!isShifted && this.window === this.windows[0]) return null;
      if (!this.trial) await this.#try();
      return post("edit", this.#move());
    };
    await change(makeMove).finally(() => this.#release());
  }

  /** Put it back, unless it has been dropped already. */
  cancel() {
    if (this.#state === "held") this.#release();
  }

  #release() {
    this.#state = "released";
    clearTimeout(this.#timer);
    if (store.grab === this) update({ grab: null });
  }

  async #fetchWindows() {
    const { job, step } = this.step;
    try {
      Object.assign(this, await get("windows", { job, step, whole_job: this.wholeJob }));
    } catch (refusal) {
      this.cancel();
      throw refusal;
    }
    // The pointer may be over another lane by now.
    const wanted = this.windows.find((window) => window.machine === this.#machine);
    this.#go(this.start, wanted ?? this.windows[0]);
  }

  #stops(window) {
    if (!window) return [];
    return [window.earliest.time, ...(window.latest ? [window.latest.time] : []), ...window.stops];
  }

  #grid(pixels) {
    return roundTimes(Math.max(store.scene.tick, pixels / viewport.scale));
  }

  #move() {
    const { job, step } = this.step;
    return {
      kind: "move",
      job,
      step,
      start: this.start,
      way: this.window.way,
      whole_job: this.wholeJob,
      ...moveOptions(),
    };
  }

  #go(time, window) {
    const { tick, now } = store.scene;
    const start = Math.max(now ?? 0, Math.round(time / tick) * tick);
    if (this.#state === "released" || (start === this.start && window === this.window)) return;
    Object.assign(this, { start, window, trial: null });
    clearTimeout(this.#timer);
    if (window) this.#timer = setTimeout(() => this.#try(), TRIAL_DELAY_MS);
    if (store.grab === this) update({ grab: this });
  }

  async #try() {
    const { start, window } = this;
    // A move that is refused says why when it is made.
    const trial = await post("trial", this.#move()).catch(() => null);
    if (store.grab !== this || start !== this.start || window !== this.window) return;
    this.trial = trial;
    update({ grab: this });
  }
}
