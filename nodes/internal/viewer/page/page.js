import { showChart } from "./chart.js";
import { add, byId, repaint, say } from "./dom.js";
import { Floor } from "./floor.js";
import { follow } from "./follow.js";
import { remember, send } from "./link.js";
import { Pad } from "./pad.js";

const NOTHING = "–";

const sections = [byId("pursuer"), byId("evader")];
let layout, floors, pad;

function lay(newLayout) {
  layout = newLayout;
  document.body.classList.toggle("one-map", layout.Views === 1);
  document.body.classList.toggle("blind", !layout.Sight);
  floors = [...document.querySelectorAll("svg.floor")].filter((svg) => svg.clientWidth > 0).map((svg) => new Floor(svg, layout));
  pad = new Pad((choice) => send("choice", choice));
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

const layers = byId("layers");
layers.elements.layer.value = history.state?.layer ?? layers.elements.layer.value;
layers.onchange = () => remember({ layer: layers.elements.layer.value });
follow("index.html", lay, show);
