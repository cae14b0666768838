// A plot as a self-contained SVG on white, for saved figures and the report. It needs no DOM.
import { InputError } from "../../calibration/input-error.js";
import type { FigureStyle } from "../contract/figure.js";
import { escapeMarkup } from "./markup.js";
import { formatNumber, MM_PER_INCH } from "./numbers.js";
import { drawSeries, drawSwatch, inColor, type Look, looksOf, type Paint, round, type ToPixel } from "./plot-marks.js";
import {
  axisTitle,
  dataRange,
  drawingOrder,
  equalScaleRanges,
  lanesOf,
  multiplesWithin,
  type PlotAxis,
  type PlotSpec,
  type Range,
  type Series,
  tickStep,
} from "./plot.js";

/** All is laid out for text of this size, and the whole is then scaled to the font size asked for. */
const FONT = 12;
const LINE = 15;
const LANE_GAP = 12;
const CENTRED = 'text-anchor="middle"';

/** An estimate for Helvetica, on the wide side. */
const widthOf = (content: string): number => 6.6 * content.length;

interface Scale {
  ticks: { at: number; label: string }[];
  toPixel: ToPixel;
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${escapeMarkup(content)}</text>`;
}

/** Breaks between words, and within one only if it is longer than a line. */
function wrapped(content: string, width: number): string[] {
  const most = Math.max(8, Math.floor(width / widthOf("n")));
  return (content.match(new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S.{0,${most - 1}}`, "gsu")) ?? []).map((line) =>
    line.trim(),
  );
}

/** Unless `exact`, an end that the axis leaves open moves out to the next tick. Ticks are `room` apart or more. */
function makeScale(axis: PlotAxis, range: Range, [start, end]: Range, exact: boolean, room: number): Scale {
  const forward = axis.log ? Math.log10 : (value: number) => value;
  let [low, high] = range.map(forward);
  const roomFor = Math.max(2.5, Math.abs(end - start) / room);
  const given = axis.step && axis.step * 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / axis.step / roomFor)));
  const step = axis.log ? Math.ceil((high - low) / roomFor) : (given ?? tickStep(high - low, roomFor));
  if (!exact && axis.min === undefined) low = Math.floor(low / step) * step;
  if (!exact && axis.max === undefined) high = Math.ceil(high / step) * step;
  const values = multiplesWithin([low, high], step);
  const toPixel: ToPixel = (value) => round(start + ((forward(value) - low) / (high - low)) * (end - start));
  const ticks =
    axis.categories?.map((label, i) => ({ at: toPixel(i), label })) ??
    values.map((v) => (axis.log ? 10 ** v : v)).map((v) => ({ at: toPixel(v), label: formatNumber(v, 8) }));
  return { ticks, toPixel };
}

const widestTick = ({ ticks }: Scale): number => Math.max(0, ...ticks.map(({ label }) => widthOf(label)));

function drawLegend(
  series: Series[],
  lookOf: (each: Series) => Look,
  [left, right]: Range,
  top: number,
): { markup: string; bottom: number } {
  let [x, y, bottom] = [left, top, top];
  const entries = series.map((each) => {
    const lines = wrapped(each.label, right - left - 25);
    const width = 35 + widthOf(each.label);
    if (x > left && x + width - 10 > right) [x, y] = [left, bottom];
    const start = x;
    x += width;
    bottom = Math.max(bottom, y + LINE * lines.length);
    const label = lines.map((line, i) => text(start + 25, y + FONT + LINE * i, line));
    return drawSwatch(each, lookOf(each), start, y + FONT - 4) + label.join("");
  });
  return { markup: entries.join(""), bottom };
}

/** Shaded stretches and thin lines. With `labelled`, each is named where there is room. */
function drawRegions(
  spec: PlotSpec,
  x: ToPixel,
  [left, top, bottom]: number[],
  paint: Paint,
  labelled: boolean,
): string {
  const upright = (at: number): string => `M${x(at)},${top}V${bottom}`;
  const noted: Range[] = [];
  const note = (at: number, label: string | undefined, color: string): string => {
    const start = Math.max(left, x(at)) + 4;
    const end = start + widthOf(label ?? "");
    if (!labelled || !label || noted.some(([from, to]) => from < end && start < to)) return "";
    noted.push([start, end]);
    return text(start, top + 13, label, `fill="${color}"`);
  };
  return [
    ...(spec.regions ?? []).map(
      ({ from, to, color, label }) =>
        `<path d="${upright(from)}H${x(to)}V${top}Z" fill="${paint(color)}" opacity="0.12"/>${note(from, label, paint(color))}`,
    ),
    ...(spec.rules ?? []).map(
      ({ x: at, color, label }) =>
        `<path d="${upright(at)}" stroke="${paint(color)}" stroke-dasharray="3 3"/>${note(at, label, paint(color))}`,
    ),
  ].join("");
}

interface Page {
  width: number;
  height: number;
  heading: string;
  grey: boolean;
}

/** The least that a lane can be read at. A page that leaves less is made taller. */
const LEAST_LANE = 44;

/** Its markup, and the height that it took. */
function drawPlot(spec: PlotSpec, { width, height: asked, heading, grey }: Page): [string, number] {
  const paint: Paint = grey ? () => "#444444" : inColor;
  const lookOf = looksOf(spec.series, grey);
  const lanes = lanesOf(spec);
  const margin = Math.min(66, width / 8);
  const titleLines = wrapped(heading, width - margin - 8);
  const listed = spec.series.filter((series) => !series.unlisted);
  const legend = drawLegend(listed, lookOf, [margin, width - 4], 3 + LINE * titleLines.length);
  const top = legend.bottom + 6;
  const pitch = Math.max(LEAST_LANE + LANE_GAP, (asked - 38 - top + LANE_GAP) / lanes.length);
  const edges = lanes.map((_, i): Range => [round(top + (i + 1) * pitch - LANE_GAP), round(top + i * pitch)]);
  const [bottom, right] = [edges[edges.length - 1][0], round(width - 16)];

  const exact = spec.equalScale ?? false;
  const yScales = (rangeOf: (lane: PlotSpec) => Range): Scale[] =>
    lanes.map((lane, i) => makeScale(lane.y, rangeOf(lane), edges[i], exact, lanes.length > 1 ? 20 : 30));
  const fitted = yScales((lane) => dataRange(lane, "y"));
  const yTitles = lanes.map(({ y }) => wrapped(axisTitle(y), pitch + (lanes.length > 1 ? 0 : 40)));
  const titleRoom = LINE * Math.max(...yTitles.map((lines) => lines.length));
  const left = round(Math.max(margin, titleRoom + 12 + Math.max(...fitted.map(widestTick)) + (exact ? 8 : 0)));
  const ranges = exact ? equalScaleRanges(spec, right - left, bottom - top) : undefined;
  const ys = ranges ? yScales(() => ranges[1]) : fitted;
  const xScale = (room: number): Scale =>
    makeScale(spec.x, ranges?.[0] ?? dataRange(spec, "x"), [left, right], exact, room);
  const x = xScale(Math.max(44, widestTick(xScale(44)) + 16));

  const drawLane = (lane: PlotSpec, i: number): string => {
    const [y, [foot, head]] = [ys[i], edges[i]];
    const [across, down] = [round(right - left), round(foot - head)];
    const area = `x="${left}" y="${head}" width="${across}" height="${down}"`;
    const uprights = spec.x.categories ? [] : x.ticks.map(({ at }) => `M${at},${head}V${foot}`);
    const drained = grey ? ' style="filter:grayscale(1)"' : "";
    return [
      `<path stroke="#e4e4e4" d="${uprights.join("")}${y.ticks.map(({ at }) => `M${left},${at}H${right}`).join("")}"/>`,
      ...y.ticks.map(({ at, label }) => text(left - 5, at + 4, label, 'text-anchor="end"')),
      ...yTitles[i].map((line, k) =>
        text(-(head + foot) / 2, 13 + k * LINE, line, `${CENTRED} transform="rotate(-90)"`),
      ),
      // A nested viewport clips without an id, which would clash between the plots of one report.
      `<svg ${area} viewBox="${left} ${head} ${across} ${down}">`,
      spec.image ? `<image ${area} preserveAspectRatio="none"${drained} href="${escapeMarkup(spec.image.url)}"/>` : "",
      drawRegions(spec, x.toPixel, [left, head, foot], paint, i === 0),
      ...drawingOrder(lane.series).map((series) => drawSeries(series, lookOf(series), x.toPixel, y.toPixel)),
      `</svg><rect ${area} fill="none" stroke="${paint("muted")}"/>`,
    ].join("");
  };
  const markup = [
    ...titleLines.map((line, i) => text(margin, 2 + FONT + LINE * i, line, 'font-weight="bold"')),
    legend.markup,
    ...lanes.map(drawLane),
    ...x.ticks.map(({ at, label }) => text(Math.min(at, width - widthOf(label) / 2), bottom + 16, label, CENTRED)),
    text((left + right) / 2, bottom + 33, axisTitle(spec.x), CENTRED),
  ];
  return [markup.join(""), round(bottom + 38)];
}

/** `lengthOf` gives a side's length on the page, with its unit. */
function toSvg(spec: PlotSpec, page: Page, lengthOf: (side: number) => string): string {
  const [markup, height] = drawPlot(spec, page);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${lengthOf(page.width)}" height="${lengthOf(height)}"`,
    ` viewBox="0 0 ${round(page.width)} ${height}" role="img" font-family="Helvetica, Arial, sans-serif"`,
    ` font-size="${FONT}" fill="${page.grey ? "#000" : inColor("ink")}" stroke-linejoin="round">`,
    `<title>${escapeMarkup(spec.title)}</title><rect width="100%" height="100%" fill="#fff"/>${markup}</svg>`,
  ].join("");
}

/** Sizes in pixels. */
export function plotToSvg(spec: PlotSpec, width = 720, height = 400): string {
  return toSvg(spec, { width, height, heading: spec.title, grey: false }, String);
}

/** Less leaves no room for the data beside the labels. */
const LEAST_WIDTH = 14 * FONT;

/** A figure that is as wide, and whose text is as large, on paper as the style says. */
export function figureToSvg(spec: PlotSpec, style: FigureStyle): string {
  const perMm = FONT / ((style.fontSize * MM_PER_INCH) / 72);
  const least = Math.ceil(LEAST_WIDTH / perMm);
  if (style.width < least)
    throw new InputError(
      `Text of ${style.fontSize} pt needs a width of ${least} or more. Widen the figure, or make the font smaller.`,
    );
  const series = spec.series.filter(({ kind }) => style.bands || kind !== "band");
  // Without its title, a simulation must still not pass for a measurement.
  const heading = style.title ? spec.title : /\bsimulated\b/i.test(spec.title) ? "Simulated" : "";
  const height = style.height ?? style.width * Math.min(1.2, 0.5 + 0.12 * lanesOf(spec).length);
  return toSvg(
    { ...spec, series, regions: style.bands ? spec.regions : undefined },
    { width: style.width * perMm, height: height * perMm, heading, grey: style.grey },
    (side) => `${round(side / perMm)}mm`,
  );
}
