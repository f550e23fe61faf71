import { add, byId, repaint, say } from "./dom.js";
import { Floor } from "./floor.js";
import { follow } from "./follow.js";
import { allowWalking } from "./walk.js";

const NOTHING = "–";
const PROMISES = {
  sure: () => "Whoever is in will be seen, however they move.",
  likely: ({ Chance }) => `Whoever is in would have been seen by now, with a chance of at least ${Math.floor(100 * Chance)}%.`,
  still: () => "Whoever stays put will be seen. Somebody on the move may slip by.",
};

let layout, floor;

function lay(newLayout) {
  layout = newLayout;
  floor = new Floor(byId("building"), layout);
}

function show(view) {
  document.body.classList.toggle("person", view.Person);
  byId("person").hidden = !view.Person;
  allowWalking(view.Person && !view.Lost);
  floor.show(view);
  floor.showIntruder(view.Intruder);
  for (const [id, text] of Object.entries({ unseen: view.Unseen, elapsed: view.Elapsed, left: view.Left })) say(byId(id), text || NOTHING);
  say(byId("promise"), view.Promise && `promise: ${view.Promise}`);
  say(byId("meaning"), PROMISES[view.Promise]?.(view) ?? "");
  say(byId("note"), view.Note);
  const list = document.querySelector(".robots");
  repaint(list, view.Remarks, () => {
    view.Remarks.forEach((remark, robot) => {
      const item = add(list, "li");
      add(item, "b", layout.Robots[robot].Name);
      item.append(" " + remark);
    });
  });
}

follow("search.html", lay, show);
