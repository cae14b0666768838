import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { formatNumber } from "../../app/presentation/numbers.js";
import { AXIS_COLORS, OTHER_COLORS, type PlotColor, type PlotSpec, type Series } from "../../app/presentation/plot.js";
import type { Channel, Envelope } from "../../app/contract/project.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import type { Stretch } from "../../app/contract/review.js";
import { callEngine, saveDownload } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { Button } from "./button.js";
import { colorOf } from "./chart.js";
import { WorkStatus } from "./feedback.js";
import { Plot, type PlotArea } from "./plot.js";

/** A line that is dragged, or moved with the arrow keys: a cursor, or an end of a window. */
export interface TimeHandle {
  label: string;
  time: number;
  color: PlotColor;
  onChange(time: number): void;
}

/** A view from `runs.view` as a series per channel, against seconds. */
export function envelopeSeries(envelope: Envelope, rate: number, channels: readonly Channel[]): Series[] {
  const { from, step, min, max } = envelope;
  const x = Float64Array.from(min[0], (_, i) => (from + i * step + (step - 1) / 2) / rate);
  return channels.map(({ name, role }, i) => ({
    label: name,
    color: AXIS_COLORS.find((axis) => axis === role) ?? OTHER_COLORS[i % OTHER_COLORS.length],
    x,
    y: max[i],
    ...(step === 1 ? { kind: "line" } : { kind: "envelope", low: min[i] }),
  }));
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

function Handle(props: TimeHandle & { range: TimeWindow; duration: number; timeAt(x: number): number }): JSX.Element {
  const { label, time, color, onChange, range, duration, timeAt } = props;
  const [from, to] = range;
  const moveTo = (target: number): void => onChange(clamp(target, 0, duration));
  return (
    <div
      class="time-handle"
      hidden={time < from || time > to}
      style={{ left: `${((time - from) / (to - from)) * 100}%`, color: colorOf(color) }}
      role="slider"
      tabIndex={0}
      title={label}
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={duration}
      aria-valuenow={time}
      aria-valuetext={`${formatNumber(time, 6)} s`}
      onPointerDown={(event) => {
        event.stopPropagation();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) moveTo(clamp(timeAt(event.clientX), from, to));
      }}
      onKeyDown={(event) => {
        const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (direction) moveTo(clamp(time + (direction * (to - from)) / (event.shiftKey ? 20 : 200), from, to));
      }}
    />
  );
}

/** A plot against time. The wheel and + − zoom, dragging and the arrow keys pan, a double click and 0 show it all. */
export function TimePlot(
  props: Pick<PlotSpec, "title" | "y" | "lanes" | "series" | "regions"> & {
    /** Of the whole signal, in s. */
    duration: number;
    rate: number;
    /** The stretch on view. */
    range: TimeWindow;
    onRange(range: TimeWindow): void;
    handles?: TimeHandle[];
    actions?: ComponentChildren;
    /** Tells how many points are worth asking for. */
    onArea?(area: PlotArea): void;
    /** What is drawn, if it is one run's. The CSV then holds its samples in the range. */
    stretch?: Omit<Stretch, "window">;
  },
): JSX.Element {
  const { title, y, lanes, series, regions, duration, rate, range, onRange, handles = [] } = props;
  const [from, to] = range;
  const surface = useRef<HTMLDivElement>(null);
  const grabbedAt = useRef(0);
  const spec = useMemo(
    () => ({ title, x: { label: "Time", unit: "s", min: from, max: to }, y, lanes, series, regions }),
    [title, JSON.stringify([y, lanes, regions]), series, from, to],
  );

  const timeAt = (clientX: number): number => {
    const { left = 0, width = 1 } = surface.current?.getBoundingClientRect() ?? {};
    return from + ((clientX - left) / width) * (to - from);
  };
  const show = (start: number, span: number): void => {
    const first = clamp(start, 0, duration - span);
    onRange([first, first + span]);
  };
  const zoom = (factor: number, about = (from + to) / 2): void => {
    const span = clamp((to - from) * factor, 10 / rate, duration);
    show(about - ((about - from) / (to - from)) * span, span);
  };
  const showAll = (): void => onRange([0, duration]);
  const keys: Record<string, () => void> = {
    ArrowLeft: () => show(from - (to - from) / 5, to - from),
    ArrowRight: () => show(from + (to - from) / 5, to - from),
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    "0": showAll,
  };

  const saving = useTask();
  const { stretch } = props;
  const onCsv =
    stretch &&
    ((): void =>
      void saving.run(async (control) =>
        saveDownload(await callEngine("review.csv", { ...stretch, window: range, title }, control)),
      ));

  const actions = (
    <span class="row tight">
      <WorkStatus work={saving} label="Saving" />
      {props.actions}
      <Button label="+" class="quiet small" aria-label="Zoom in" onClick={keys["+"]} />
      <Button label="−" class="quiet small" aria-label="Zoom out" onClick={keys["-"]} />
      <Button label="Show all" class="quiet small" onClick={showAll} />
    </span>
  );
  const overlay = (
    <div
      ref={surface}
      class="time-surface"
      role="group"
      tabIndex={0}
      aria-label={`${title}: + and − zoom, the arrow keys pan, 0 shows all`}
      onWheel={(event) => {
        event.preventDefault();
        zoom(event.deltaY > 0 ? 1.4 : 1 / 1.4, timeAt(event.clientX));
      }}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        grabbedAt.current = timeAt(event.clientX);
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
        show(from + grabbedAt.current - timeAt(event.clientX), to - from);
      }}
      onDblClick={showAll}
      onKeyDown={(event) => event.target === event.currentTarget && keys[event.key]?.()}
    >
      {handles.map((handle) => (
        <Handle key={handle.label} {...handle} {...{ range, duration, timeAt }} />
      ))}
    </div>
  );
  return <Plot {...{ spec, actions, overlay, onCsv }} onArea={props.onArea} />;
}
