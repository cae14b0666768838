import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import { significant } from "../../calibration/numbers.js";
import { Button } from "../components/button.js";
import { ErrorNote } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { envelopeSeries, type TimeHandle, TimePlot } from "../components/time-plot.js";
import { useCall } from "../engine/use-call.js";
import { outcome } from "./study-result.js";
import { editEntry, workingStudy } from "./working-study.js";

/** A stored run's signal, with the ends of its steady cut and of its zero's air to drag. `index` is its place in the working study. */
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
  const fitted = result?.runs[result.study.runs.findIndex((entry) => entry.id === id)];
  const { window: given, air: givenAir } = workingStudy.value.runs[index];
  const found = fitted?.window;
  const [from, to] = given ?? found ?? [0, duration];
  const toSample = (time: number): number => significant(Math.round(time * rate) / rate, 7);
  const air = givenAir ?? fitted?.air ?? [];
  const [before, after] = [air.find(([, end]) => end <= to), air.find(([start]) => start > from)];
  /** The window and the air never overlap. */
  const setWindow = (start: number, end: number): void => {
    const [first, last] = [
      Math.max(start, givenAir && before ? before[1] : 0),
      Math.min(end, givenAir && after ? after[0] : duration),
    ];
    if (toSample(last) > toSample(first)) editEntry(index, { window: [toSample(first), toSample(last)] });
  };
  const setAir = (place: number, start: number, end: number): void => {
    const [least, most] = air[place][0] < from ? [0, from] : [to, duration];
    const moved: TimeWindow = [toSample(Math.max(least, start)), toSample(Math.min(most, end))];
    if (moved[1] - moved[0] >= 2 / rate) editEntry(index, { air: air.with(place, moved) });
  };
  const airHandles = air.flatMap(([start, end], place): TimeHandle[] => {
    const name = `the zero ${start < from ? "before" : "after"} the cut`;
    return [
      { label: `Start of ${name}`, time: start, color: "amber", onChange: (time) => setAir(place, time, end) },
      { label: `End of ${name}`, time: end, color: "amber", onChange: (time) => setAir(place, start, time) },
    ];
  });
  /** Where none was found, the outer half of what lies beside the window is a start. */
  const spare = [[0, from / 2] as TimeWindow, [(to + duration) / 2, duration] as TimeWindow].filter(
    ([start, end]) => end - start > 0.01,
  );
  const setTyped = (window: TimeWindow): void => editEntry(index, { window });
  const shown = (time: number): number => (given ? time : Number(time.toFixed(4)));

  return (
    <>
      <TimePlot
        title={run.simulated ? `${run.name} (simulated)` : run.name}
        y={{ label: "Force as measured", unit: "N" }}
        {...{ series, duration, rate, range }}
        stretch={{ id, zero: [], filters: [], channels: series.map(({ label }) => label) }}
        regions={[
          { from, to, color: "indigo", label: given ? "Window set by hand" : found ? "Steady cut found" : undefined },
          ...air.map(([start, end]) => ({
            from: start,
            to: end,
            color: "amber" as const,
            label: givenAir ? "Zero set by hand" : "Zero",
          })),
        ]}
        handles={[
          { label: "Start of the window", time: from, color: "indigo", onChange: (time) => setWindow(time, to) },
          { label: "End of the window", time: to, color: "indigo", onChange: (time) => setWindow(from, time) },
          ...airHandles,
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
        {fitted && air.length === 0 && spare.length > 0 && (
          <Button label="Add a zero" onClick={() => editEntry(index, { air: spare })} />
        )}
        <Button
          label="Find them automatically"
          disabled={!given && !givenAir}
          onClick={() => editEntry(index, { window: undefined, air: undefined })}
        />
        <span class="muted">Drag any end, and the fit follows.</span>
      </div>
    </>
  );
}
