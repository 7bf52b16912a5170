// Sorts a scene's steps into lanes, and finds each bar's place in its lane.

import { number } from "./time.js";
import { LOAD_HEIGHT } from "./viewport.js";

const LOWEST_LANE = 28;
const HIGHEST_LANE = 80;
const LOWEST_TRACK = 16;
const MOST_TRACKS_GROWN_FOR = 10;
const PADDING = 3;

const barOf = (step, label) => ({ step, label, start: step.start, end: step.end, share: 1 });

/** The periods of this machine or resource. Those without a name are for every machine. */
const periodsOf = (periods, name, isMachine) =>
  periods.filter(({ machine }) => machine === name || (isMachine && machine === null));

/** The steps of a batch's run share its time, so that it counts once towards the load. */
function sharingRuns(bars) {
  for (const run of Map.groupBy(bars, (bar) => `${bar.start} ${bar.end}`).values()) {
    for (const bar of run) bar.share = 1 / run.length;
  }
  return bars;
}

function machineLanes(scene) {
  const steps = Map.groupBy(scene.steps, (step) => step.machine);
  const changeovers = Map.groupBy(scene.changeovers, (changeover) => changeover.machine);
  const machines = [...scene.machines, ...(steps.has(null) ? [{ name: null }] : [])];
  return machines.map(({ name, calendar, centre }) => ({
    label: name ?? "No machine",
    machine: name,
    name,
    centre,
    closed: scene.calendars[calendar],
    downtime: periodsOf(scene.downtime, name, name !== null),
    overtime: periodsOf(scene.overtime, name, name !== null),
    changeovers: changeovers.get(name),
    bars: sharingRuns(
      (steps.get(name) ?? []).map((step) => ({ ...barOf(step, step.job), leaves: step.leaves })),
    ),
  }));
}

function jobLanes(scene) {
  return scene.jobs.map((job) => ({
    label: job.name,
    closed: scene.calendars.length === 1 ? scene.calendars[0] : [], // where all keep the same hours
    job,
    bars: (scene.stepsByJob.get(job.name) ?? []).map((step) =>
      barOf(step, step.machine ?? step.name ?? String(step.step)),
    ),
  }));
}

function resourceLanes(scene) {
  const holds = Map.groupBy(scene.holds, (hold) => hold.resource);
  return scene.resources.map(({ name, calendar, capacity }) => ({
    label: `${name} (${number(capacity)})`,
    leastTracks: Math.min(Math.ceil(capacity), MOST_TRACKS_GROWN_FOR),
    closed: scene.calendars[calendar],
    name,
    downtime: periodsOf(scene.downtime, name, false),
    overtime: periodsOf(scene.overtime, name, false),
    bars: (holds.get(name) ?? []).map(({ id, amount, start, end }) => {
      const step = scene.stepById.get(id);
      return {
        step,
        start,
        end,
        share: amount / capacity,
        tracks: capacity > MOST_TRACKS_GROWN_FOR ? 1 : Math.ceil(amount),
        label: amount === 1 ? step.job : `${step.job} ×${number(amount)}`,
      };
    }),
  }));
}

const LANES = { machine: machineLanes, job: jobLanes, resource: resourceLanes };

/**
 * Bars that overlap share the lane's height, so that none hides another. Each takes one track, or
 * one for each unit of a resource. Gives the most tracks in use.
 */
function stack({ bars, leastTracks = 1 }) {
  bars.sort((a, b) => a.start - b.start || a.end - b.end);
  let ends = []; // of each track, in the present cluster of bars
  let most = leastTracks;
  for (const bar of bars) {
    const isFree = (end) => end <= bar.start;
    if (!ends.length || ends.every(isFree)) ends = Array(leastTracks).fill(-Infinity);
    bar.tracks ||= 1;
    bar.track = 0;
    while (!ends.slice(bar.track, bar.track + bar.tracks).every(isFree)) bar.track++;
    ends.splice(bar.track, bar.tracks, ...Array(bar.tracks).fill(bar.end));
    bar.cluster = ends;
    most = Math.max(most, ends.length);
  }
  return most;
}

function filtered(lanes, filter) {
  const words = filter
    .toLowerCase()
    .split(",")
    .map((word) => word.trim())
    .filter(Boolean);
  const has = (lane) => (word) =>
    `${lane.label}\n${lane.centre ?? ""}`.toLowerCase().includes(word);
  return lanes.filter((lane) => !words.length || words.some(has(lane)));
}

/** How many letters before their numbers all names share, as "WO-" in "WO-2647". */
function sharedPrefix(jobs) {
  const [prefix] = jobs[0].name.match(/^\D*/);
  return jobs.every(({ name }) => name.startsWith(prefix) && name !== prefix) ? prefix.length : 0;
}

/** The lanes of this view, which fill the `room` if they are few. Tops count from the first. */
export function layOut(scene, view, filter, room) {
  const lanes = filtered(LANES[view](scene), filter);
  const below = PADDING + (view === "job" ? 0 : LOAD_HEIGHT);
  const usual = Math.max(LOWEST_LANE, Math.min(HIGHEST_LANE, Math.floor(room / lanes.length)));
  const barById = new Map();
  let top = 0;
  for (const lane of lanes) {
    const tracks = Math.min(stack(lane), MOST_TRACKS_GROWN_FOR);
    Object.assign(lane, { top, height: Math.max(usual, tracks * LOWEST_TRACK + below) });
    for (const bar of lane.bars) {
      const each = (lane.height - PADDING - below) / bar.cluster.length;
      Object.assign(bar, {
        lane,
        height: bar.tracks * each,
        top: top + PADDING + bar.track * each,
      });
      if (!barById.has(bar.step.id)) barById.set(bar.step.id, bar);
    }
    top += lane.height;
  }
  for (const [at, lane] of lanes.entries()) {
    const [above, next] = [lanes[at - 1], lanes[at + 1]];
    lane.endsCentre = Boolean(lane.centre) && lane.centre !== next?.centre;
    lane.headsCentre = Boolean(lane.centre) && lane.centre !== above?.centre && !lane.endsCentre;
  }
  const lengths = Float64Array.from(scene.steps, (step) => step.end - step.start).sort();
  const usualLength = lengths[lengths.length >> 1] || 1;
  return { lanes, barById, height: top, usualLength, prefix: sharedPrefix(scene.jobs) };
}
