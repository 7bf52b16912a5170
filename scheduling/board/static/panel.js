// The parts that the side panel's sections are made of.

import { goToJob } from "./chart.js";
import { colourOf } from "./colours.js";
import { button, byId, element, paragraph } from "./dom.js";
import { store } from "./store.js";

export const MOST_LISTED = 100;

export const heading = (text, className = "") => element("h2", { className }, text);

/** A line that leads to a place on the chart, and leaves the keyboard there. */
export function item(content, go) {
  const onclick = () => {
    go();
    byId("chart").focus();
  };
  return button(content, onclick, { className: "item" });
}

export function chip(jobName) {
  const made = element("i", { className: "chip" });
  made.style.background = colourOf(store.scene.jobByName.get(jobName));
  return made;
}

export const split = (left, right) =>
  element("span", { className: "split" }, element("span", {}, left), right);

export function jobItem(name, text, className) {
  return item(split([chip(name), name], element("span", { className }, text)), () => goToJob(name));
}

export const more = (count) =>
  count > 0 && paragraph(`and ${count.toLocaleString("en")} more`, "quiet");
