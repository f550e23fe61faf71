import { draw, polyline, repaint } from "./dom.js";
import { get } from "./link.js";
import { letterOf } from "./pad.js";
import { Zoom } from "./zoom.js";

const POINT = 1.5; // in the screen's pixels

// paint gives the page's theme the first say in a colour.
const paint = (colour) => (colour ? `color-mix(in srgb, var(--${colour.Name}, rgb(${colour.R} ${colour.G} ${colour.B})) ${colour.A / 2.55}%, transparent)` : "none");

// drawShape renders one shape of internal/scene.
function drawShape(parent, { Layer, Paths, Fill, Stroke, Text, Font, At }) {
  if (Text) {
    const text = draw(parent, "text", { class: Layer.Name, x: At?.X ?? 0, y: At?.Y ?? 0 }, Text);
    Object.assign(text.style, { fill: paint(Font.Colour), fontSize: `${Font.Size}px`, fontWeight: Font.Bold ? 700 : 400 });
    return;
  }
  const path = draw(parent, "path", { class: Layer.Name, d: Paths.map((line) => polyline(line.map(({ X, Y }) => [X, Y]))).join("") });
  Object.assign(path.style, { fill: paint(Fill), stroke: paint(Stroke?.Colour), strokeWidth: Stroke?.Width, strokeDasharray: Stroke?.Dash });
}

// A Floor shows the scene that the viewer draws for its size, and over that the robots and a person's moves.
export class Floor {
  constructor(svg, layout) {
    const { Min, Max } = layout.Bounds;
    Object.assign(this, { svg, layout });
    this.zoom = new Zoom(svg, (Max.X - Min.X) / (Max.Y - Min.Y), () => this.scene && this.zoom.frame(this.scene.Size));
    svg.replaceChildren();
    // The labels go over the robots, or one passing by would turn 26% into 6%.
    for (const part of ["shapes", "targets", "robots", "labels"]) this[part] = draw(svg, "g");
  }

  at({ X, Y }) {
    const { Min, Max } = this.layout.Bounds;
    return [this.scene.Scale * (X - Min.X), this.scene.Scale * (Max.Y - Y)];
  }

  show(view) {
    const { Min, Max } = this.layout.Bounds;
    const scale = this.zoom.size[0] / (Max.X - Min.X) / POINT;
    const { shading } = this.svg.dataset;
    this.fetch(`scene?shading=${shading}&scale=${scale.toPrecision(3)}&edition=${view.Edition}`);
    this.view = view;
    this.svg.classList.toggle("past", !view.Sides?.[shading.startsWith("evader") ? 1 : 0]?.Current);
    if (!this.scene) return;
    this.zoom.frame(this.scene.Size);
    view.Robots.forEach((pose, robot) => this.showRobot(robot, pose, robot === view.Identified));
  }

  // fetch asks for one scene at a time, and for none twice. After a failure, the next view asks again.
  async fetch(path) {
    if (this.busy || path === this.path) return;
    this.busy = true;
    const scene = await get(path).catch(() => undefined);
    this.busy = false;
    if (!scene) return;
    if (scene.Scale !== this.scene?.Scale) this.robots.replaceChildren(); // or they would glide to their places at the new scale
    Object.assign(this, { path, scene });
    this.zoom.frame(scene.Size);
    for (const part of [this.shapes, this.labels]) part.replaceChildren();
    for (const shape of scene.Shapes) drawShape(shape.Text ? this.labels : this.shapes, shape);
    this.show(this.view);
  }

  showRobot(robot, { At, Yaw, Located, Error }, identified) {
    const { Initial, Colour, Radius } = this.layout.Robots[robot];
    const r = this.scene.Radii[robot];
    const body = this.robots.children[robot] ?? draw(this.robots, "g", { class: `${Colour} robot` });
    repaint(body, r, () => {
      draw(body, "circle", { class: "doubt" });
      draw(body, "path", { class: "nose", d: polyline([[0.6 * r, -0.7 * r], [1.45 * r, 0], [0.6 * r, 0.7 * r]]) });
      draw(body, "circle", { r });
      draw(body, "circle", { class: "beacon", r: r + 6 });
      draw(body, "text", {}, Initial);
    });
    const [[x, y], [doubt, nose]] = [this.at(At), body.children];
    body.style.transform = `translate(${x}px, ${y}px)`;
    body.classList.toggle("unlocated", !Located);
    body.classList.toggle("identified", identified);
    doubt.setAttribute("r", this.scene.Scale * (Radius + Error));
    nose.setAttribute("transform", `rotate(${(-Yaw * 180) / Math.PI})`);
  }

  // showIntruder marks where a simulator says that the intruder is, if it does.
  showIntruder(at) {
    if (!this.scene) return;
    repaint(this.targets, [Boolean(at), this.scene.Scale], () => {
      if (!at) return;
      const body = draw(this.targets, "g", { class: "evader robot", id: "intruder" });
      draw(body, "circle", { r: this.scene.Radii[0] + 1 });
      draw(body, "text", {}, "I");
    });
    if (at) this.targets.firstChild.style.transform = `translate(${this.at(at).join("px, ")}px)`;
  }

  // showTargets marks where each of a person's moves would end. A click on any other place takes one step towards it.
  showTargets(offer, chosen, choose) {
    if (!this.scene) return;
    repaint(this.targets, [offer, chosen, this.scene.Scale], () => {
      const moves = (offer?.Paths ?? []).map((_, move) => draw(this.targets, "g", { class: move === chosen ? "move chosen" : "move" }));
      offer?.Towards?.forEach((move, place) => {
        if (move < 0) return;
        const { At, ID } = this.layout.Places[place];
        const [cx, cy] = this.at(At);
        const r = Math.min(Math.max(0.45 * this.scene.Scale * this.layout.Spacing, 7), 20);
        const reach = draw(moves[move], "circle", { class: "reach", cx, cy, r, "data-place": ID });
        draw(reach, "title", {}, `${offer.Names[move] === String(ID) ? "Place" : "Towards place"} ${ID}`);
      });
      offer?.Paths.forEach((path, move) => {
        if (path.length === 1 && move !== offer.Stay && move !== chosen) return; // a wall stops it, like another
        const [[cx, cy], letter] = [this.at(path.at(-1)), letterOf(offer, move)];
        draw(moves[move], "path", { class: "way", d: polyline(path.map((point) => this.at(point))) });
        draw(moves[move], "circle", { class: letter ? "target lettered" : "target", cx, cy, r: this.scene.Radii.at(-1) + (letter ? 1 : 4) });
        draw(moves[move], "text", { x: cx, y: cy }, letter);
        moves[move].onclick = () => this.zoom.dragged || choose(move);
      });
    });
  }
}
