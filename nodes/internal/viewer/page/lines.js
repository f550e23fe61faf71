// Lines are lists of [x, y], in the SVG's units.

export const distance = ([x, y], [otherX, otherY]) => Math.hypot(otherX - x, otherY - y);

export const lengthOf = (line) => line.slice(1).reduce((sum, point, i) => sum + distance(line[i], point), 0);

// along returns the point at a length from a line's start. Beyond its end, the line goes straight on.
export function along(line, length) {
  let i = 1;
  for (; i < line.length - 1 && length > distance(line[i - 1], line[i]); i++) length -= distance(line[i - 1], line[i]);
  const share = length / (distance(line[i - 1], line[i]) || 1);
  return line[i].map((end, axis) => line[i - 1][axis] + share * (end - line[i - 1][axis]));
}

export const heading = ([x, y], [toX, toY]) => Math.atan2(toY - y, toX - x);

const aside = ([x, y], angle, offset) => [x - offset * Math.sin(angle), y + offset * Math.cos(angle)];

// arrow returns the outline of an arrow along a line, between two lengths. Shaft and barb are half widths.
export function arrow(line, from, to, shaft, barb) {
  const neck = Math.max(to - 1.7 * barb, from);
  const [base, tip] = [along(line, neck), along(line, to)];
  const steps = line.length > 2 ? Math.ceil((neck - from) / 4) : 1;
  const side = (sign) => [
    ...Array.from({ length: steps }, (_, i) => from + (i * (neck - from)) / steps).map((length) =>
      aside(along(line, length), heading(along(line, Math.max(length - 3, 0)), along(line, length + 3)), sign * shaft)),
    ...[shaft, barb].map((offset) => aside(base, heading(base, tip), sign * offset)),
  ];
  return [...side(1), tip, ...side(-1).reverse()];
}
