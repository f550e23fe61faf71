// The operator's buttons. None ever moves or hides, so a second click lands on the button of the first.
import { byId, say } from "./dom.js";
import { post, refuse, remember, send } from "./link.js";

const RESEND = 400; // in milliseconds
const STOP_PATIENCE = 3 * RESEND; // so that stops never take all six of the browser's connections

const bar = document.querySelector("nav");
const buttons = [...bar.querySelectorAll("button:not(#stop)")];
let view = {};
let resending; // the timer of a stop that the viewer has not confirmed

const whyNot = (name) => (resending ? "the stop is not confirmed yet" : view.Lost ?? view.Unavailable?.[name]);

// showCommands takes the latest view.
export function showCommands(latest = view) {
  if (latest.Stops > view.Stops && latest.Stopped) confirmStop(); // on a slow link, no answer to a stop may come in time
  view = latest;
  for (const button of buttons) button.disabled = Boolean(whyNot(button.id));
  const silent = view.Unstopped?.length ? `The stop is not confirmed by ${view.Unstopped.join(", ")}.` : "";
  say(byId("unconfirmed"), resending ? "The stop is not confirmed. It is being sent again: use the robots' own stop." : silent);
  say(byId("unheeded"), view.Disobedience ?? "");
}

function confirmStop() {
  if (resending) remember({ stopping: false });
  resending = clearInterval(resending);
}

function stop() {
  const order = { Name: "stop", Press: Math.random() };
  const attempt = () => post("command", order, STOP_PATIENCE).then(() => resending === timer && confirmStop(), () => showCommands());
  clearInterval(resending);
  const timer = (resending = setInterval(attempt, RESEND));
  attempt();
  showCommands();
  remember({ stopping: true });
}

// Stop acts as the finger lands: one that slides a little makes no click.
byId("stop").onpointerdown = stop;
window.addEventListener("keydown", (event) => event.key === "Escape" && !event.repeat && stop());
if (history.state?.stopping) stop();

// A disabled button lets its clicks through to the bar, which says why it is disabled.
bar.onclick = ({ target, detail, clientX, clientY }) => {
  const under = ({ left, right, top, bottom }) => clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
  const button = target.closest("button") ?? buttons.find((b) => under(b.getBoundingClientRect()));
  if (detail > 0) button?.blur(); // or Space would press it again
  if (!button || (detail > 1 && button.id === bar.dataset.last)) return;
  bar.dataset.last = button.id;
  if (button.id === "stop") return void (detail === 0 && stop());
  if (whyNot(button.id)) refuse(`Not done: ${whyNot(button.id)}`);
  else send("command", { Name: button.id, Stops: view.Stops });
};

// dock keeps the bar at the foot of what can be seen, and at its own size, on a small screen or a page that is pinched.
function dock() {
  const { scale, offsetLeft, offsetTop, width, height } = visualViewport;
  const docked = scale > 1.01 || matchMedia("(max-width: 68rem)").matches;
  document.body.classList.toggle("docked", docked);
  bar.style.width = docked ? `${width * scale}px` : "";
  bar.style.transform = docked ? `translate(${offsetLeft}px, ${offsetTop + height}px) scale(${1 / scale}) translateY(-100%)` : "";
}

visualViewport.onresize = visualViewport.onscroll = dock;
dock();
