// Every name and reason reaches the page through textContent, never as markup.

export const byId = (id) => document.getElementById(id);

// draw adds an SVG element to parent.
export function draw(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// add adds an HTML element to parent.
export function add(parent, name, text = "") {
  const element = document.createElement(name);
  element.textContent = text;
  return parent.appendChild(element);
}

// say leaves unchanged text alone, so that it can be selected and is not read out again.
export function say(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

const painted = new WeakMap();

// repaint empties an element and calls paint, unless the data is what it was last time.
export function repaint(element, data, paint) {
  const key = JSON.stringify(data);
  if (painted.get(element) === key) return;
  painted.set(element, key);
  element.replaceChildren();
  paint();
}

export const polyline = (points) => "M" + points.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L");
