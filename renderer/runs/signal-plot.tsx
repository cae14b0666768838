import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PlotAxis, PlotSpec } from "../../app/presentation/plot.js";
import type { TimeWindow } from "../../calibration/signal/index.js";
import { Button } from "../components/button.js";
import { WarningList, WorkStatus } from "../components/feedback.js";
import type { ForceView } from "../components/force-view.js";
import { envelopeSeries, TimePlot } from "../components/time-plot.js";
import { useReviewCall } from "./answered.js";
import { describeFilter } from "./filter-dialog.js";
import { channelColor, type Review, valueAxis } from "./review.js";

export interface CursorProps {
  review: Review;
  /** A and B, in either order. */
  cursors: TimeWindow;
  /** With nothing, they go back to the steady cut. */
  onCursors(cursors: TimeWindow | undefined): void;
}

const MOST_MARKS = 500;

/** It holds from one run to the next, so that runs are compared alike. */
export const signalView = signal<ForceView>({ stacked: false });

function regionsOf({ run, summary }: Review, [from, to]: TimeWindow): PlotSpec["regions"] {
  const cuts = summary?.cuts ?? [];
  const air = new Map(cuts.flatMap((cut) => cut.air.map((window) => [String(window), window])));
  const steady = cuts.length > 1 ? cuts.map(({ window }) => window) : summary?.window ? [summary.window] : [];
  const marks = run.marks.filter((mark) => mark.to > from * run.rate && mark.from < to * run.rate);
  return [
    ...[...air.values()].map(([start, end]) => ({ from: start, to: end, color: "muted" as const, label: "air" })),
    ...steady.map(([start, end], i) => ({
      from: start,
      to: end,
      color: "indigo" as const,
      label: steady.length > 1 ? `cut ${i + 1}` : "steady cut",
    })),
    ...marks
      .filter((_, i) => i % Math.ceil(marks.length / MOST_MARKS) === 0)
      .map((mark) => ({
        from: mark.from / run.rate,
        to: mark.to / run.rate,
        color: mark.kind === "gap" ? ("danger" as const) : ("amber" as const),
        label: mark.unknownLength ? "gap of unknown length" : mark.kind,
      })),
  ];
}

/** A saved plot must say what was done to the signal, and that it was simulated. */
export function plotTitle(what: string, { run, stretch }: Pick<Review, "run" | "stretch">): string {
  const notes = [
    ...(run.simulated ? ["simulated"] : []),
    ...stretch.filters.map((filter) => describeFilter(filter, run.rate)),
  ];
  return notes.length > 0 ? `${what} (${notes.join(", ")})` : what;
}

export function SignalPlot({ review, cursors, onCursors }: CursorProps): JSX.Element {
  const { run, channels, stretch } = review;
  const duration = run.samples / run.rate;
  const [zoomed, setRange] = useState<TimeWindow>();
  const [width, setWidth] = useState(900);
  const range = zoomed ?? [0, duration];
  const view = useReviewCall(review, "review.view", { ...stretch, window: range, width }, (envelope) => ({
    warnings: envelope.warnings,
    series: envelopeSeries(envelope, run.rate, channels).map((series, i) => ({
      ...series,
      color: channelColor(channels[i], run),
    })),
  }));
  const { stacked, range: limits } = signalView.value;
  const limited = (axis: PlotAxis): PlotAxis =>
    limits && axis.unit.split(", ").includes("N") ? { ...axis, min: limits[0], max: limits[1] } : axis;
  const series = useMemo(() => {
    const overlaid = view.value?.series ?? [];
    if (!stacked) return overlaid;
    // By name, since the last answer stays on view while the next is read for other channels.
    return channels.flatMap(({ name }, lane) =>
      overlaid.filter(({ label }) => label === name).map((each) => ({ ...each, lane, unlisted: true })),
    );
  }, [view.value, stacked, JSON.stringify(stretch.channels)]);
  const [a, b] = cursors;
  const inset = (range[1] - range[0]) / 10;
  // Not the stretch's window, which follows the cursors only once they rest.
  const zoomToCursors = (): void => {
    const span = Math.min(duration, Math.max(Math.abs(b - a), 10 / run.rate));
    const from = Math.min(a, b, duration - span);
    setRange([from, from + span]);
  };
  const actions = (
    <>
      <Button
        label="Cursors here"
        class="quiet small"
        onClick={() => onCursors([range[0] + inset, range[1] - inset])}
      />
      <Button label="Zoom to cursors" class="quiet small" onClick={zoomToCursors} />
    </>
  );
  return (
    <div class="answered" aria-busy={view.busy}>
      <WorkStatus work={view} label="Reading the run" />
      <WarningList
        warnings={
          view.value?.warnings.filter(
            ({ message }) => !review.summary?.warnings.some((shown) => shown.message === message),
          ) ?? []
        }
      />
      <TimePlot
        title={plotTitle("Signal", review)}
        y={limited(valueAxis(channels))}
        lanes={stacked ? channels.map(({ name, unit }) => limited({ label: name, unit })) : undefined}
        series={series}
        regions={regionsOf(review, range)}
        rate={run.rate}
        onRange={setRange}
        onArea={(area) => setWidth(Math.max(100, Math.min(8000, Math.ceil(area.width / 100) * 100)))}
        handles={[
          { label: "Cursor A", time: a, color: "ink", onChange: (time) => onCursors([time, b]) },
          { label: "Cursor B", time: b, color: "ink", onChange: (time) => onCursors([a, time]) },
        ]}
        {...{ duration, range, actions, stretch }}
      />
    </div>
  );
}
