import { draw, polyline, repaint } from "./dom.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [34, 10, 8, 22];

// step is a round number that cuts a span into at most so many parts.
function step(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= span / parts || multiple === 10);
}

// showChart draws the mean return after each episode against the plan's bounds.
export function showChart(svg, bounds, marks) {
  const [width, height] = [svg.clientWidth, svg.clientHeight];
  repaint(svg, [bounds, marks, width, height], () => {
    const latest = marks.at(-1);
    const episodes = Math.max(latest?.Episodes ?? 0, 10);
    // The first episodes swing widely, and must not flatten the rest for ever.
    const settled = marks.filter((mark) => mark.Episodes > episodes / 12);
    const highest = 1.1 * Math.max(1.5 * (bounds?.Upper ?? 1), 0.01, ...settled.map((mark) => mark.Mean + 2 * mark.StandardError));
    const x = (episode) => LEFT + ((width - LEFT - RIGHT) * episode) / episodes;
    const y = (value) => height - BOTTOM - (height - TOP - BOTTOM) * Math.min(Math.max(value / highest, 0), 1);
    const level = (value) => [[x(0), y(value)], [x(episodes), y(value)]];

    for (let i = 0, up = step(highest, 5); i * up <= highest; i++) {
      draw(svg, "path", { class: "grid", d: polyline(level(i * up)) });
      draw(svg, "text", { class: "tick", x: LEFT - 6, y: y(i * up) }, Number((i * up).toPrecision(3)));
    }
    for (let episode = 0; episode <= episodes; episode += step(episodes, 5)) {
      draw(svg, "text", { x: x(episode), y: height - 9 }, episode);
    }
    const uncertain = marks.filter((mark) => mark.StandardError > 0);
    const edge = (sign) => uncertain.map((mark) => [x(mark.Episodes), y(mark.Mean + sign * 2 * mark.StandardError)]);
    if (uncertain.length > 1) draw(svg, "path", { class: "error", d: polyline([...edge(1), ...edge(-1).reverse()]) });
    if (bounds) {
      draw(svg, "path", { class: "band", d: polyline([...level(bounds.Upper), ...level(bounds.Lower).reverse()]) });
      draw(svg, "path", { class: "upper", d: polyline(level(bounds.Upper)) });
      draw(svg, "path", { class: "lower", d: polyline(level(bounds.Lower)) });
    }
    if (!latest) return;
    draw(svg, "path", { class: "mean", d: polyline(marks.map((mark) => [x(mark.Episodes), y(mark.Mean)])) });
    draw(svg, "circle", { class: "latest", cx: x(latest.Episodes), cy: y(latest.Mean), r: 3.5 });
  });
}
