// The canvas's colours and its few kinds of stroke.

import { byId } from "./dom.js";

export const COLOURS = {
  ink: "#1c2430",
  quiet: "#586374",
  line: "#dfe3e9",
  wash: "#f3f5f8",
  accent: "#1d5fa8",
  bad: "#b3261e",
  good: "#17693a",
  window: "#2fa85a38",
  faded: "#aab3c0",
  load: "#a9c9ea",
  strip: "#7d8da3",
  overtime: "#fff0b8",
  changeover: "#454e5c",
};
export const DASHED = [5, 3];

const canvas = byId("canvas");
export const context = canvas.getContext("2d");

function stripes(ground, stripe) {
  const tile = new OffscreenCanvas(8, 8).getContext("2d");
  Object.assign(tile, { fillStyle: ground, strokeStyle: stripe });
  tile.fillRect(0, 0, 8, 8);
  tile.stroke(new Path2D("M0 8L8 0"));
  return context.createPattern(tile.canvas, "repeat");
}

export const STRIPES = {
  closed: stripes("#e9ecf0", "#c3c9d2"),
  down: stripes("#fdecea", "#d9776f"),
  late: stripes("#f6c4be", "#b3261e"),
  overlay: stripes("#ffffff88", "#586374"),
};

export function clear(width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  context.scale(devicePixelRatio, devicePixelRatio);
  context.textBaseline = "middle";
  setFont();
}

let kept = { inputs: [], picture: null };

/** Fill the cleared canvas by `draw`, or with its last picture if the `inputs` are the same. */
export function paintOnce(inputs, draw) {
  if (kept.picture && inputs.every((input, index) => input === kept.inputs[index])) {
    context.putImageData(kept.picture, 0, 0);
    return;
  }
  draw();
  const hasArea = canvas.width > 0 && canvas.height > 0;
  kept = { inputs, picture: hasArea && context.getImageData(0, 0, canvas.width, canvas.height) };
}

export function setFont(weight = "normal") {
  context.font = `${weight} 12px system-ui, sans-serif`;
}

export function fillBox({ x, y, width, height }, style) {
  context.fillStyle = style;
  context.fillRect(x, y, width, height);
}

function setStroke(colour, thickness, dash) {
  Object.assign(context, { strokeStyle: colour, lineWidth: thickness });
  context.setLineDash(dash);
}

export function outline({ x, y, width, height }, colour, thickness = 1, dash = []) {
  setStroke(colour, thickness, dash);
  context.strokeRect(x, y, width, height);
}

export function line(x1, y1, x2, y2, colour, thickness = 1, dash = []) {
  setStroke(colour, thickness, dash);
  context.beginPath();
  context.moveTo(x1, y1);
  context.lineTo(x2, y2);
  context.stroke();
}

export function polygon(corners, colour) {
  context.fillStyle = colour;
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  context.fill();
}

export const widthOf = (text) => context.measureText(text).width;

/** The first of these texts that fits the room, if any does. */
export function writeWhole(texts, x, y, room) {
  const text = texts.find((its) => its && widthOf(its) <= room);
  if (text) write(text, x, y);
}

/** Text from `x` on, cut to fit the room. A number at its end is kept: names often differ there. */
export function write(text, x, y, colour = COLOURS.ink, room = Infinity) {
  const tail = text.match(/\d{0,4}$/)[0];
  let shown = text;
  let kept = Math.min(text.length - tail.length, Math.floor(room / 4));
  while (widthOf(shown) > room) {
    if (--kept < (tail ? -1 : 2)) return;
    shown = kept < 0 ? tail : `${text.slice(0, kept)}…${tail}`;
  }
  context.fillStyle = colour;
  context.fillText(shown, x, y);
}
