import "./plot.css";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { axisTitle, type PlotAxis, type PlotSpec } from "../../app/presentation/plot.js";
import { isDark, lengthUnit } from "../engine/state.js";
import { colorOf, createChart, drawChart, type LineChart } from "./chart.js";
import { SavePlotButtons } from "./save-plot.js";
import { shownUnit } from "./units.js";

/** Where the data are drawn, in CSS pixels from the canvas's corner. */
export interface PlotArea {
  left: number;
  top: number;
  width: number;
  height: number;
}

function inShownUnits(spec: PlotSpec): PlotSpec {
  const [x, y] = [shownUnit(spec.x.unit), shownUnit(spec.y.unit)];
  if (x.factor === 1 && y.factor === 1) return spec;
  const axis = (kept: PlotAxis, { unit, factor }: typeof x): PlotAxis =>
    factor === 1
      ? kept
      : { ...kept, unit, step: undefined, min: kept.min && kept.min * factor, max: kept.max && kept.max * factor };
  const times = (values: ArrayLike<number>, { factor }: typeof x): number[] => Array.from(values, (v) => v * factor);
  return {
    ...spec,
    x: axis(spec.x, x),
    y: axis(spec.y, y),
    series: spec.series.map((s) => ({ ...s, x: times(s.x, x), y: times(s.y, y), low: s.low && times(s.low, y) })),
    regions: spec.regions?.map((region) => ({ ...region, from: region.from * x.factor, to: region.to * x.factor })),
    rules: spec.rules?.map((rule) => ({ ...rule, x: rule.x * x.factor })),
  };
}

function Legend({ spec }: { spec: PlotSpec }): JSX.Element {
  return (
    <span class="legend">
      {spec.series
        .filter((series) => !series.unlisted)
        .map(({ label, kind, color }) => (
          <span>
            <i class={`swatch-${kind}`} style={{ color: colorOf(color) }} />
            {label}
          </span>
        ))}
    </span>
  );
}

/** A titled plot that fills the space it is given, follows the theme and the inch setting, and can be saved. */
export function Plot(props: {
  spec: PlotSpec;
  /** In pixels. Without it, the plot grows within its panel or grid cell. */
  height?: number;
  actions?: ComponentChildren;
  /** Laid over the data area. */
  overlay?: ComponentChildren;
  onArea?(area: PlotArea): void;
}): JSX.Element {
  const { height, actions, overlay, onArea } = props;
  const spec = useMemo(() => inShownUnits(props.spec), [props.spec, lengthUnit.value]);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<LineChart>();
  const [area, setArea] = useState<PlotArea>();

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

  return (
    <figure class="plot" style={height === undefined ? undefined : { height, minHeight: height, flex: "none" }}>
      <figcaption>
        <strong>{spec.title}</strong>
        <Legend spec={spec} />
        {actions}
        <SavePlotButtons spec={spec} />
      </figcaption>
      <div class="plot-frame">
        <canvas ref={canvas} role="img" aria-label={`${spec.title}: ${axisTitle(spec.y)} by ${axisTitle(spec.x)}`} />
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
