import "./plot.css";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { tableToCsv } from "../../app/presentation/csv-table.js";
import { axisTitle, type PlotSpec, plotTable } from "../../app/presentation/plot.js";
import { plotIn } from "../../app/presentation/units.js";
import { saveFile } from "../engine/api.js";
import { isDark } from "../engine/state.js";
import { Button } from "./button.js";
import { colorOf, createChart, drawChart, type LineChart, runNear } from "./chart.js";
import { FigureButton } from "./figure-dialog.js";
import { units } from "./units.js";

/** Where the data are drawn, in CSS pixels from the canvas's corner. */
export interface PlotArea {
  left: number;
  top: number;
  width: number;
  height: number;
}

const MARKER_SIGNS = "●■▲◆✕+";
/** Pixels that a strip of a stacked plot needs, and that its caption and x axis take. */
const [LEAST_LANE, AROUND_LANES] = [78, 84];

function Legend({ spec }: { spec: PlotSpec }): JSX.Element {
  return (
    <span class="legend">
      {spec.series
        .filter((series) => !series.unlisted)
        .map(({ label, kind, color, marker }) => (
          <span>
            <i
              class={marker === undefined ? `swatch-${kind}` : "swatch-marker"}
              style={{ color: colorOf(color) }}
              aria-hidden
            >
              {marker !== undefined && MARKER_SIGNS[marker % MARKER_SIGNS.length]}
            </i>
            {label}
          </span>
        ))}
    </span>
  );
}

function SavePlotButtons({ spec, onCsv }: { spec: PlotSpec; onCsv?(): void }): JSX.Element {
  const saveCsv = (): void => saveFile(`${spec.title}.csv`, tableToCsv(...plotTable(spec)));
  return (
    <span class="save-plot">
      <FigureButton title={spec.title} spec={() => spec} />
      <Button label="CSV" class="quiet small" aria-label={`Save ${spec.title} as CSV`} onClick={onCsv ?? saveCsv} />
    </span>
  );
}

/** A titled plot that fills the space it is given, follows the theme and the units, and can be saved. */
export function Plot(props: {
  spec: PlotSpec;
  /** In pixels. Without it, the plot grows within its panel or grid cell. */
  height?: number;
  actions?: ComponentChildren;
  /** Laid over the data area. */
  overlay?: ComponentChildren;
  onArea?(area: PlotArea): void;
  /** A point that stands for a run was clicked. */
  onRun?(run: number): void;
  /** Saves the data behind the plot, where it draws less than those. */
  onCsv?(): void;
}): JSX.Element {
  const { height, actions, overlay, onArea } = props;
  const spec = useMemo(() => plotIn(units.value, props.spec), [props.spec, units.value]);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<LineChart>();
  const [area, setArea] = useState<PlotArea>();

  const minHeight = spec.lanes && AROUND_LANES + LEAST_LANE * spec.lanes.length;

  const draw = useRef<() => void>();
  draw.current = () => {
    if (!chart.current) return;
    drawChart(chart.current, spec);
    const { left, top, width, height: inner } = chart.current.chartArea;
    const latest = { left, top, width, height: inner };
    if (JSON.stringify(latest) === JSON.stringify(area)) return;
    setArea(latest);
    onArea?.(latest);
  };

  useLayoutEffect(() => {
    const frame = canvas.current?.parentElement;
    if (!canvas.current || !frame) return;
    const created = (chart.current = createChart(canvas.current));
    const observer = new ResizeObserver(() => {
      created.resize(frame.clientWidth, frame.clientHeight);
      draw.current?.();
    });
    observer.observe(frame);
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, []);
  useLayoutEffect(() => draw.current?.(), [spec, isDark.value]);

  const runAt = ({ offsetX, offsetY }: MouseEvent): number | undefined =>
    props.onRun && chart.current && runNear(chart.current, spec, offsetX, offsetY);
  const onClick = (event: MouseEvent): void => {
    const run = runAt(event);
    if (run !== undefined) props.onRun?.(run);
  };
  const onMouseMove = (event: MouseEvent): void =>
    canvas.current?.style.setProperty("cursor", runAt(event) === undefined ? "" : "pointer");

  return (
    <figure class="plot" style={height === undefined ? { minHeight } : { height, minHeight: height, flex: "none" }}>
      <figcaption>
        <strong>{spec.title}</strong>
        <Legend spec={spec} />
        {actions}
        <SavePlotButtons spec={props.spec} onCsv={props.onCsv} />
      </figcaption>
      <div class="plot-frame">
        <canvas
          ref={canvas}
          {...(props.onRun && { onClick, onMouseMove })}
          role="img"
          aria-label={`${spec.title}: ${axisTitle(spec.y)} by ${axisTitle(spec.x)}`}
        />
        {spec.image && area && <img class="plot-overlay" style={{ ...area }} src={spec.image.url} alt="" />}
        {overlay && area && (
          <div class="plot-overlay" style={{ ...area }}>
            {overlay}
          </div>
        )}
      </div>
    </figure>
  );
}
