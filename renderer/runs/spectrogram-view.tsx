import type { JSX } from "preact";
import type { PlotSpec } from "../../app/presentation/plot.js";
import type { Spectrogram } from "../../app/contract/review.js";
import { extremesOf, valueAt } from "../../calibration/signal/statistics.js";
import { Plot } from "../components/plot.js";
import { formatQuantity } from "../components/units.js";
import { Beside, useReviewCall } from "./answered.js";
import { type Review, valueAxis } from "./review.js";
import { plotTitle } from "./signal-plot.js";
import { highestFrequency, HighestFrequencyField } from "./spectrum-view.js";

const DECADES = 3;
/** Red, green and blue from weakest to strongest. Lightness rises all the way, so it reads without colour vision. */
const SHADES = [
  [12, 70, 165, 240, 252],
  [10, 25, 50, 130, 245],
  [35, 115, 110, 50, 175],
];
const shadeAt = (share: number): number[] => SHADES.map((stops) => valueAt(stops, share * (stops.length - 1)));

function paint(columns: Float32Array[], strongest: number): string {
  const [width, height] = [columns.length, columns[0].length];
  const pixels = new ImageData(width, height);
  columns.forEach((column, x) =>
    column.forEach((amplitude, row) => {
      const share = Math.max(0, 1 + Math.log10(amplitude / strongest) / DECADES) || 0;
      pixels.data.set([...shadeAt(share), Number.isNaN(amplitude) ? 0 : 255], 4 * ((height - 1 - row) * width + x));
    }),
  );
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

function present({ columns, highest }: Spectrogram, review: Review): { spec: PlotSpec; scale: string[] } {
  const [from, to] = review.stretch.window;
  const { unit } = valueAxis(review.channels);
  const strongest = Math.max(...columns.map((column) => extremesOf(column)[1]));
  const rows = (): number[][] =>
    columns.flatMap((column, i) =>
      Array.from(column, (amplitude, row) => [
        from + ((i + 0.5) * (to - from)) / columns.length,
        ((row + 0.5) * highest) / column.length,
        amplitude,
      ]),
    );
  return {
    scale: [strongest / 10 ** DECADES, strongest].map((amplitude) => formatQuantity(amplitude, unit, 2)),
    spec: {
      title: plotTitle(`Spectrogram of ${review.stretch.channels.join(", ")}`, review),
      x: { label: "Time", unit: "s", min: from, max: to },
      y: { label: "Frequency", unit: "Hz", min: 0, max: highest },
      series: [],
      image: {
        url: paint(columns, strongest),
        table: () => [["Time [s]", "Frequency [Hz]", `Amplitude [${unit}]`], rows()],
      },
    },
  };
}

export function SpectrogramView(review: Review): JSX.Element {
  const input = { ...review.stretch, highest: highestFrequency(review) };
  const answer = useReviewCall(review, "review.spectrogram", input, (found) => present(found, review));
  const stops = SHADES[0].map((_, i, all) => `rgb(${shadeAt(i / (all.length - 1)).join()})`);
  return (
    <Beside answer={answer} show={({ spec }) => <Plot spec={spec} />}>
      <HighestFrequencyField review={review} />
      {answer.value && (
        <div>
          <span class="muted">Amplitude, logarithmic</span>
          <div class="colour-scale" style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
          <div class="row spread">
            {answer.value.scale.map((end) => (
              <span>{end}</span>
            ))}
          </div>
        </div>
      )}
      <p class="muted">Chatter shows as a line that comes or grows between the steady ones.</p>
    </Beside>
  );
}
