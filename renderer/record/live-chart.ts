// chart.js lays out and draws the axes. The forces are painted by a plugin, a bar to each pixel: as datasets, thousands
// of points would be rebuilt for every frame.
import { Chart, type Plugin } from "chart.js";
import type { LivePicture } from "../../app/contract/live.js";
import { AXIS_COLORS, type Range } from "../../app/presentation/plot.js";
import { extremesOf } from "../../calibration/signal/statistics.js";
import { colorOf, FIXED_CHART, type LineChart, scaleOf } from "../components/chart.js";

/** N. Noise is not blown up to fill the plot, and a constant signal still has a range. */
const LEAST_RANGE = 20;
/** The scale shrinks only after the forces have been small for this long, so that it holds still between cuts. */
const SHRINK_MS = 3000;

/** Round limits that hold zero and every force of the picture. */
function fittingRange(picture: LivePicture | undefined): Range {
  let [low, high] = [-LEAST_RANGE / 2, LEAST_RANGE / 2];
  for (const axis of picture?.axes ?? []) {
    if (axis) [low, high] = [Math.min(low, extremesOf(axis.min)[0]), Math.max(high, extremesOf(axis.max)[1])];
  }
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  return [step * Math.floor((1.05 * low) / step), step * Math.ceil((1.05 * high) / step)];
}

function paintForces(
  { ctx, chartArea: area, scales, currentDevicePixelRatio: ratio }: Chart,
  picture: LivePicture,
): void {
  // Whole device pixels are sharp, and far quicker to fill than smoothed edges.
  const [left, right, top, bottom] = [area.left, area.right, area.top, area.bottom].map((edge) =>
    Math.round(edge * ratio),
  );
  const xOf = (time: number): number => Math.max(left, Math.round(right - (time / scales.x.min) * (right - left)));
  const perNewton = (bottom - top) / (scales.y.max - scales.y.min);
  const yOf = (force: number): number => Math.round(bottom - (force - scales.y.min) * perNewton);
  const weight = Math.round(ratio);
  ctx.save();
  ctx.resetTransform();
  ctx.fillStyle = colorOf("danger");
  for (const [from, to] of picture.recorded) ctx.fillRect(xOf(from), 0, xOf(to) - xOf(from), 4 * weight);
  picture.axes.forEach((axis, index) => {
    if (!axis) return;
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
  #span = 1;
  #range = fittingRange(undefined);
  #neededAt = 0;
  #frame?: number;

  constructor(canvas: HTMLCanvasElement) {
    const forces: Plugin<"line"> = {
      id: "live-forces",
      afterDraw: (chart) => this.#picture && paintForces(chart as Chart, this.#picture),
    };
    const options = { ...FIXED_CHART, events: [] };
    this.#chart = new Chart(canvas, { type: "line", data: { datasets: [] }, options, plugins: [forces] });
  }

  /** Sizes in CSS pixels. Call it again when the theme changes. */
  layOut(width: number, height: number, span: number): void {
    this.#span = span;
    this.#chart.resize(width, height);
    this.#drawAxes();
  }

  /** Of the area that the forces are drawn in. */
  get width(): number {
    return Math.max(1, Math.floor(this.#chart.chartArea.width));
  }

  show(picture: LivePicture): void {
    this.#picture = picture;
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      if (this.#rescale()) this.#drawAxes();
      else this.#chart.draw();
    });
  }

  destroy(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#chart.destroy();
  }

  #rescale(): boolean {
    const [low, high] = fittingRange(this.#picture);
    const [shownLow, shownHigh] = this.#range;
    const now = performance.now();
    if (high - low > 0.6 * (shownHigh - shownLow)) this.#neededAt = now;
    if (low < shownLow || high > shownHigh) this.#range = [Math.min(low, shownLow), Math.max(high, shownHigh)];
    else if (now - this.#neededAt > SHRINK_MS) this.#range = [low, high];
    else return false;
    this.#neededAt = now;
    return true;
  }

  #drawAxes(): void {
    const [min, max] = this.#range;
    this.#chart.options.layout = { padding: { top: 9, right: 8 } };
    this.#chart.options.scales = {
      x: scaleOf({ label: "Time", unit: "s", min: -this.#span, max: 0 }),
      // A fixed width keeps the time axis in place as the labels grow.
      y: { ...scaleOf({ label: "Force", unit: "N", min, max }), afterFit: (scale) => void (scale.width = 64) },
    };
    this.#chart.update("none");
  }
}
