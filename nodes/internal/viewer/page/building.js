import { draw, polyline, repaint } from "./dom.js";
import { Floor } from "./floor.js";
import { arrow, lengthOf } from "./lines.js";
import { letterOf } from "./pads.js";

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const MOST_LABELS = 8;
const LEAST_LABELLED = 0.05;

// A Building draws a route game: the map, the graph, what the pursuers see, a belief and both sides' moves.
// Its units are the screen's pixels, so that letters and robots keep their size on a map of any size.
export class Building extends Floor {
  constructor(svg, layout) {
    const { Min, Max } = layout.Bounds;
    const box = svg.getBoundingClientRect();
    super(svg, layout, Math.min(Math.max(box.width - 4, 50) / (Max.X - Min.X), Math.max(box.height - 4, 50) / (Max.Y - Min.Y)));
  }

  get spacing() {
    return this.scale * this.layout.Building.Spacing;
  }

  get placeRadius() {
    return clamp(this.spacing / 16, 1.8, 4);
  }

  radius(robot) {
    return Math.max(this.scale * this.layout.Robots[robot].Radius, clamp(this.spacing / 5, 8, 12));
  }

  loops(polygons) {
    return polygons.map((polygon) => this.line(polygon) + "Z").join("");
  }

  drawFloor(svg) {
    const { Outline, Edges, Places } = this.layout.Building;
    const outline = this.loops(Outline ?? []);
    draw(svg, "path", { class: "solid", d: this.box(this.layout.Bounds) });
    draw(svg, "path", { class: "ground", d: outline });
    this.sight = draw(svg, "path", { class: "sight" });
    draw(svg, "path", { class: "outline", d: outline });
    draw(svg, "path", { class: "edges", d: (Edges ?? []).map(({ Path }) => this.line(Path)).join("") });
    for (const { Path } of (Edges ?? []).filter((edge) => edge.OneWay)) {
      const line = Path.map((point) => this.at(point));
      const [middle, barb] = [lengthOf(line) / 2, 1.1 * this.placeRadius];
      draw(svg, "path", { class: "place", d: polyline(arrow(line, middle - barb, middle + barb, 0, barb)) });
    }
    this.ids = [];
    for (const { At, Name } of Places) {
      const [cx, cy] = this.at(At);
      draw(svg, "circle", { class: "place", cx, cy, r: this.placeRadius });
      if (this.spacing > 36) this.ids.push([At, draw(svg, "text", { class: "id", x: cx + this.placeRadius + 2, y: cy - this.placeRadius - 5 }, Name)]);
    }
    this.cells = draw(svg, "g");
  }

  showSight(views) {
    repaint(this.sight, views.map((view) => view.From), () => this.sight.setAttribute("d", this.loops(views.map((view) => view.Polygon))));
  }

  // showThoughts shades the places by one layer: belief, bounds or inferred.
  showThoughts(sides, layer) {
    const thought = sides[layer === "inferred" ? 1 : 0];
    const options = sides.flatMap((side) => (side?.Current && side.Options) || []);
    this.cells.setAttribute("class", thought?.Current ? layer : `${layer} past`);
    repaint(this.cells, [layer, thought?.Evaders, thought?.Pursuers, options], () => {
      for (const group of [this.options, this.chances]) group.replaceChildren();
      this.taken = [];
      const radius = (weight) => this.placeRadius + 1.5 + clamp(0.5 * this.spacing, 16, 36) * Math.sqrt(weight);
      const dots = (thought?.Evaders ?? []).toSorted((a, b) => b.Weight - a.Weight);
      for (const [list, kind] of [[dots, "belief-disc"], [thought?.Pursuers ?? [], "ghost"]]) {
        for (const { At, Weight, Chance, Bound } of list) {
          const [cx, cy] = this.at(At);
          draw(draw(this.cells, "circle", { class: kind, cx, cy, r: radius(Weight) }), "title", {}, layer === "bounds" ? Bound : Chance);
        }
      }
      for (const [{ X, Y }, id] of this.ids) id.classList.toggle("covered", dots.some(({ At }) => At.X === X && At.Y === Y));
      const tips = options.map((option) => this.drawOption(option));
      options.forEach((option, i) => option.Label !== "100%" && this.labelOption(option, tips[i]));
      const roomy = this.spacing > 60;
      for (const dot of roomy ? dots : dots.slice(0, MOST_LABELS).filter((dot) => dot.Weight >= LEAST_LABELLED)) {
        const label = layer === "bounds" ? dot.Bound : dot.Chance;
        const [x, y] = this.at(dot.At);
        const beside = this.around(label, { x, y, heading: Math.PI / 2, clearance: radius(dot.Weight) + 1 });
        const [atX, atY] = this.claim(label, radius(dot.Weight) > 3.6 * label.length ? [[x, y], ...beside] : beside);
        draw(this.cells, "text", { class: "value", x: atX, y: atY }, label);
      }
    });
  }

  // showTargets letters the places that a person can move to. A click on any other takes one step towards it.
  showTargets(offer, chosen, choose) {
    repaint(this.targets, [offer, chosen], () => {
      if (!offer) return;
      const moves = offer.Paths.map((path, move) => {
        const group = draw(this.targets, "g", { class: move === chosen ? "move chosen" : "move" });
        draw(group, "path", { class: "way", d: this.line(path) });
        return group;
      });
      this.layout.Building.Places.forEach(({ At, Name }, place) => {
        const move = offer.Towards[place];
        if (move < 0) return;
        const [cx, cy] = this.at(At);
        const reach = draw(moves[move], "circle", { class: "reach", cx, cy, r: clamp(0.45 * this.spacing, 10, 30), "data-place": Name });
        draw(reach, "title", {}, `${offer.Names[move] === Name ? "Place" : "Towards place"} ${Name}`);
      });
      offer.Paths.forEach((path, move) => {
        const [cx, cy] = this.at(path.at(-1));
        const staying = move === offer.Stay;
        draw(moves[move], "circle", { class: staying ? "target stay" : "target", cx, cy, r: this.radius(this.robots.length - 1) + (staying ? 6 : 1) });
        draw(moves[move], "text", { x: cx, y: cy }, letterOf(move));
        moves[move].onclick = () => choose(move);
      });
    });
  }
}
