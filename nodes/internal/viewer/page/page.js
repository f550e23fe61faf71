import { showChart } from "./chart.js";
import { add, byId, repaint, say } from "./dom.js";
import { Floor } from "./floor.js";
import { Pad } from "./pad.js";

const PERIOD = 80; // all in milliseconds
const IDLE_PERIOD = 1000;
const PATIENCE = 4000;
const NOTHING = "–";

const sections = [byId("pursuer"), byId("evader")];
let layout, floors, pad, refusalTimer;

async function request(path, options = {}) {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE), ...options });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

const get = async (path) => (await request(path)).json();

// send reports whether the viewer took an order, and if not, tells the person why.
async function send(path, order) {
  const refusal = byId("refusal");
  try {
    await request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(order) });
    refusal.hidden = true;
    return true;
  } catch (error) {
    say(refusal, `Not done: ${error.name === "Error" ? error.message : "the viewer does not answer"}`);
    refusal.hidden = false;
    clearTimeout(refusalTimer);
    refusalTimer = setTimeout(() => (refusal.hidden = true), 2 * PATIENCE);
    return false;
  }
}

function lay(newLayout) {
  layout = newLayout;
  const { Min, Max } = layout.Bounds;
  document.body.classList.toggle("one-map", layout.Views === 1);
  document.body.classList.toggle("blind", !layout.Sight);
  document.body.style.setProperty("--aspect", (Max.X - Min.X) / (Max.Y - Min.Y));
  floors = [...document.querySelectorAll("svg.floor")].filter((svg) => svg.clientWidth > 0).map((svg) => new Floor(svg, layout, get));
  pad = new Pad((choice) => send("choice", choice));
  say(byId("plan"), `Plan ${layout.Plan.slice(0, 12)}.`);
}

function showStatus(tone, status, detail) {
  document.body.dataset.tone = tone;
  say(byId("status"), status);
  say(byId("detail"), detail);
}

function showSide(section, thought, robots) {
  const part = (name) => section.querySelector("." + name);
  const milliseconds = (seconds) => `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
  say(part("stage"), thought ? `at stage ${thought.Stage}` : "");
  say(part("bound"), thought?.Bound || NOTHING);
  say(part("states"), thought?.States ?? NOTHING);
  say(part("time"), thought ? milliseconds(thought.Seconds) : NOTHING);
  say(part("caveat"), thought?.Caveat ?? "");
  repaint(part("robots"), robots, () => {
    for (const [name, remark] of robots) {
      const item = add(part("robots"), "li");
      add(item, "b", name);
      item.append(" " + remark);
    }
  });
}

function show(view) {
  showStatus(view.Tone, view.Status, view.Detail);
  byId("start").disabled = !view.CanStart;
  byId("start").hidden = view.CanRelease;
  byId("release").hidden = !view.CanRelease;
  byId("pause").disabled = !view.CanPause && view.Identified < 0;
  byId("placed").hidden = !view.CanPlace;
  byId("identify").hidden = !view.CanStart || view.CanPlace;

  const robots = layout.Robots.map(({ Name }, i) => {
    if (!view.Robots[i].Located) return [Name, "has no pose"];
    if (i === layout.Robots.length - 1) return [Name, view.Person ? "is played by a person" : "knows where everyone is"];
    return [Name, view.Percepts[i] ? `perceives: ${view.Percepts[i]}` : "has no percept yet"];
  });
  [robots.slice(0, -1), robots.slice(-1)].forEach((own, side) => {
    showSide(sections[side], view.Sides[side], own);
  });

  document.body.classList.toggle("person", view.Person);
  byId("person").hidden = !view.Person;
  pad.show(view);
  byId("building").dataset.shading = byId("layers").elements.layer.value;
  for (const floor of floors) floor.show(view);
  floors.at(-1).showTargets(view.Offer, pad.chosen, (move) => pad.choose(move));

  say(byId("mean"), view.Episodes ? view.MeanReturn : NOTHING);
  say(byId("episodes"), view.Episodes);
  say(byId("captures"), view.Captures);
  byId("value").hidden = !view.Bounds;
  say(byId("lower"), view.Bounds?.LowerText);
  say(byId("upper"), view.Bounds?.UpperText);
  showChart(byId("chart"), view.Bounds, view.Score ?? []);
}

async function fetchView() {
  try {
    const view = await get("view");
    if (view.Plan !== layout?.Plan) lay(await get("layout"));
    return view;
  } catch {
    return undefined;
  }
}

async function follow() {
  const view = await fetchView();
  setTimeout(follow, view && !document.hidden ? PERIOD : IDLE_PERIOD);
  document.body.classList.toggle("lost", !view);
  if (!view) showStatus("warning", "No viewer", "it has ended or is out of reach, so this page cannot stop the robots");
  else if (view.Plan === layout.Plan) show(view);
}

for (const name of ["identify", "placed", "start", "pause", "reset", "release", "stop"]) {
  byId(name).onclick = (event) => {
    if (event.detail > 1 && ["start", "identify"].includes(name)) return; // they take the places of other buttons: a double click must not do both
    if (event.detail > 0) event.target.blur(); // or Space would press it again
    send("command", { Name: name });
  };
}
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") send("command", { Name: "stop" });
});
byId("layers").onclick = (event) => event.detail > 0 && setTimeout(() => document.activeElement.blur()); // the arrow keys are the evader's
follow();
