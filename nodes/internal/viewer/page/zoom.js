import { add } from "./dom.js";

const MOST = 24;
const SLOP = 6; // pixels that a finger may slide, and still tap

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

// A Zoom lets the wheel, a drag, a pinch and two buttons choose which part of a map its SVG shows.
export class Zoom {
  factor = 1;
  centre = [0.5, 0.5]; // as shares of the map's width and height
  pointers = new Map();

  constructor(svg, aspect, changed) {
    Object.assign(this, { svg, aspect, changed });
    svg.onwheel = (event) => {
      if (this.factor > 1 || event.deltaY < 0 || event.ctrlKey) event.preventDefault(); // or else the page scrolls
      this.move(2 ** clamp(-event.deltaY / (event.ctrlKey ? 60 : 240), -1, 1), [event.clientX, event.clientY]);
    };
    svg.onpointerdown = (event) => {
      if (event.isPrimary) Object.assign(this, { pointers: new Map(), dragged: false });
      this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
    };
    svg.onpointermove = (event) => event.buttons > 0 && this.pointers.has(event.pointerId) && this.drag(event);
    svg.onpointerup = svg.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    svg.addEventListener("touchmove", (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(), { passive: false });
    const buttons = svg.parentElement.querySelector(".zoom");
    buttons.replaceChildren();
    for (const [text, name, by] of [["+", "Zoom in", 2], ["−", "Zoom out", 0.5]]) {
      Object.assign(add(buttons, "button", text), { ariaLabel: name, onclick: () => this.move(by, this.middle()) });
    }
  }

  // size is the whole map's, in the screen's pixels.
  get size() {
    const width = this.factor * Math.max(Math.min(this.svg.clientWidth, this.svg.clientHeight * this.aspect) - 4, 50);
    return [width, width / this.aspect];
  }

  middle() {
    const { x, y, width, height } = this.svg.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }

  drag({ pointerId, clientX, clientY }) {
    const apart = ([x, y], [otherX, otherY]) => Math.hypot(otherX - x, otherY - y);
    const [from, to] = [this.pointers.get(pointerId), [clientX, clientY]];
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    if (!this.dragged && !other && apart(from, to) < SLOP) return;
    this.dragged = true;
    this.svg.setPointerCapture(pointerId);
    this.pointers.set(pointerId, to);
    this.move(other ? apart(to, other) / apart(from, other) || 1 : 1, from, to);
  }

  // move zooms by a factor, so that what was at one point of the screen is then at another.
  move(by, from, to = from) {
    const [middle, before] = [this.middle(), this.size];
    this.factor = clamp(this.factor * by, 1, MOST);
    this.centre = this.centre.map((share, axis) => {
      const margin = Math.min([this.svg.clientWidth, this.svg.clientHeight][axis] / this.size[axis], 1) / 2;
      return clamp(share + (from[axis] - middle[axis]) / before[axis] - (to[axis] - middle[axis]) / this.size[axis], margin, 1 - margin);
    });
    this.svg.classList.toggle("zoomed", this.factor > 1);
    this.changed();
  }

  // frame shows the chosen part of a scene that has a size, in its own units.
  frame({ X, Y }) {
    const [width, height] = [this.svg.clientWidth, this.svg.clientHeight].map((pixels) => (pixels * X) / this.size[0]);
    this.svg.setAttribute("viewBox", [this.centre[0] * X - width / 2, this.centre[1] * Y - height / 2, width, height].join(" "));
  }
}
