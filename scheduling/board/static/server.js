// Talks to the server. Addresses are relative, so each carries the token in the page's own.

import { button, byId, element, fill, paragraph } from "./dom.js";
import { receive, store } from "./store.js";

const POLL_MS = 250;
const GONE =
  "The board's program does not answer. Every edit is kept: " +
  "start lagshop board again, and open the address that it prints.";

/** The server's reasons for not doing something. */
export class Refusal extends Error {
  constructor(faults) {
    super(faults.join("\n"));
    this.faults = faults;
  }
}

async function request(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Refusal([GONE]);
  });
  if (response.ok) return response.json();
  const { faults } = await response.json().catch(() => ({}));
  throw new Refusal(faults ?? ["Lagshop has failed, which is a bug. The terminal says more."]);
}

export const get = (path, query = {}) => request(`${path}?${new URLSearchParams(query)}`);

export function post(path, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return request(path, { method: "POST", headers, body: JSON.stringify(body) });
}

export async function upload(file) {
  const { mostFileBytes } = store.board;
  // A browser may not read the server's refusal while it is still sending.
  if (file.size > mostFileBytes) {
    const limit = `the limit of ${mostFileBytes / 1e6} MB`;
    throw new Refusal([
      `${file.name}: it is larger than ${limit}. Leave out what the plan doesn't need.`,
    ]);
  }
  const body = await file.arrayBuffer().catch(() => {
    throw new Refusal([`${file.name}: it can't be read. If it is a folder, open the files in it.`]);
  });
  await request(`uploads?${new URLSearchParams({ name: file.name })}`, { method: "PUT", body });
}

/** @type {Promise<any>} */
let lastTurn = Promise.resolve();

/** Run `ask`, which gives a state, once all earlier ones have been answered. */
function inTurn(ask) {
  const turn = lastTurn.then(ask).then((state) => state && receive(state));
  lastTurn = turn.catch(() => {});
  return turn;
}

/** Change something on the server, and show what follows. */
export function change(ask) {
  hideRefusal();
  document.body.classList.add("busy");
  return inTurn(ask).finally(() => document.body.classList.remove("busy"));
}

export const edit = (kind, fields) => change(() => post("edit", { kind, ...fields }));

export const refresh = () => inTurn(() => get("state", { seen: store.board?.version ?? "" }));

export function hideRefusal() {
  byId("alert").hidden = true;
}

/** Keep up with a search and with other tabs, and show any refusal that nothing else catches. */
export function connect() {
  addEventListener("unhandledrejection", (event) => {
    if (!(event.reason instanceof Refusal)) return;
    event.preventDefault();
    const lines = element(
      "div",
      {},
      event.reason.faults.map((fault) => paragraph(fault)),
    );
    fill(byId("alert"), lines, button("Close", hideRefusal));
    byId("alert").hidden = false;
  });
  addEventListener("focus", refresh);
  const poll = async () => {
    try {
      if (store.search) await refresh();
    } finally {
      setTimeout(poll, POLL_MS);
    }
  };
  refresh().then(poll);
}
