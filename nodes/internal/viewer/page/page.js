import { showChart } from "./chart.js";
import { showCommands } from "./commands.js";
import { add, byId, repaint, say } from "./dom.js";
import { Floor } from "./floor.js";
import { get, remember, send } from "./link.js";
import { Pad } from "./pad.js";

const PERIOD = 80; // all in milliseconds
const IDLE_PERIOD = 1000;
const NOTHING = "–";

const sections = [byId("pursuer"), byId("evader")];
let layout, floors, pad;

function lay(newLayout) {
  layout = newLayout;
  const { Min, Max } = layout.Bounds;
  document.body.classList.toggle("one-map", layout.Views === 1);
  document.body.classList.toggle("blind", !layout.Sight);
  document.body.style.setProperty("--aspect", (Max.X - Min.X) / (Max.Y - Min.Y));
  floors = [...document.querySelectorAll("svg.floor")].filter((svg) => svg.clientWidth > 0).map((svg) => new Floor(svg, layout));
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
  say(byId("ending"), view.Ending);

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
  byId("building").dataset.shading = layers.elements.layer.value;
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

// without is the last view, as it stands when the viewer no longer answers. A game that was over stays over.
function without(view) {
  const words = view?.Over
    ? { Detail: "the last episode is over, and the viewer has ended" }
    : { Tone: "warning", Status: "No viewer", Detail: "it has ended or is out of reach, so this page cannot stop the robots" };
  return { ...view, ...words, Lost: "the viewer does not answer", Choosing: false, Offer: undefined, Disobedience: "" };
}

async function follow(last) {
  const fresh = await fetchView();
  setTimeout(follow, fresh && !document.hidden ? PERIOD : IDLE_PERIOD, fresh ?? last);
  const view = fresh ?? without(last);
  document.body.classList.toggle("lost", !fresh && !view.Over);
  showCommands(view);
  showStatus(view.Tone, view.Status, view.Detail);
  if (layout && view.Plan === layout.Plan) show(view);
}

const layers = byId("layers");
layers.elements.layer.value = history.state?.layer ?? layers.elements.layer.value;
layers.onchange = () => remember({ layer: layers.elements.layer.value });
follow();
