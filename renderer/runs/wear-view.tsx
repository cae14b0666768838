import type { JSX } from "preact";
import { formatFixed } from "../../app/presentation/numbers.js";
import { OTHER_COLORS, type PlotSpec, type Series } from "../../app/presentation/plot.js";
import { meanOf } from "../../calibration/signal/statistics.js";
import { Empty } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { Beside, useReviewCall } from "./answered.js";
import { forceNames, type Review } from "./review.js";
import { knowsSpeed, NeedsConditions } from "./revolution-views.js";
import { plotTitle } from "./signal-plot.js";

/** How the `index`th of several like things is told from the others. */
export function lookOf(index: number): Pick<Series, "kind" | "color"> {
  return {
    kind: Math.floor(index / OTHER_COLORS.length) % 2 ? "dashed" : "line",
    color: OTHER_COLORS[index % OTHER_COLORS.length],
  };
}

function describeChange(peaks: ArrayLike<number>): string {
  const known = Array.from(peaks).filter(Number.isFinite);
  const tenth = Math.ceil(known.length / 10);
  const percent = 100 * (meanOf(known.slice(-tenth)) / meanOf(known.slice(0, tenth)) - 1);
  return `${percent >= 0.05 ? "+" : ""}${formatFixed(percent, 1)}\u00a0%`;
}

export function WearView(review: Review): JSX.Element {
  const inPlane = forceNames(review.run, "xy");
  const channels = inPlane.length === 2 ? inPlane : forceNames(review.run);
  const input =
    knowsSpeed(review) && review.run.conditions.tool && channels.length > 0 ? { ...review.stretch, channels } : null;
  const answer = useReviewCall(review, "review.toothPeaks", input, ({ times, peaks }): PlotSpec => ({
    title: plotTitle("Peak force per tooth", review),
    x: { label: "Time", unit: "s", min: review.stretch.window[0], max: review.stretch.window[1] },
    y: { label: inPlane.length === 2 ? "In-plane force" : "Force", unit: "N" },
    series: peaks.map((y, tooth) => ({ label: `Tooth ${tooth + 1}`, ...lookOf(tooth), x: times, y })),
  }));
  if (channels.length === 0) return <Empty title="This run has no force channel" />;
  if (!input) return <NeedsConditions id={review.run.id} what="the spindle speed and the cutter" />;
  return (
    <Beside answer={answer} show={(spec) => <Plot spec={spec} />}>
      <p class="muted">From the first tenth to the last. Wear raises the force.</p>
      <p>
        {answer.value?.series.map(({ label, y }) => (
          <>
            {label}: {describeChange(y)}
            <br />
          </>
        ))}
      </p>
    </Beside>
  );
}
