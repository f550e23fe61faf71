// A person walks while a key or a button is held. The simulator stops them when the orders do.
import { add, byId } from "./dom.js";
import { send } from "./link.js";
import { GLYPHS, KEYS, NAMES } from "./pad.js";

const REPEAT = 120; // in milliseconds

const held = new Map(); // directions, by key or button
let allowed, running, busy, moving;

export const allowWalking = (now) => (allowed = now);

// tell sends one order at a time, so that walking never takes the connections that a stop needs.
async function tell() {
  if (!allowed || busy || (held.size === 0 && !moving)) return;
  const [X, Y] = [0, 1].map((axis) => [...held.values()].reduce((sum, way) => sum + way[axis], 0));
  [busy, moving] = [true, held.size > 0];
  await send("walk", { X, Y, Run: running });
  busy = false;
}

function hold(name, way) {
  held.set(name, way);
  tell();
}

GLYPHS.forEach((glyph, point) => {
  const button = Object.assign(add(byId("pad"), "button", glyph), { ariaLabel: NAMES[point] });
  button.onpointerdown = () => hold(button, [(point % 3) - 1, 1 - Math.floor(point / 3)]);
  button.onpointerup = button.onpointerleave = button.onpointercancel = () => held.delete(button);
});

window.onkeydown = (event) => {
  running = event.shiftKey;
  if (!allowed || !event.key?.startsWith("Arrow") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!event.repeat) hold(event.key, KEYS[event.key]);
};
window.onkeyup = (event) => {
  running = event.shiftKey;
  held.delete(event.key);
};
window.onblur = () => held.clear();
setInterval(tell, REPEAT);
