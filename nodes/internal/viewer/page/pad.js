import { add, byId, say } from "./dom.js";

const KEYS = { ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowLeft: [-1, 0], ArrowDown: [0, -1], " ": [0, 0] };

const sameTurn = (a, b) => JSON.stringify(a) === JSON.stringify(b);

// A Pad takes one move a stage from a person's keys and taps. Each kind of game adds the buttons, and moveTowards.
export class Pad {
  constructor(send, hint) {
    this.send = send;
    this.held = new Set();
    this.buttons = [];
    byId("pad").replaceChildren();
    byId("pad").className = "";
    say(byId("keys"), hint);
    window.onkeydown = (event) => this.press(event);
    window.onkeyup = (event) => this.lift(event);
    window.onblur = () => this.held.clear();
  }

  addButton(move, text, name, parent = byId("pad")) {
    const button = (this.buttons[move] = add(parent, "button", text));
    button.setAttribute("aria-label", name);
    button.onclick = () => this.choose(move);
    return button;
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
    this.buttons.forEach((button, move) => {
      button.disabled = !this.open;
      button.classList.toggle("chosen", move === this.chosen);
    });
    let prompt = "Wait for the next stage.";
    if (this.open) prompt = "Choose a move. The pursuer cannot see it, and you cannot take it back.";
    else if (view.Committed || this.chosen !== undefined) prompt = "Your move is committed.";
    say(byId("prompt"), prompt);
  }

  async choose(move) {
    if (!this.open) return;
    const choice = (this.choice = { Turn: this.view.Turn, Move: move });
    this.show(this.view);
    if (!(await this.send(choice)) && this.choice === choice) this.choice = undefined;
  }

  press(event) {
    if (!this.view?.Person || !Object.hasOwn(KEYS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === " " && event.target.matches("button:enabled")) return;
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
    const move = staying ? this.view.Offer.Stay : this.moveTowards({ X, Y });
    if (move >= 0) this.choose(move);
  }
}
