// The mapping, as the data of its file. Each choice changes a copy, and the server reads by that.

import { byId } from "./dom.js";
import { change, get, post, Refusal } from "./server.js";
import { store, update } from "./store.js";

const earlier = []; // the mappings that "Take back" returns to
const settled = new Set(); // the headings whose meaning the planner has chosen
let isBusy = false;

export const tableOf = (tab) => store.reading.mapping.table?.[tab.table];

export const hasQueries = () => store.reading.mapping.table?.some((table) => table.query);

/** A mapping may give one item in place of a list of one. */
export const listOf = (items) => (items === undefined ? [] : [items].flat());

/** The entries of a meaning, each as an object. A bare text is a heading. */
export function entriesOf(table, meaning) {
  const entries = listOf(table.columns?.[meaning]);
  return entries.map((entry) => (typeof entry === "string" ? { heading: entry } : entry));
}

/** The doubt, with the heading and the meaning of the column that it points at. */
function withColumn(doubt) {
  const columns = store.reading.tabs.find((tab) => tab.place === doubt.sheet)?.columns ?? [];
  const column = columns.find((its) => its.column === doubt.column);
  return { ...doubt, heading: column?.heading, meaning: column?.uses[0]?.meaning };
}

export const settle = ({ heading }) => settled.add(heading);

/** A doubt about a column is settled once its meaning is chosen, or given to another column. */
export function stillStands({ heading, meaning }) {
  const columns = store.reading.tabs.flatMap((tab) => tab.columns);
  const isAsBefore = (column) => column.heading === heading && column.uses[0]?.meaning === meaning;
  return heading === undefined || (!settled.has(heading) && columns.some(isAsBefore));
}

/** Set a key, or remove it if the value says nothing. */
export function setKey(object, key, value) {
  const isEmpty = typeof value === "object" ? !Object.keys(value).length : value === "";
  if (value === undefined || isEmpty) delete object[key];
  else
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

/** Set a key of an inner table, such as one heading of `keep`. */
export function setInner(object, name, key, value) {
  const inner = { ...object[name] };
  setKey(inner, key, value);
  setKey(object, name, inner);
}

/** Fetch how the input was read, unless the board changes again meanwhile. */
export async function loadReading() {
  const { board } = store;
  if (store.reading?.version === board.version) return;
  const reading = await get("reading");
  if (store.board === board) update({ reading: { ...reading, version: board.version } });
}

/** Until the answer is shown, the lists would act on stale data, and so they are disabled. */
export async function whileBusy(work) {
  if (isBusy) throw new Refusal(["Your last choice is still being read. Try again in a moment."]);
  const focused = document.activeElement?.getAttribute("name");
  setBusy(true);
  try {
    return await work();
  } finally {
    setBusy(false);
    if (focused && !byId("dialog").open) document.getElementsByName(focused)[0]?.focus();
  }
}

/** Make a request that has the input read again, and show the new reading. */
export function reread(ask) {
  return whileBusy(async () => {
    try {
      await change(ask);
    } catch (error) {
      update({ reading: store.reading }); // A list must not go on showing a refused choice.
      throw error;
    }
    await loadReading();
  });
}

function setBusy(busy) {
  isBusy = byId("tables").disabled = busy;
  byId("input-page").ariaBusy = busy;
}

/** Like `reread`, for a request that changes the mapping and so can be taken back. */
export function remap(path, body) {
  const { stated, isProposal } = store.reading;
  const guesses = store.reading.guesses.map(withColumn);
  return reread(async () => {
    const state = await post(`reading/${path}`, body);
    earlier.push(stated);
    // Stating one thing states all the rest of the proposal too, which silences its doubts.
    if (isProposal && body?.mapping?.table) update({ guesses });
    if (path === "reset") settled.clear();
    return state;
  });
}

export function editMapping(edit) {
  const mapping = structuredClone(store.reading.mapping);
  mapping.table ??= [];
  edit(mapping);
  return remap("mapping", { mapping });
}

/** Change a setting or the like. A proposal's tables stay proposed, with their doubts. */
export function editBesideTables(edit) {
  const mapping = structuredClone(store.reading.stated);
  edit(mapping);
  return remap("mapping", { mapping });
}

export const editTable = (tab, edit) => editMapping((mapping) => edit(mapping.table[tab.table]));

export const canTakeBack = () => earlier.length > 0;

export function takeBack() {
  return reread(async () => {
    const state = await post("reading/mapping", { mapping: earlier.at(-1) });
    earlier.pop();
    return state;
  });
}

export function forgetChoices() {
  earlier.length = 0;
  settled.clear();
  update({ guesses: [] });
}
