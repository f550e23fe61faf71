import { add, byId, repaint } from "./dom.js";
import { Pad } from "./pad.js";

// The points of a compass, row by row.
const GLYPHS = ["↖\ufe0e", "↑", "↗\ufe0e", "←", "•", "→", "↙\ufe0e", "↓", "↘\ufe0e"];
const NAMES = ["up and left", "up", "up and right", "left", "stay", "right", "down and left", "down", "down and right"];
const CENTRE = 4;

function compassPoint({ X, Y }) {
  if (X === 0 && Y === 0) return CENTRE;
  const eighth = Math.round(Math.atan2(Y, X) / (Math.PI / 4));
  return [5, 2, 1, 0, 3, 6, 7, 8][(eighth + 8) % 8];
}

// A LatticePad has the same moves at every stage.
export class LatticePad extends Pad {
  constructor(moves, send) {
    super(send, "Arrow keys move, two at once for a diagonal. Space stays put.");
    this.points = moves.map(compassPoint);
    const compass = new Set(this.points).size === moves.length;
    byId("pad").classList.toggle("compass", compass);
    moves.forEach(({ X, Y }, move) => {
      const point = this.points[move];
      const length = compass ? "" : ` ${Number(Math.hypot(X, Y).toFixed(2))} m`;
      const button = this.addButton(move, GLYPHS[point] + length, NAMES[point] + length);
      button.style.gridArea = `${Math.floor(point / 3) + 1} / ${(point % 3) + 1}`;
    });
  }

  moveTowards(direction) {
    return this.points.indexOf(compassPoint(direction));
  }
}

const stepOf = (path) => ({ X: path.at(-1).X - path[0].X, Y: path.at(-1).Y - path[0].Y });

// letterOf is the key for a move along an edge. Digits would be taken for the pursuers.
export const letterOf = (move) => "abcdefghijklmnopqrstuvwxyz"[move - 1] ?? "";

// A RoutePad has the moves of the place that the evader stands on.
export class RoutePad extends Pad {
  constructor(send) {
    super(send, "Click a place, or press its letter. An arrow key takes the way nearest to it. Space stays put.");
    this.keys = add(byId("pad"), "div");
  }

  show(view) {
    const offer = view.Offer;
    if (offer) {
      repaint(this.keys, offer.Paths, () => {
        this.buttons = [];
        offer.Paths.forEach((path, move) => {
          const point = compassPoint(stepOf(path));
          const text = move === offer.Stay ? "stay" : `${letterOf(move)} ${GLYPHS[point]}`;
          this.addButton(move, text, `${NAMES[point]}, place ${offer.Names[move]}`, this.keys);
        });
      });
    }
    super.show(view);
  }

  press(event) {
    const plain = !event.altKey && !event.ctrlKey && !event.metaKey && !event.repeat;
    const move = this.view?.Offer?.Paths.findIndex((_, move) => letterOf(move) === event.key?.toLowerCase());
    if (plain && move > 0) this.choose(move);
    else super.press(event);
  }

  // moveTowards takes the nearest way within 60°.
  moveTowards({ X, Y }) {
    const cosines = this.view.Offer.Paths.map(stepOf).map((step) => (step.X * X + step.Y * Y) / Math.hypot(X, Y) / Math.hypot(step.X, step.Y) || -1);
    const best = Math.max(...cosines);
    return best >= 0.5 ? cosines.indexOf(best) : -1;
  }
}
