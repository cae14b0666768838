// chart.js lays out and draws the axes. The forces are painted by a plugin, a bar to each pixel: as datasets, thousands
// of points would be rebuilt for every frame.
import { Chart, type Plugin, type Scale } from "chart.js";
import type { LivePicture } from "../../app/contract/live.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotAxis, type PlotSpec, type Range } from "../../app/presentation/plot.js";
import type { ShownUnit } from "../../app/presentation/units.js";
import { extremesOf } from "../../calibration/signal/statistics.js";
import { colorOf, FIXED_CHART, laneGaps, laneId, laneScales, type LineChart, scaleOf } from "../components/chart.js";
import type { ForceView } from "../components/force-view.js";

export interface LiveLayout extends ForceView {
  /** Seconds on view. */
  span: number;
  force: ShownUnit;
}

/** N. Noise is not blown up to fill the plot, and a constant signal still has a range. */
const LEAST_RANGE = 20;
/** The scale shrinks only after the forces have been small for this long, so that it holds still between cuts. */
const SHRINK_MS = 3000;

/** A strip of the plot: the axes drawn in it, and its limits in N. */
interface Lane {
  axes: number[];
  range: Range;
  /** When the forces last needed that range, in ms. */
  neededAt: number;
}

/** Of these axes' forces, in N. */
function extentOf(picture: LivePicture | undefined, axes: number[]): Range {
  const drawn = axes.flatMap((axis) => picture?.axes[axis] ?? []);
  return [
    Math.min(...drawn.map(({ min }) => extremesOf(min)[0])),
    Math.max(...drawn.map(({ max }) => extremesOf(max)[1])),
  ];
}

/** Round limits that hold zero and the extent. */
function fittingRange(extent: Range): Range {
  const [low, high] = [Math.min(-LEAST_RANGE / 2, extent[0]), Math.max(LEAST_RANGE / 2, extent[1])];
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  return [step * Math.floor((1.05 * low) / step), step * Math.ceil((1.05 * high) / step)];
}

/** Widens a lane at once, and narrows it in time. True if it has changed. */
function follow(lane: Lane, picture: LivePicture | undefined): boolean {
  const [low, high] = fittingRange(extentOf(picture, lane.axes));
  const [shownLow, shownHigh] = lane.range;
  const now = performance.now();
  if (high - low > 0.6 * (shownHigh - shownLow)) lane.neededAt = now;
  if (low < shownLow || high > shownHigh) lane.range = [Math.min(low, shownLow), Math.max(high, shownHigh)];
  else if (now - lane.neededAt > SHRINK_MS) lane.range = [low, high];
  else return false;
  lane.neededAt = now;
  return true;
}

function paintForces(
  { ctx, chartArea: area, scales, currentDevicePixelRatio: ratio }: Chart,
  picture: LivePicture,
  lanes: Lane[],
): void {
  // Whole device pixels are sharp, and far quicker to fill than smoothed edges.
  const [left, right] = [area.left, area.right].map((edge) => Math.round(edge * ratio));
  const xOf = (time: number): number => Math.max(left, Math.round(right - (time / scales.x.min) * (right - left)));
  const weight = Math.round(ratio);
  ctx.save();
  ctx.resetTransform();
  ctx.fillStyle = colorOf("danger");
  for (const [from, to] of picture.recorded) ctx.fillRect(xOf(from), 0, xOf(to) - xOf(from), 4 * weight);
  picture.axes.forEach((axis, index) => {
    const lane = lanes.findIndex(({ axes }) => axes.includes(index));
    if (!axis || lane < 0) return;
    const [low, high] = lanes[lane].range;
    const { top, bottom } = scales[laneId(lane)];
    const perNewton = (bottom - top) / (high - low);
    // A force beyond a manual range runs along the edge, and not into the next lane.
    const yOf = (force: number): number =>
      Math.round(ratio * (bottom - (Math.min(high, Math.max(low, force)) - low) * perNewton));
    const { min, max } = axis;
    ctx.fillStyle = `${colorOf(AXIS_COLORS[index])}c8`;
    for (let i = 0; i < min.length; i++) {
      if (Number.isNaN(min[i])) continue;
      const from = xOf(picture.start + i * picture.step);
      const pixels = Math.min(right, xOf(picture.start + (i + 1) * picture.step)) - from;
      // Each column reaches to meet the next, in steps where the samples are further apart than the pixels.
      const rise = (min[i + 1] > max[i] ? min[i + 1] - max[i] : Math.min(0, max[i + 1] - min[i])) || 0;
      const steps = Math.max(1, pixels);
      for (let k = 0; k < steps; k++) {
        const [near, far] = [(rise * k) / steps, (rise * (k + 1)) / steps];
        const upper = yOf(max[i] + Math.max(near, far));
        ctx.fillRect(from + k, upper, 1, yOf(min[i] + Math.min(near, far)) - upper + weight);
      }
    }
  });
  ctx.restore();
}

/** Draws the latest picture it is given at the next frame, and skips any that came between. */
export class LiveChart {
  readonly #chart: LineChart;
  #picture?: LivePicture;
  #layout: LiveLayout = { span: 1, stacked: false, force: { unit: "N", factor: 1 } };
  #lanes: Lane[] = [];
  #frame?: number;

  constructor(canvas: HTMLCanvasElement) {
    const forces: Plugin<"line"> = {
      id: "live-forces",
      afterDraw: (chart) => this.#picture && paintForces(chart as Chart, this.#picture, this.#lanes),
    };
    const options = { ...FIXED_CHART, events: [] };
    this.#chart = new Chart(canvas, { type: "line", data: { datasets: [] }, options, plugins: [laneGaps, forces] });
  }

  /** Sizes in CSS pixels. Call it again when the theme changes. */
  layOut(width: number, height: number, layout: LiveLayout): void {
    this.#layout = layout;
    this.#chart.resize(width, height);
    this.#makeLanes();
    this.#drawAxes();
  }

  /** Of the area that the forces are drawn in. */
  get width(): number {
    return Math.max(1, Math.floor(this.#chart.chartArea.width));
  }

  /** Whether a manual range cuts off some of the forces on view. */
  get cutsOff(): boolean {
    const { range } = this.#layout;
    if (!range) return false;
    const [low, high] = extentOf(this.#picture, this.#measuredAxes());
    return low < range[0] || high > range[1];
  }

  /** What is on view, in N. */
  spec(title: string): PlotSpec {
    const { start = 0, step = 0, axes } = this.#picture ?? {};
    const series = this.#lanes.flatMap((lane, place) =>
      lane.axes.map((axis) => {
        const { min: low = [], max: y = [] } = axes?.[axis] ?? {};
        const x = Array.from(y, (_, i) => start + i * step);
        const look = { label: AXIS_LABELS[axis], kind: "envelope", color: AXIS_COLORS[axis] } as const;
        return { ...look, x, y, low, ...(this.#layout.stacked && { lane: place, unlisted: true }) };
      }),
    );
    const lanes = this.#forceAxes({ unit: "N", factor: 1 });
    return { title, x: this.#timeAxis(), y: lanes[0], lanes, series };
  }

  show(picture: LivePicture): void {
    const before = String(this.#measuredAxes());
    this.#picture = picture;
    if (before !== String(this.#measuredAxes())) {
      this.#makeLanes();
      this.#drawAxes();
    }
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const moved = this.#layout.range ? [] : this.#lanes.filter((lane) => follow(lane, this.#picture));
      if (moved.length > 0) this.#drawAxes();
      else this.#chart.draw();
    });
  }

  destroy(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#chart.destroy();
  }

  #measuredAxes(): number[] {
    return [0, 1, 2].filter((axis) => this.#picture?.axes[axis] !== null);
  }

  #makeLanes(): void {
    const { stacked, range } = this.#layout;
    const groups = stacked ? this.#measuredAxes().map((axis) => [axis]) : [this.#measuredAxes()];
    const neededAt = performance.now();
    this.#lanes = groups.map((axes) => ({
      axes,
      range: range ?? fittingRange(extentOf(this.#picture, axes)),
      neededAt,
    }));
  }

  #timeAxis(): PlotAxis {
    return { label: "Time", unit: "s", min: -this.#layout.span, max: 0 };
  }

  #forceAxes({ unit, factor }: ShownUnit): PlotAxis[] {
    return this.#lanes.map(({ axes, range: [low, high] }) => {
      const label = this.#layout.stacked ? AXIS_LABELS[axes[0]] : "Force";
      return { label, unit, min: low * factor, max: high * factor };
    });
  }

  #drawAxes(): void {
    const forces = laneScales(this.#forceAxes(this.#layout.force));
    // A fixed width keeps the time axis in place as the labels grow.
    for (const scale of Object.values(forces)) scale.afterFit = (fitted: Scale) => void (fitted.width = 64);
    this.#chart.options.layout = { padding: { top: 9, right: 8 } };
    this.#chart.options.scales = { x: scaleOf(this.#timeAxis()), ...forces };
    this.#chart.update("none");
  }
}
