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
  type ScaleOptions,
  Tooltip,
} from "chart.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import {
  axisTitle,
  drawingOrder,
  equalScaleRanges,
  PLOT_COLORS,
  type PlotAxis,
  type PlotColor,
  type PlotSpec,
  type Series,
} from "../../app/presentation/plot.js";
import { isDark } from "../engine/state.js";

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Filler, Tooltip);
Chart.defaults.font.family = "system-ui, sans-serif";

export type LineChart = Chart<"line", Point[]>;

/** As #rrggbb, for the current theme. */
export function colorOf(color: PlotColor): string {
  return PLOT_COLORS[color][isDark.value ? 1 : 0];
}

function datasetsOf({ label, kind, color: name, x, y, low }: Series): ChartDataset<"line", Point[]>[] {
  const color = colorOf(name);
  const points = (values: ArrayLike<number>): Point[] => Array.from(x, (at, i) => ({ x: at, y: values[i] }));
  const line = { label, data: points(y), borderColor: color, backgroundColor: color, borderWidth: 1.6, pointRadius: 0 };
  switch (kind) {
    case "line":
      return [line];
    case "dashed":
      return [{ ...line, borderDash: [6, 4] }];
    case "points":
      return [{ ...line, showLine: false, pointRadius: 3.5 }];
    case "hollow-points":
      return [{ ...line, showLine: false, pointRadius: 4, backgroundColor: "transparent" }];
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
  const decade = (value: number): boolean => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  return {
    // The two scales take the same options as far as these go.
    type: (axis.log ? "logarithmic" : "linear") as "linear",
    min: axis.min,
    max: axis.max,
    title: { display: true, text: axisTitle(axis), color: muted, padding: 2 },
    grid: { color: `${muted}30` },
    border: { color: `${muted}80` },
    ticks: {
      color: muted,
      stepSize: axis.step,
      includeBounds: false,
      maxRotation: 0,
      callback: (value) => (axis.log && !decade(Number(value)) ? null : formatNumber(Number(value), 9)),
    },
  };
}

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
  return new Chart(canvas, { type: "line", data: { datasets: [] }, options, plugins: [regionsAndRules] });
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
    scales: { x: scaleOf(x), y: scaleOf(y) },
    plugins: {
      tooltip: {
        displayColors: false,
        callbacks: {
          title: ([item]) => `${formatNumber(item?.parsed.x, 6)} ${spec.x.unit}`,
          label: ({ dataset, parsed }) => `${dataset.label}: ${formatNumber(parsed.y)} ${spec.y.unit}`,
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
