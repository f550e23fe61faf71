import { add, byId, repaint, say } from "./dom.js";

export const KEYS = { ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowLeft: [-1, 0], ArrowDown: [0, -1], " ": [0, 0] };

const sameTurn = (a, b) => JSON.stringify(a) === JSON.stringify(b);

// The points of a compass, row by row.
export const GLYPHS = ["↖\ufe0e", "↑", "↗\ufe0e", "←", "•", "→", "↙\ufe0e", "↓", "↘\ufe0e"];
export const NAMES = ["up and left", "up", "up and right", "left", "stay", "right", "down and left", "down", "down and right"];
const CENTRE = 4;

function compassPoint({ X, Y }) {
  if (X === 0 && Y === 0) return CENTRE;
  const eighth = Math.round(Math.atan2(Y, X) / (Math.PI / 4));
  return [5, 2, 1, 0, 3, 6, 7, 8][(eighth + 8) % 8];
}

// letterOf is the key for a move to a place. Digits would be taken for the pursuers.
export const letterOf = (offer, move) => (offer.Names && "abcdefghijklmnopqrstuvwxyz"[move - 1]) || "";

// moveTowards takes the nearest move within 60° of a direction, unless one in another direction is as near.
function moveTowards(steps, { X, Y }) {
  const cosines = steps.map((step) => (step.X * X + step.Y * Y) / Math.hypot(X, Y) / Math.hypot(step.X, step.Y) || -1);
  const nearest = steps.filter((_, move) => cosines[move] >= Math.max(...cosines, 0.5) - 1e-9);
  return new Set(nearest.map(compassPoint)).size === 1 ? steps.indexOf(nearest[0]) : -1;
}

// A Pad takes one move a stage from a person's keys and taps.
export class Pad {
  constructor(send) {
    this.send = send;
    this.held = new Set();
    window.onkeydown = (event) => this.press(event);
    window.onkeyup = (event) => this.lift(event);
    window.onblur = () => this.held.clear();
  }

  // addButtons names each move by its place, or else sets them out as a compass if no two go the same way.
  addButtons(offer) {
    const points = offer.Steps.map(compassPoint);
    const compass = !offer.Names && new Set(points).size === points.length;
    byId("pad").classList.toggle("compass", compass);
    offer.Steps.forEach(({ X, Y }, move) => {
      const point = points[move];
      const length = compass || offer.Names ? "" : ` ${Number(Math.hypot(X, Y).toFixed(2))} m`;
      const text = point === CENTRE && !compass ? "stay" : `${letterOf(offer, move)} ${GLYPHS[point]}${length}`;
      const button = add(byId("pad"), "button", text.trim());
      button.setAttribute("aria-label", NAMES[point] + (offer.Names ? `, place ${offer.Names[move]}` : length));
      button.style.gridArea = `${Math.floor(point / 3) + 1} / ${(point % 3) + 1}`;
      button.onclick = () => this.choose(move);
    });
    const hints = [offer.Names ? "Click a place, or press its letter. An arrow key takes the way nearest to it." : "Arrow keys move."];
    if (!offer.Names && points.some((point) => point % 2 === 0 && point !== CENTRE)) hints.push("Press two at once for a diagonal.");
    if (points.includes(CENTRE)) hints.push("Space stays put.");
    say(byId("keys"), hints.join(" "));
  }

  // chosen is this tab's move for the stage. The viewer tells nobody what was committed.
  get chosen() {
    return sameTurn(this.choice?.Turn, this.view.Turn) ? this.choice.Move : undefined;
  }

  get open() {
    return this.view.Choosing && !this.view.Committed && this.chosen === undefined;
  }

  show(view) {
    this.view = view;
    if (view.Offer) repaint(byId("pad"), [view.Offer.Steps, view.Offer.Names], () => this.addButtons(view.Offer));
    byId("pad").childNodes.forEach((button, move) => {
      button.disabled = !this.open;
      button.classList.toggle("chosen", move === this.chosen && !view.Lost);
    });
    let prompt = "Wait for the next stage.";
    if (view.Lost) prompt = `No move can be made: ${view.Lost}.`;
    else if (this.open) prompt = "Choose a move. The pursuer cannot see it, and you cannot take it back.";
    else if (view.Committed) prompt = "Your move is committed.";
    else if (this.chosen !== undefined) prompt = "Sending your move…";
    say(byId("prompt"), prompt);
  }

  async choose(move) {
    if (!this.open) return;
    const choice = (this.choice = { Turn: this.view.Turn, Move: move });
    this.show(this.view);
    if (!(await this.send(choice)) && this.choice === choice) this.choice = undefined;
  }

  press(event) {
    if (!this.view?.Person || event.altKey || event.ctrlKey || event.metaKey) return;
    const lettered = this.view.Offer?.Paths.findIndex((_, move) => letterOf(this.view.Offer, move) === event.key?.toLowerCase());
    if (lettered > 0 && !event.repeat) this.choose(lettered);
    if (!Object.hasOwn(KEYS, event.key)) return;
    if (event.target.matches(event.key === " " ? "input, button:enabled" : "input")) return; // the key is that control's
    event.preventDefault();
    if (event.repeat || !this.open) return;
    if (!sameTurn(this.heldIn, this.view.Turn)) this.held.clear();
    this.heldIn = this.view.Turn;
    this.held.add(event.key);
  }

  // lift commits when the first key comes up, so that two keys can make a diagonal.
  lift(event) {
    if (!this.held.has(event.key)) return;
    const [X, Y] = [0, 1].map((axis) => [...this.held].reduce((sum, key) => sum + KEYS[key][axis], 0));
    const staying = this.held.size === 1 && this.held.has(" ");
    this.held.clear();
    if (!this.open || !sameTurn(this.heldIn, this.view.Turn) || (X === 0 && Y === 0 && !staying)) return;
    const move = staying ? this.view.Offer.Stay : moveTowards(this.view.Offer.Steps, { X, Y });
    if (move >= 0) this.choose(move);
  }
}
