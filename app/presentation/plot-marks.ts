// A plot's series as SVG. Each colour has a marker of its own, so that a figure can be read in grey.
import { PLOT_COLORS, type PlotColor, type Series } from "./plot.js";

export type ToPixel = (value: number) => number;
export type Paint = (color: PlotColor) => string;

export interface Look {
  color: string;
  /** Which marker, counted round the shapes. */
  shape: number;
  /** Whether a line or an envelope carries that marker here and there. */
  marked: boolean;
}

export const round = (pixel: number): number => Math.round(pixel * 10) / 10;
export const inColor: Paint = (color) => PLOT_COLORS[color][0];

/** Outlines about a point, in the order of the screens' markers: circle, square, triangle, diamond, then two more. */
const SHAPES = [
  "m-3.2,0a3.2,3.2 0 1 0 6.4,0a3.2,3.2 0 1 0 -6.4,0z",
  "m-2.9,-2.9h5.8v5.8h-5.8z",
  "m0,-4l3.8,6.6h-7.6z",
  "m0,-4.2l4.2,4.2l-4.2,4.2l-4.2,-4.2z",
  "m-3.5,-3.5l7,7m0,-7l-7,7",
  "m-4.5,0h9m-4.5,-4.5v9",
];
const GREYS = ["#000000", "#777777", "#b0b0b0"];
/** Envelopes fill the same area, and their colours are equally dark. These shares of white, or of black, part them. */
const TONES = [0, 0.5, -0.65];
const MARKS_ON_A_LINE = 7;

function toned(color: string, share: number): string {
  const mix = (part: number): number => Math.round(part + share * (share > 0 ? 255 - part : part));
  return color.replace(/\w\w/g, (hex) => mix(parseInt(hex, 16)).toString(16).padStart(2, "0"));
}

/** How each of these series, which share a plot, is told from the others. */
export function looksOf(series: readonly Series[], grey: boolean): (each: Series) => Look {
  const drawn = series.filter(({ x, color }) => x.length > 0 && color !== "muted");
  const colors = [...new Set(drawn.map(({ color }) => color))];
  return (given) => {
    // An entry of the legend that names its marker looks like the lines that it stands for.
    const isKey = given.x.length === 0 && given.marker !== undefined;
    const each = (isKey && drawn.find(({ kind, color }) => kind === given.kind && color === given.color)) || given;
    const place = Math.max(0, colors.indexOf(each.color));
    const rivals = drawn.filter(
      ({ lane, kind, color }) => lane === each.lane && kind === each.kind && color !== each.color,
    );
    // Beside points of the same look, a marker on a line would be taken for one more.
    const alike = each.kind === "dashed" ? ["points", "hollow-points"] : ["points"];
    const hasPoints = drawn.some(({ kind, color }) => alike.includes(kind) && color === each.color);
    const shade = each.color === "muted" ? GREYS[1] : GREYS[rivals.length > 0 ? place % GREYS.length : 0];
    const overlapping = each.kind === "envelope" && rivals.length > 0;
    return {
      color: grey ? shade : toned(inColor(each.color), overlapping ? TONES[place % TONES.length] : 0),
      // In a stack, the strip tells them apart.
      shape: each.marker ?? (each.lane === undefined ? place : 0),
      marked: drawn.includes(each) && !each.thick && rivals.length > 0 && !hasPoints && each.kind !== "band",
    };
  };
}

/** The stretches between gaps, as indices. */
function stretches(pixels: number[][]): number[][] {
  const found: number[][] = [[]];
  pixels.forEach((point, i) => (point.every(Number.isFinite) ? found[found.length - 1].push(i) : found.push([])));
  return found.filter((stretch) => stretch.length > 0);
}

function markers(points: number[][], { color, shape }: Look, hollow: boolean): string {
  const path = points.map(([x, y]) => `M${round(x)},${round(y)}${SHAPES[shape % SHAPES.length]}`).join("");
  return path && `<path d="${path}" stroke="${color}" stroke-width="1.3" fill="${hollow ? "#fff" : color}"/>`;
}

function errorBars({ x, low = [], high = [] }: Series, toX: ToPixel, toY: ToPixel, color: string): string {
  const bars = Array.from(x, (at, i) => [toX(at), toY(low[i]), toY(high[i])])
    .filter((bar) => bar.every(Number.isFinite))
    .map(([at, from, to]) => `M${at},${from}m-3,0h6m-3,0V${to}m-3,0h6`);
  return bars.length > 0 ? `<path d="${bars.join("")}" stroke="${color}" stroke-width="1.3"/>` : "";
}

export function drawSeries(series: Series, look: Look, toX: ToPixel, toY: ToPixel): string {
  const { kind, y } = series;
  const { color } = look;
  const low = kind === "band" || kind === "envelope" ? (series.low ?? y) : y;
  const pixels = Array.from(series.x, (x, i) => [toX(x), toY(y[i]), toY(low[i])]);
  const parts = stretches(pixels);
  const points = parts.flat().map((i) => pixels[i]);
  if (kind === "points" || kind === "hollow-points")
    return errorBars(series, toX, toY, color) + markers(points, look, kind === "hollow-points");

  // Staggered, so that the markers of lines that run together do not hide each other.
  const every = Math.ceil(points.length / MARKS_ON_A_LINE);
  const first = Math.floor(every * ((0.2 + 0.27 * look.shape) % 1));
  const spaced = points.filter((_, i) => look.marked && i % every === first);
  const marks = markers(spaced, look, kind !== "line");
  const trace = (indices: number[], side: 1 | 2): string =>
    indices.map((i) => `${pixels[i][0]},${pixels[i][side]}`).join(" ");
  if (kind === "line" || kind === "dashed") {
    const path = parts.map((part) => `M${trace(part, 1)}`).join("");
    const dash = kind === "dashed" ? ' stroke-dasharray="6 4"' : "";
    return `<path d="${path}" fill="none" stroke="${color}" stroke-width="${series.thick ? 2.6 : 1.4}"${dash}/>${marks}`;
  }
  const outline = parts.map((part) => `M${trace(part, 1)} ${trace(part.toReversed(), 2)}Z`).join("");
  const fill = kind === "band" ? 'opacity="0.16"' : `opacity="0.85" stroke="${color}"`;
  return `<path d="${outline}" fill="${color}" ${fill}/>${marks}`;
}

/** A series' sample for the legend, 20 wide from the point given. */
export function drawSwatch(series: Series, look: Look, left: number, middle: number): string {
  const x = series.kind.endsWith("points") ? [10] : [0, 20];
  const half = series.kind === "band" || series.kind === "envelope" ? 4 : 0;
  const sample = { ...series, x, y: x.map(() => -half), low: x.map(() => half), high: undefined };
  const [toX, toY] = [left, middle].map((origin) => (offset: number) => round(origin + offset));
  const mark = look.marked ? markers([[left + 10, middle]], look, series.kind !== "line") : "";
  return drawSeries(sample, { ...look, marked: false }, toX, toY) + mark;
}
