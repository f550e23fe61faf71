import { byId, say } from "./dom.js";

const PATIENCE = 4000; // in milliseconds

// A Refusal is the viewer's own no. Any other error says that it did not answer.
class Refusal extends Error {}

async function request(path, patience, options = {}) {
  const response = await fetch(path, { signal: AbortSignal.timeout(patience), ...options });
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

export const get = async (path) => (await request(path, PATIENCE)).json();

export const post = (path, order, patience = PATIENCE) =>
  request(path, patience, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(order) });

let timer;

// refuse shows for a while why something was not done.
export function refuse(why) {
  say(byId("refusal"), why);
  clearTimeout(timer);
  timer = setTimeout(() => say(byId("refusal"), ""), 2 * PATIENCE);
}

// send reports whether the viewer took an order, and if not, tells the person why.
export async function send(path, order) {
  try {
    await post(path, order);
    refuse("");
    return true;
  } catch (error) {
    refuse(error instanceof Refusal ? `Not done: ${error.message}` : "Not confirmed: the viewer does not answer");
    return false;
  }
}

// remember keeps values through a reload of this tab. Unlike web storage, its history is never blocked.
export const remember = (values) => history.replaceState({ ...history.state, ...values }, "");
