import { draw, polyline, repaint } from "./dom.js";
import { along, arrow, heading, lengthOf } from "./lines.js";

const SIDE = 420; // the longer side of a floor, in the SVG's units
const LETTER_WIDTH = 9;
const LINE_HEIGHT = 13;

// A Floor draws the arena, the robots and one side's thought.
export class Floor {
  constructor(svg, layout, scale) {
    const { Min, Max } = layout.Bounds;
    this.layout = layout;
    this.scale = scale ?? SIDE / Math.max(Max.X - Min.X, Max.Y - Min.Y);
    [this.width, this.height] = this.at({ X: Max.X, Y: Min.Y });
    svg.replaceChildren();
    svg.setAttribute("viewBox", `-2 -2 ${this.width + 4} ${this.height + 4}`);
    this.drawFloor(svg);
    this.marks = draw(svg, "g");
    this.options = draw(svg, "g");
    this.targets = draw(svg, "g");
    this.robots = layout.Robots.map((_, i) => this.drawRobot(svg, i));
    this.chances = draw(svg, "g"); // over the robots, or one passing by would turn 26% into 6%
  }

  drawFloor(svg) {
    const { Bounds, Lines, Obstacles } = this.layout;
    draw(svg, "path", { class: "ground", d: this.box(Bounds) });
    this.cells = draw(svg, "g");
    draw(svg, "path", { class: "grid", d: (Lines ?? []).map((ends) => this.line(ends)).join("") });
    draw(svg, "path", { class: "obstacles", d: (Obstacles ?? []).map((rect) => this.box(rect)).join("") });
    draw(svg, "path", { class: "walls", d: this.box(Bounds) });
  }

  line(points) {
    return polyline(points.map((point) => this.at(point)));
  }

  at({ X, Y }) {
    const { Min, Max } = this.layout.Bounds;
    return [this.scale * (X - Min.X), this.scale * (Max.Y - Y)];
  }

  box({ Min, Max }) {
    return this.line([Min, { X: Max.X, Y: Min.Y }, Max, { X: Min.X, Y: Max.Y }]) + "Z";
  }

  radius(robot) {
    return Math.max(this.scale * this.layout.Robots[robot].Radius, 9);
  }

  drawRobot(svg, i) {
    const r = this.radius(i);
    const body = draw(svg, "g", { class: `${this.sideOf(i)} robot` });
    const doubt = draw(body, "circle", { class: "doubt" });
    const nose = draw(body, "path", { class: "nose", d: polyline([[0.6 * r, -0.7 * r], [1.45 * r, 0], [0.6 * r, 0.7 * r]]) });
    draw(body, "circle", { r });
    draw(body, "circle", { class: "beacon", r: r + 9 });
    draw(body, "text", {}, this.layout.Robots[i].Initial);
    return { body, nose, doubt };
  }

  showRobots(poses, identified) {
    poses.forEach(({ At, Yaw, Located, Error }, i) => {
      const { body, nose, doubt } = this.robots[i];
      const [x, y] = this.at(At);
      body.style.transform = `translate(${x}px, ${y}px)`;
      body.classList.toggle("unlocated", !Located);
      body.classList.toggle("identified", i === identified);
      doubt.setAttribute("r", this.scale * (this.layout.Robots[i].Radius + Error));
      nose.setAttribute("transform", `rotate(${(-Yaw * 180) / Math.PI})`);
    });
  }

  showThought(thought) {
    const { Cells, Evaders, Pursuers, Options } = thought ?? {};
    for (const layer of [this.options, this.chances]) layer.classList.toggle("past", !thought?.Current);
    repaint(this.cells, [Cells, Evaders, Pursuers, Options], () => {
      for (const layer of [this.marks, this.options, this.chances]) layer.replaceChildren();
      this.taken = [];
      for (const [dots, kind] of [[Evaders, "dot"], [Pursuers, "ghost"]]) {
        for (const { At, Weight } of dots ?? []) {
          const [cx, cy] = this.at(At);
          draw(this.marks, "circle", { class: kind, cx, cy, r: 2 + 8 * Math.sqrt(Weight) });
        }
      }
      const tips = (Options ?? []).map((option) => this.drawOption(option));
      for (const cell of Cells ?? []) this.drawCell(cell);
      tips.forEach((tip, i) => this.labelOption(Options[i], tip));
    });
  }

  drawCell({ Bounds, Opacity, Label, Corner }) {
    draw(this.cells, "path", { class: "cell", d: this.box(Bounds), opacity: Opacity });
    const [left, bottom] = this.at(Bounds.Min);
    const [right, top] = this.at(Bounds.Max);
    const across = (right - left - LETTER_WIDTH * Label.length) / 2 - 4;
    const up = (bottom - top - LINE_HEIGHT) / 2 - 4;
    if (across < -3 || up < 0) return;
    const corner = (x, y) => [(left + right) / 2 + x * Corner.X * across, (top + bottom) / 2 - y * Corner.Y * up];
    const [x, y] = this.claim(Label, [corner(1, 1), corner(-1, 1), corner(1, -1), corner(-1, -1)]);
    draw(this.marks, "text", { class: "value", x, y }, Label);
  }

  // drawOption draws an arrow, or a ring for staying, and returns where its label belongs.
  drawOption({ Robot, Path, Chance, Drawn }) {
    const kind = this.sideOf(Robot) + (Drawn ? " option drawn" : " option");
    const line = Path.map((point) => this.at(point));
    const [x, y] = line[0];
    const rim = this.radius(Robot) + 3;
    this.taken.push([x, y, rim, rim]);
    if (lengthOf(line) === 0) {
      draw(this.options, "circle", { class: kind, cx: x, cy: y, r: rim + 3 });
      return { x, y, heading: Math.PI / 2, clearance: rim + 7 };
    }
    const shaft = 1.3 + 3.2 * Chance;
    const barb = shaft + 4;
    const length = Math.max(0.56 * lengthOf(line), rim + 2 * barb);
    draw(this.options, "path", { class: kind, d: polyline(arrow(line, rim, length, shaft, barb)) + "Z" });
    for (let passed = rim; passed < length - 4; passed += 8) this.taken.push([...along(line, passed), 4, 4]);
    const tip = along(line, length);
    return { x: tip[0], y: tip[1], heading: heading(along(line, length - barb), tip), clearance: 4 };
  }

  sideOf(robot) {
    return robot === this.layout.Robots.length - 1 ? "evader" : "pursuer";
  }

  labelOption({ Robot, Label }, tip) {
    const [x, y] = this.claim(Label, this.around(Label, tip));
    draw(this.chances, "text", { class: `${this.sideOf(Robot)} chance`, x, y }, Label);
  }

  // around returns places for a label, at a clearance from a point, beginning in one heading.
  around(label, point) {
    const [halfWidth, halfHeight] = [(LETTER_WIDTH * label.length) / 2 + 3, LINE_HEIGHT / 2];
    const within = (value, margin, end) => Math.min(Math.max(value, margin + 2), end - margin - 2);
    return [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => {
      const angle = point.heading + (eighths * Math.PI) / 4;
      return [
        within(point.x + Math.cos(angle) * (halfWidth + point.clearance), halfWidth, this.width),
        within(point.y + Math.sin(angle) * (halfHeight + point.clearance), halfHeight, this.height),
      ];
    });
  }

  // claim takes the first of the places at which a label covers the least.
  claim(label, places) {
    const [halfWidth, halfHeight] = [(LETTER_WIDTH * label.length) / 2 + 1, LINE_HEIGHT / 2];
    const covered = ([x, y]) =>
      this.taken.reduce((sum, [otherX, otherY, otherWidth, otherHeight]) => {
        const across = Math.max(0, halfWidth + otherWidth - Math.abs(x - otherX));
        return sum + across * Math.max(0, halfHeight + otherHeight - Math.abs(y - otherY));
      }, 0);
    const best = places.reduce((a, b) => (covered(b) < covered(a) ? b : a));
    this.taken.push([...best, halfWidth, halfHeight]);
    return best;
  }

  // showTargets marks where each of a person's moves would end.
  showTargets(offer, chosen, choose) {
    const destinations = offer?.Paths.map((path) => path.at(-1)) ?? [];
    repaint(this.targets, [destinations, chosen], () => {
      destinations.forEach((destination, move) => {
        const [cx, cy] = this.at(destination);
        const r = this.radius(this.robots.length - 1) + 7;
        if (destinations.findIndex(({ X, Y }) => X === destination.X && Y === destination.Y) < move && move !== chosen) return;
        draw(this.targets, "circle", { class: move === chosen ? "target chosen" : "target", cx, cy, r }).onclick = () => choose(move);
      });
    });
  }
}
