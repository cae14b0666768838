import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import { ErrorNote } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { envelopeSeries, TimePlot } from "../components/time-plot.js";
import { useCall } from "../engine/use-call.js";
import { outcome } from "./study-result.js";
import { editEntry, workingStudy } from "./working-study.js";

/** A stored run's signal, with the ends of its steady cut to drag. `index` is its place in the working study. */
export function WindowEditor({ run, index }: { run: Run; index: number }): JSX.Element {
  const { id, rate, channels, samples } = run;
  const duration = samples / rate;
  const [range, setRange] = useState<TimeWindow>([0, duration]);
  const [width, setWidth] = useState(800);
  const view = useCall("runs.view", { id, from: range[0] * rate, to: range[1] * rate, width });
  const series = useMemo(
    () =>
      view.value
        ? envelopeSeries(view.value, rate, channels).filter((_, i) => /^[xyz]$/.test(channels[i].role ?? ""))
        : [],
    [view.value],
  );

  const result = outcome.value.value;
  const found = result?.runs[result.study.runs.findIndex((entry) => entry.id === id && !entry.window)]?.window;
  const given = workingStudy.value.runs[index].window;
  const [from, to] = given ?? found ?? [0, duration];
  const toSample = (time: number): number => Number((Math.round(time * rate) / rate).toPrecision(7));
  const setWindow = (start: number, end: number): void => {
    if (toSample(end) > toSample(start)) editEntry(index, { window: [toSample(start), toSample(end)] });
  };
  const setTyped = (window: TimeWindow): void => editEntry(index, { window });
  const shown = (time: number): number => (given ? time : Number(time.toFixed(4)));

  return (
    <>
      <TimePlot
        title={run.simulated ? `${run.name} (simulated)` : run.name}
        y={{ label: "Force as measured", unit: "N" }}
        {...{ series, duration, rate, range }}
        regions={[
          { from, to, color: "indigo", label: given ? "Window set by hand" : found ? "Steady cut found" : undefined },
        ]}
        handles={[
          { label: "Start of the window", time: from, color: "indigo", onChange: (time) => setWindow(time, to) },
          { label: "End of the window", time: to, color: "indigo", onChange: (time) => setWindow(from, time) },
        ]}
        onRange={setRange}
        onArea={(area) => setWidth(Math.max(1, Math.round(area.width)))}
      />
      <ErrorNote>{view.error}</ErrorNote>
      <div class="row window-fields">
        <NumberField
          label="From"
          unit="s"
          min={0}
          below={to}
          value={shown(from)}
          onChange={(time) => setTyped([time, to])}
        />
        <NumberField
          label="To"
          unit="s"
          above={from}
          max={duration}
          value={shown(to)}
          onChange={(time) => setTyped([from, time])}
        />
        <button type="button" disabled={!given} onClick={() => editEntry(index, { window: undefined })}>
          Find it automatically
        </button>
        <span class="muted">Drag either end, and the fit follows.</span>
      </div>
    </>
  );
}
