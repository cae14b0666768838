// A plot as a self-contained SVG on white, for saved images and the report. It needs no DOM.
import { escapeMarkup } from "./markup.js";
import { formatNumber } from "./numbers.js";
import {
  axisTitle,
  dataRange,
  drawingOrder,
  equalScaleRanges,
  PLOT_COLORS,
  type PlotAxis,
  type PlotColor,
  type PlotSpec,
  type Range,
  type Series,
} from "./plot.js";

interface Scale {
  ticks: number[];
  toPixel(value: number): number;
}

const paint = (color: PlotColor): string => PLOT_COLORS[color][0];
const round = (pixel: number): number => Math.round(pixel * 10) / 10;

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${escapeMarkup(content)}</text>`;
}

function tickStep(span: number, count: number): number {
  const decade = 10 ** Math.floor(Math.log10(span / count));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= span / count) ?? 10);
}

/** Unless `exact`, an end that the axis leaves open moves out to the next tick. */
function makeScale(axis: PlotAxis, range: Range, [start, end]: Range, exact: boolean): Scale {
  const forward = axis.log ? Math.log10 : (value: number) => value;
  let [low, high] = range.map(forward);
  const roomFor = Math.max(3, Math.abs(end - start) / 55);
  const step = axis.log ? Math.ceil((high - low) / roomFor) : (axis.step ?? tickStep(high - low, roomFor));
  if (!exact && axis.min === undefined) low = Math.floor(low / step) * step;
  if (!exact && axis.max === undefined) high = Math.ceil(high / step) * step;
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  return {
    ticks: axis.log ? ticks.map((power) => 10 ** power) : ticks,
    toPixel: (value) => round(start + ((forward(value) - low) / (high - low)) * (end - start)),
  };
}

/** The stretches between gaps, as indices. */
function stretches(pixels: number[][]): number[][] {
  const found: number[][] = [[]];
  pixels.forEach((point, i) => (point.every(Number.isFinite) ? found[found.length - 1].push(i) : found.push([])));
  return found.filter((stretch) => stretch.length > 0);
}

function drawSeries(series: Series, toX: Scale["toPixel"], toY: Scale["toPixel"]): string {
  const { kind, y, low = y } = series;
  const color = paint(series.color);
  const pixels = Array.from(series.x, (x, i) => [toX(x), toY(y[i]), toY(low[i])]);
  const parts = stretches(pixels);
  if (kind === "points" || kind === "hollow-points") {
    const dots = parts.flat().map((i) => `<circle cx="${pixels[i][0]}" cy="${pixels[i][1]}" r="3.5"/>`);
    return `<g stroke="${color}" stroke-width="1.5" fill="${kind === "points" ? color : "#fff"}">${dots.join("")}</g>`;
  }
  const trace = (indices: number[], side: 1 | 2): string =>
    indices.map((i) => `${pixels[i][0]},${pixels[i][side]}`).join(" ");
  if (kind === "line" || kind === "dashed") {
    const path = parts.map((part) => `M${trace(part, 1)}`).join("");
    const dash = kind === "dashed" ? ' stroke-dasharray="6 4"' : "";
    return `<path d="${path}" fill="none" stroke="${color}" stroke-width="1.6"${dash}/>`;
  }
  const outline = parts.map((part) => `M${trace(part, 1)} ${trace(part.toReversed(), 2)}Z`).join("");
  const look = kind === "band" ? 'opacity="0.16"' : `opacity="0.75" stroke="${color}"`;
  return `<path d="${outline}" fill="${color}" ${look}/>`;
}

function drawLegend(listed: Series[], left: number, right: number): { markup: string; rows: number } {
  let [x, row] = [left, 0];
  const entries = listed.map((series) => {
    const width = 42 + series.label.length * 6.4;
    if (x > left && x + width > right) [x, row] = [left, row + 1];
    const [start, y] = [x, 38 + row * 16];
    x += width;
    const at = series.kind.endsWith("points") ? [10] : [0, 20];
    const half = series.low ? 4 : 0;
    const sample = { ...series, x: at, y: at.map(() => -half), low: at.map(() => half) };
    const swatch = drawSeries(
      sample,
      (offset) => start + offset,
      (offset) => y - 4 + offset,
    );
    return swatch + text(start + 25, y, series.label);
  });
  return { markup: entries.join(""), rows: listed.length > 0 ? row + 1 : 0 };
}

export function plotToSvg(spec: PlotSpec, width = 720, height = 400): string {
  const [left, right, bottom] = [66, width - 18, height - 44];
  const listed = spec.series.filter((series) => !series.unlisted);
  const legend = drawLegend(listed, left, right);
  const top = 32 + legend.rows * 16;
  const exact = spec.equalScale ?? false;
  const ranges = exact
    ? equalScaleRanges(spec, right - left, bottom - top)
    : [dataRange(spec, "x"), dataRange(spec, "y")];
  const x = makeScale(spec.x, ranges[0], [left, right], exact);
  const y = makeScale(spec.y, ranges[1], [bottom, top], exact);
  const area = `x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"`;
  const upright = (at: number): string => `M${x.toPixel(at)},${top}V${bottom}`;
  const noted: Range[] = [];
  const note = (at: number, label: string | undefined, color: PlotColor): string => {
    const start = Math.max(left, x.toPixel(at)) + 4;
    const end = start + 6.2 * (label?.length ?? 0);
    if (!label || noted.some(([from, to]) => from < end && start < to)) return "";
    noted.push([start, end]);
    return text(start, top + 13, label, `font-size="11" fill="${paint(color)}"`);
  };
  const centred = 'text-anchor="middle"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${paint("ink")}" stroke-linejoin="round">`,
    `<title>${escapeMarkup(spec.title)}</title><rect width="100%" height="100%" fill="#fff"/>`,
    text(left, 19, spec.title, 'font-size="14" font-weight="bold"'),
    legend.markup,
    `<path stroke="#e3e7ec" d="${x.ticks.map(upright).join("")}`,
    `${y.ticks.map((at) => `M${left},${y.toPixel(at)}H${right}`).join("")}"/>`,
    ...x.ticks.map((at) => text(x.toPixel(at), bottom + 16, formatNumber(at, 8), centred)),
    ...y.ticks.map((at) => text(left - 6, y.toPixel(at) + 4, formatNumber(at, 8), 'text-anchor="end"')),
    text((left + right) / 2, height - 9, axisTitle(spec.x), centred),
    text(-(top + bottom) / 2, 16, axisTitle(spec.y), `${centred} transform="rotate(-90)"`),
    // A nested viewport clips without an id, which would clash between the plots of one report.
    `<svg ${area} viewBox="${left} ${top} ${right - left} ${bottom - top}">`,
    spec.image ? `<image ${area} preserveAspectRatio="none" href="${escapeMarkup(spec.image.url)}"/>` : "",
    ...(spec.regions ?? []).map(
      ({ from, to, color, label }) =>
        `<path d="${upright(from)}H${x.toPixel(to)}V${top}Z" fill="${paint(color)}" opacity="0.12"/>${note(from, label, color)}`,
    ),
    ...(spec.rules ?? []).map(
      ({ x: at, color, label }) =>
        `<path d="${upright(at)}" stroke="${paint(color)}" stroke-dasharray="3 3"/>${note(at, label, color)}`,
    ),
    ...drawingOrder(spec.series).map((series) => drawSeries(series, x.toPixel, y.toPixel)),
    `</svg><rect ${area} fill="none" stroke="${paint("muted")}"/></svg>`,
  ].join("");
}
