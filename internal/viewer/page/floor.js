import { draw, polyline, repaint } from "./dom.js";

const SIDE = 420; // the longer side of a floor, in the SVG's units
const LETTER_WIDTH = 9;
const LINE_HEIGHT = 13;

// A Floor draws the arena, the robots and one side's thought.
export class Floor {
  constructor(svg, layout) {
    const { Min, Max } = layout.Bounds;
    this.layout = layout;
    this.scale = SIDE / Math.max(Max.X - Min.X, Max.Y - Min.Y);
    [this.width, this.height] = this.at({ X: Max.X, Y: Min.Y });
    svg.replaceChildren();
    svg.setAttribute("viewBox", `-2 -2 ${this.width + 4} ${this.height + 4}`);
    draw(svg, "path", { class: "ground", d: this.box(layout.Bounds) });
    this.cells = draw(svg, "g");
    const lines = (layout.Lines ?? []).map((ends) => polyline(ends.map((end) => this.at(end))));
    draw(svg, "path", { class: "grid", d: lines.join("") });
    draw(svg, "path", { class: "obstacles", d: (layout.Obstacles ?? []).map((rect) => this.box(rect)).join("") });
    draw(svg, "path", { class: "walls", d: this.box(layout.Bounds) });
    this.marks = draw(svg, "g");
    this.options = draw(svg, "g");
    this.targets = draw(svg, "g");
    this.robots = layout.Robots.map((_, i) => this.drawRobot(svg, i));
    this.chances = draw(svg, "g"); // over the robots, or one passing by would turn 26% into 6%
  }

  at({ X, Y }) {
    const { Min, Max } = this.layout.Bounds;
    return [this.scale * (X - Min.X), this.scale * (Max.Y - Y)];
  }

  box({ Min, Max }) {
    return polyline([Min, { X: Max.X, Y: Min.Y }, Max, { X: Min.X, Y: Max.Y }].map((p) => this.at(p))) + "Z";
  }

  radius(robot) {
    return Math.max(this.scale * this.layout.Robots[robot].Radius, 9);
  }

  drawRobot(svg, i) {
    const r = this.radius(i);
    const body = draw(svg, "g", { class: i === this.layout.Robots.length - 1 ? "robot evader" : "robot" });
    const nose = draw(body, "path", { class: "nose", d: polyline([[0.6 * r, -0.7 * r], [1.45 * r, 0], [0.6 * r, 0.7 * r]]) });
    draw(body, "circle", { r });
    draw(body, "text", {}, this.layout.Robots[i].Initial);
    return { body, nose };
  }

  showRobots(poses) {
    poses.forEach(({ At, Yaw, Located }, i) => {
      const { body, nose } = this.robots[i];
      const [x, y] = this.at(At);
      body.style.transform = `translate(${x}px, ${y}px)`;
      body.classList.toggle("unlocated", !Located);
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
  drawOption({ Robot, From, To, Chance, Drawn }) {
    const kind = Drawn ? "option drawn" : "option";
    const [x, y] = this.at(From);
    const rim = this.radius(Robot) + 3;
    const distance = this.scale * Math.hypot(To.X - From.X, To.Y - From.Y);
    this.taken.push([x, y, rim, rim]);
    if (distance === 0) {
      draw(this.options, "circle", { class: kind, cx: x, cy: y, r: rim + 3 });
      return { x, y, heading: Math.PI / 2, clearance: rim + 7 };
    }
    const heading = Math.atan2(From.Y - To.Y, To.X - From.X);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const at = (forward, aside) => [x + forward * cos - aside * sin, y + forward * sin + aside * cos];
    const shaft = 1.3 + 3.2 * Chance;
    const barb = shaft + 4;
    const length = Math.max(0.56 * distance, rim + 2 * barb);
    const neck = length - 1.7 * barb;
    const half = (sign) => [at(rim, sign * shaft), at(neck, sign * shaft), at(neck, sign * barb)];
    draw(this.options, "path", { class: kind, d: polyline([...half(1), at(length, 0), ...half(-1).reverse()]) + "Z" });
    for (let along = rim; along < length - 4; along += 8) this.taken.push([...at(along, 0), 4, 4]);
    const tip = at(length, 0);
    return { x: tip[0], y: tip[1], heading, clearance: 4 };
  }

  labelOption({ Label }, tip) {
    const [halfWidth, halfHeight] = [(LETTER_WIDTH * Label.length) / 2 + 3, LINE_HEIGHT / 2];
    const within = (value, margin, end) => Math.min(Math.max(value, margin + 2), end - margin - 2);
    const places = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => {
      const angle = tip.heading + (eighths * Math.PI) / 4;
      return [
        within(tip.x + Math.cos(angle) * (halfWidth + tip.clearance), halfWidth, this.width),
        within(tip.y + Math.sin(angle) * (halfHeight + tip.clearance), halfHeight, this.height),
      ];
    });
    const [x, y] = this.claim(Label, places);
    draw(this.chances, "text", { class: "chance", x, y }, Label);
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
  showTargets(destinations, chosen, choose) {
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
