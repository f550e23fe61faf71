// What every page does: it asks for the view again and again, and shows the status and the buttons.
import { showCommands } from "./commands.js";
import { byId, say } from "./dom.js";
import { get } from "./link.js";

const PERIOD = 80; // both in milliseconds
const IDLE_PERIOD = 1000;

// without is the last view, as it stands when the viewer no longer answers. A game that was over stays over.
function without(view) {
  const words = view?.Over
    ? { Detail: "the last episode is over, and the viewer has ended" }
    : { Tone: "warning", Status: "No viewer", Detail: "it has ended or is out of reach, so this page cannot stop the robots" };
  return { ...view, ...words, Lost: "the viewer does not answer", Choosing: false, Offer: undefined, Disobedience: "" };
}

// follow calls lay with each new plan's layout, and show with each view. A plan that needs another page gets it.
export function follow(page, lay, show) {
  let plan;

  async function fetchView() {
    const view = await get("view");
    if (view.Plan === plan) return view;
    const layout = await get("layout");
    if (layout.Page !== page) return location.replace("./");
    const { Min, Max } = layout.Bounds;
    document.body.style.setProperty("--aspect", (Max.X - Min.X) / (Max.Y - Min.Y));
    say(byId("plan"), `Plan ${layout.Plan.slice(0, 12)}.`);
    lay(layout);
    plan = layout.Plan;
    return view;
  }

  async function refresh(last) {
    const fresh = await fetchView().catch(() => undefined);
    setTimeout(refresh, fresh && !document.hidden ? PERIOD : IDLE_PERIOD, fresh ?? last);
    const view = fresh ?? without(last);
    document.body.classList.toggle("lost", !fresh && !view.Over);
    document.body.dataset.tone = view.Tone;
    showCommands(view);
    say(byId("status"), view.Status);
    say(byId("detail"), view.Detail);
    if (!plan || view.Plan !== plan) return;
    say(byId("ending"), view.Ending);
    show(view);
  }

  refresh();
}
