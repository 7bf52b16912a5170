// What the bars' colours mean, and the key to them.

import { byId, element, fill } from "./dom.js";
import { store, watch } from "./store.js";
import { number } from "./time.js";

const DISTINCT = [
  ...["#8fc1e8", "#f5b971", "#9fd6a5", "#e8a0bf", "#c9b3ec", "#f3e27c"],
  ...["#7fd4cf", "#d9b38c", "#c5dd7a", "#f29c8f", "#a9b4f0"],
];
const RISING = ["#e3edf7", "#b5d3ee", "#f3e27c", "#f5b971", "#f29c8f"];
const OTHER = "#d5dae1";
const DAY_MS = 864e5;

/** @typedef {import("./types.js").Job} Job */

/** Each gives the key's colours by name, the name for a job, and whether its bars say that name. */
const SCHEMES = {
  lateness({ unitMs, end }) {
    const [long, words] = unitMs ? [DAY_MS / unitMs, "over a day late"] : [end / 10, "very late"];
    return {
      key: { "no due date": OTHER, "on time": "#b9dfc0", late: "#f5c98b", [words]: "#f29c8f" },
      nameOf: ({ due, lateBy }) =>
        due === null ? "no due date" : lateBy > long ? words : lateBy ? "late" : "on time",
    };
  },
  family({ jobs }) {
    const families = [...Map.groupBy(jobs, (/** @type {Job} */ job) => job.family)]
      .filter(([name]) => name)
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, DISTINCT.length)
      .map(([name]) => name)
      .sort();
    const key = Object.fromEntries(families.map((name, at) => [name, DISTINCT[at]]));
    return { key, nameOf: (job) => job.family, isSaid: true };
  },
  priority({ jobs }) {
    const weights = [...new Set(jobs.map((job) => job.weight))].sort((a, b) => a - b);
    const nameOf = ({ weight }) => `priority ${number(weight)}`;
    const shade = (at) => RISING[Math.round((at * 4) / Math.max(1, weights.length - 1))];
    const key = Object.fromEntries(weights.map((weight, at) => [nameOf({ weight }), shade(at)]));
    return { key, nameOf, isSaid: true };
  },
};

let scheme = null;

/** @param {Job} job */
export function colourOf(job) {
  if (!scheme) return job.colour;
  const name = scheme.nameOf(job);
  return Object.hasOwn(scheme.key, name) ? scheme.key[name] : OTHER;
}

/** What the colour stands for, for those who can't tell the colours apart. */
export const colourName = (job) => (scheme?.isSaid ? scheme.nameOf(job) : "");

function showKey({ scene, colouring }) {
  scheme = (scene && SCHEMES[colouring]?.(scene)) ?? null;
  const entries = Object.entries(scheme?.key ?? {}).slice(0, DISTINCT.length);
  const items = entries.map(([name, colour]) => {
    const chip = element("i", { className: "chip" });
    chip.style.background = colour;
    return element("li", {}, chip, name);
  });
  fill(byId("key"), items);
  byId("key").hidden = !items.length;
}

export function startColours() {
  watch(["scene", "colouring"], () => showKey(store));
}
