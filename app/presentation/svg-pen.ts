// The strokes of a technical drawing. They take the colour of the text around them.
import { escapeMarkup } from "./markup.js";

export type Point = [x: number, y: number];

export const MATERIAL = 'fill="currentColor" fill-opacity="0.14"';
export const THIN = 'fill="none" stroke="currentColor" stroke-width="0.8"';
export const OUTLINE = 'fill="none" stroke="currentColor" stroke-width="1.3"';
/** Reads on light and on dark. */
const AMBER = 'fill="none" stroke="#c28a00"';
export const ENGAGED = `${AMBER} stroke-width="3.5"`;
/** For the many arcs that make up a patch. */
export const ENGAGED_PATCH = `${AMBER} stroke-width="2" stroke-linecap="round"`;

export function path(points: Point[], look: string, closed = false): string {
  const steps = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  return points.length < 2 ? "" : `<path d="M${steps}${closed ? "Z" : ""}" ${look}/>`;
}

export function label([x, y]: Point, text: string): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}">${escapeMarkup(text)}</text>`;
}

export function between(from: number, to: number, steps = 48): number[] {
  return Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);
}
