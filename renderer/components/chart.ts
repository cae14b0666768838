// Draws a PlotSpec with chart.js.
import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  type Plugin,
  type Point,
  PointElement,
  type Scale,
  type ScaleOptions,
  Tooltip,
} from "chart.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import {
  axisTitle,
  drawingOrder,
  equalScaleRanges,
  multiplesWithin,
  PLOT_COLORS,
  type PlotAxis,
  type PlotColor,
  type PlotSpec,
  type Series,
  tickStep,
} from "../../app/presentation/plot.js";
import { isDark } from "../engine/state.js";

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Filler, Tooltip);
Chart.defaults.font.family = "system-ui, sans-serif";

export type LineChart = Chart<"line", Point[]>;

/** As #rrggbb, for the current theme. */
export function colorOf(color: PlotColor): string {
  return PLOT_COLORS[color][isDark.value ? 1 : 0];
}

const MARKERS = ["circle", "rect", "triangle", "rectRot", "crossRot", "cross"] as const;

export const laneId = (lane = 0): string => (lane === 0 ? "y" : `y${lane}`);

function datasetsOf({
  label,
  kind,
  color: name,
  x,
  y,
  low,
  high,
  marker,
  lane,
  thick,
}: Series): ChartDataset<"line", Point[]>[] {
  const color = colorOf(name);
  const points = (values: ArrayLike<number>): Point[] => Array.from(x, (at, i) => ({ x: at, y: values[i] }));
  const line = {
    label,
    yAxisID: laneId(lane),
    data: points(y),
    borderColor: color,
    backgroundColor: color,
    borderWidth: thick ? 3 : 1.6,
    ...(thick && { borderJoinStyle: "round" as const }),
    pointRadius: 0,
  };
  switch (kind) {
    case "line":
      return [line];
    case "dashed":
      return [{ ...line, borderDash: [6, 4] }];
    case "points":
    case "hollow-points": {
      const shape = marker === undefined ? {} : { pointStyle: MARKERS[marker % MARKERS.length], pointRadius: 5 };
      const filling = kind === "points" ? { pointRadius: 3.5 } : { pointRadius: 4, backgroundColor: "transparent" };
      const dots = { ...line, showLine: false, ...filling, ...shape };
      if (!low || !high) return [dots];
      // One line, broken between the bars, with a dash at each of their ends.
      const data = Array.from(x).flatMap((at, i) => [low[i], high[i], NaN].map((end) => ({ x: at, y: end })));
      return [dots, { ...line, label: `${label}, end of the interval`, data, pointStyle: "line", pointRadius: 4 }];
    }
    default: {
      const edge = { ...line, borderWidth: kind === "band" ? 0 : 1, borderJoinStyle: "bevel" as const };
      const backgroundColor = color + (kind === "band" ? "2b" : "a8");
      return [
        { ...edge, backgroundColor, fill: "+1" },
        { ...edge, data: points(low ?? y) },
      ];
    }
  }
}

export function scaleOf(axis: PlotAxis): ScaleOptions<"linear"> & { type: "linear" } {
  const muted = colorOf("muted");
  const { categories } = axis;
  const decade = (value: number): boolean => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  return {
    // The two scales take the same options as far as these go.
    type: (axis.log ? "logarithmic" : "linear") as "linear",
    min: axis.min,
    max: axis.max,
    title: { display: true, text: axisTitle(axis), color: muted, padding: 2 },
    grid: { color: `${muted}30`, drawOnChartArea: !categories },
    ...(categories && { afterBuildTicks: (scale) => void (scale.ticks = categories.map((_, value) => ({ value }))) }),
    border: { color: `${muted}80` },
    ticks: {
      color: muted,
      stepSize: axis.step,
      includeBounds: false,
      maxRotation: 0,
      callback: (value) =>
        categories?.[Number(value)] ?? (axis.log && !decade(Number(value)) ? null : formatNumber(Number(value), 9)),
    },
  };
}

type Scales = Record<string, ReturnType<typeof scaleOf>>;

/** On a low plot chart.js would drop every other tick, which may be zero. */
function thinTicks(scale: Scale): void {
  const room = Math.max(4, (scale.chart.height - 60) / 18);
  if (scale.type === "linear" && scale.ticks.length > room) roundTicks(scale, room);
}

function roundTicks(scale: Scale, count: number): void {
  scale.ticks = multiplesWithin([scale.min, scale.max], tickStep(scale.max - scale.min, count)).map((value) => ({
    value,
  }));
}

/** A y scale for each strip, from the top. A blank one between two keeps their labels apart. */
export function laneScales(lanes: PlotAxis[]): Scales {
  if (lanes.length === 1)
    return { y: { ...scaleOf(lanes[0]), ...(!lanes[0].categories && { afterBuildTicks: thinTicks }) } };
  const hidden = { display: false };
  const placed = { type: "linear", axis: "y", position: "left", stack: "lanes" } as const;
  // chart.js would widen a low strip to its next ticks, and leave the curve half of the height.
  const afterBuildTicks = (scale: Scale): void =>
    roundTicks(scale, Math.min(8, Math.max(5, scale.chart.height / lanes.length / 24)));
  const scales: Scales = {};
  lanes.forEach((lane, i) => {
    const scale = scaleOf(lane);
    const ticks = { ...scale.ticks, autoSkip: false };
    if (i > 0)
      scales[`gap${i}`] = {
        ...placed,
        weight: 1 - 2 * i,
        stackWeight: 0.16,
        grid: hidden,
        ticks: hidden,
        border: hidden,
      };
    scales[laneId(i)] = { ...scale, ...placed, afterBuildTicks, bounds: "data", grace: "4%", weight: -2 * i, ticks };
  });
  return scales;
}

/** Keeps the grid out of the gaps between strips, and rules their edges. */
export const laneGaps: Plugin<"line"> = {
  id: "lane-gaps",
  beforeDatasetsDraw({ ctx, chartArea: { left, width }, scales }) {
    ctx.save();
    ctx.fillStyle = `${colorOf("muted")}80`;
    for (const { top, bottom } of Object.values(scales).filter(({ id }) => id.startsWith("gap"))) {
      ctx.clearRect(left, top, width + 1, bottom - top);
      for (const edge of [top, bottom]) ctx.fillRect(left, Math.round(edge), width, 1);
    }
    ctx.restore();
  },
};

const specs = new WeakMap<object, PlotSpec>();

const regionsAndRules: Plugin<"line"> = {
  id: "regions-and-rules",
  beforeDatasetsDraw(chart) {
    const { regions = [], rules = [] } = specs.get(chart) ?? {};
    const { ctx, chartArea: area, scales } = chart;
    let freeFrom = -Infinity;
    const shade = (from: number, to: number, color: PlotColor, opacity: number, label?: string): void => {
      const left = Math.max(area.left, scales.x.getPixelForValue(from));
      const right = Math.min(area.right, scales.x.getPixelForValue(to));
      if (right < left) return;
      ctx.fillStyle = colorOf(color);
      ctx.globalAlpha = opacity;
      ctx.fillRect(left, area.top, Math.max(1, right - left), area.height);
      ctx.globalAlpha = 1;
      if (!label || left < freeFrom) return;
      ctx.fillText(label, left + 3, area.top - 4);
      freeFrom = left + ctx.measureText(label).width + 8;
    };
    ctx.save();
    ctx.font = "11px system-ui, sans-serif";
    const all = [
      ...regions.map((region) => ({ ...region, opacity: 0.14 })),
      ...rules.map(({ x, ...rule }) => ({ ...rule, from: x, to: x, opacity: 0.55 })),
    ];
    for (const each of all.sort((a, b) => a.from - b.from))
      shade(each.from, each.to, each.color, each.opacity, each.label);
    ctx.restore();
  },
};

// The owner sizes it: a responsive chart would resize a frame later, and with one scale the ranges depend on the size.
export const FIXED_CHART = { responsive: false, maintainAspectRatio: false, animation: false } as const;

export function createChart(canvas: HTMLCanvasElement): LineChart {
  const options = { ...FIXED_CHART };
  return new Chart(canvas, { type: "line", data: { datasets: [] }, options, plugins: [regionsAndRules, laneGaps] });
}

/** The run of the nearest point, if that is within a finger's reach of this pixel. */
export function runNear({ scales }: LineChart, { series }: PlotSpec, left: number, top: number): number | undefined {
  const near = series.flatMap(({ runs = [], x, y }) =>
    runs.map((run, i) => ({
      run,
      distance: Math.hypot(scales.x.getPixelForValue(x[i]) - left, scales.y.getPixelForValue(y[i]) - top),
    })),
  );
  return near.filter(({ distance }) => distance < 14).sort((a, b) => a.distance - b.distance)[0]?.run;
}

function isRising(values: ArrayLike<number>): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

export function drawChart(chart: LineChart, spec: PlotSpec): void {
  specs.set(chart, spec);
  const options = (x: PlotAxis, y: PlotAxis): ChartOptions<"line"> => ({
    ...FIXED_CHART,
    // Without parsing, chart.js takes x to be sorted and would cut off a loop or an outline.
    parsing: spec.series.every(({ x: values }) => isRising(values)) ? false : { xAxisKey: "x", yAxisKey: "y" },
    layout: { padding: { top: spec.regions || spec.rules ? 16 : 4, right: 8 } },
    interaction: { mode: "nearest", axis: "xy", intersect: false },
    scales: { x: scaleOf(x), ...laneScales(spec.lanes ?? [y]) },
    plugins: {
      tooltip: {
        displayColors: false,
        callbacks: {
          title: ([item]) =>
            spec.x.categories?.[Math.round(item?.parsed.x ?? 0)] ?? `${formatNumber(item?.parsed.x, 6)} ${spec.x.unit}`,
          label: ({ dataset, parsed }) =>
            `${dataset.label}: ${formatNumber(parsed.y)} ${(spec.lanes?.find((_, i) => laneId(i) === dataset.yAxisID) ?? spec.y).unit}`,
        },
      },
    },
  });
  // chart.js draws its first dataset in front.
  chart.data.datasets = drawingOrder(spec.series).reverse().flatMap(datasetsOf);
  chart.options = options(spec.x, spec.y);
  chart.update("none");
  if (!spec.equalScale) return;
  const [x, y] = equalScaleRanges(spec, chart.chartArea.width, chart.chartArea.height);
  chart.options = options({ ...spec.x, min: x[0], max: x[1] }, { ...spec.y, min: y[0], max: y[1] });
  chart.update("none");
}
