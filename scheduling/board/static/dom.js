// Builds elements. Strings only ever become text nodes, so a name can't become markup.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** An element with these properties. Children may be nested lists; false and null are skipped. */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  made.append(...present(children));
  return Object.assign(made, properties);
}

export function button(label, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, label);
}

export const paragraph = (text, className = "") => element("p", { className }, text);

export const option = (value, label = value) => element("option", { value }, label);

/** A list to choose from. `choose` gets the value of the chosen option. */
export function choice(options, value, choose, properties = {}) {
  const onchange = ({ target }) => target.value !== String(value) && choose(target.value);
  return element("select", { value, onchange, ...properties }, options);
}

export function list(items, className = "") {
  return element(
    "ul",
    { className },
    items.map((item) => element("li", {}, item)),
  );
}

/** Replace the children. The focus passes to the new control of the same name, if there is one. */
export function fill(parent, ...children) {
  const active = document.activeElement;
  const focused = parent.contains(active) && active.getAttribute("name");
  parent.replaceChildren(...present(children));
  if (focused) parent.querySelector(`[name="${CSS.escape(focused)}"]`)?.focus();
}

/** Like `fill`, for a section that is hidden while it has nothing to say. */
export function fillOrHide(parent, children) {
  parent.hidden = !children;
  fill(parent, children);
}

/** Say something to a screen reader. */
export function announce(text) {
  byId("spoken").textContent = text;
}

export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
