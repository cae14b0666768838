import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { LIVE_SPANS, type LiveSpectrum, type LiveView, WATCH_SECONDS } from "../../app/contract/live.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotSpec } from "../../app/presentation/plot.js";
import { bindSignal } from "../components/binding.js";
import { ToggleButton } from "../components/button.js";
import { SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { callEngine, onEvent } from "../engine/api.js";
import { isDark } from "../engine/state.js";
import { LiveChart } from "./live-chart.js";

const span = signal<LiveView["span"]>(5);
const showsSpectrum = signal(false);
/** Hz, or half the sample rate where that is less. */
const spectrumLimit = signal(2000);
const SPANS = LIVE_SPANS.map((seconds) => [seconds, `Last ${seconds} s`] as const);
const SPECTRUM_LIMITS = [200, 500, 2000, 5000, 20_000].map((limit) => [limit, `To ${limit} Hz`] as const);
const MARKED_HARMONICS = 5;

function Spectrum(props: { highest: number; toothPassing?: number; paused: boolean }): JSX.Element {
  const { highest, toothPassing, paused } = props;
  const [spectrum, setSpectrum] = useState<LiveSpectrum>();
  useEffect(() => (paused ? undefined : onEvent("live.spectrum", setSpectrum)), [paused]);
  const spec: PlotSpec = {
    title: "Live spectrum",
    x: { label: "Frequency", unit: "Hz", min: 0, max: highest },
    y: { label: "Amplitude", unit: "N", min: 0 },
    series: (spectrum?.axes ?? []).flatMap((y, axis) =>
      y && spectrum
        ? { label: AXIS_LABELS[axis], kind: "line", color: AXIS_COLORS[axis], x: spectrum.frequencies, y }
        : [],
    ),
    rules: Array.from({ length: toothPassing ? MARKED_HARMONICS : 0 }, (_, i) => ({
      x: (i + 1) * (toothPassing ?? 0),
      color: "muted",
      label: i === 0 ? "Tooth" : `×${i + 1}`,
    })),
  };
  return <Plot spec={spec} />;
}

/** Asks for pictures for as long as someone can see them. */
function useWatch(view: LiveView | undefined): void {
  useEffect(() => {
    if (!view) return;
    const ask = (): void => void (document.hidden || callEngine("live.watch", view).catch(() => undefined));
    const timer = setInterval(ask, (1000 * WATCH_SECONDS) / 3);
    document.addEventListener("visibilitychange", ask);
    ask();
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", ask);
    };
  }, [JSON.stringify(view)]);
}

/** `toothPassing` is in Hz, for the next cut. */
export function LivePlot({ rate, toothPassing }: { rate: number; toothPassing?: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [chart, setChart] = useState<LiveChart>();
  const [width, setWidth] = useState<number>();
  const [paused, setPaused] = useState(false);
  const highest = Math.min(spectrumLimit.value, rate / 2);

  useLayoutEffect(() => {
    const created = canvas.current ? new LiveChart(canvas.current) : undefined;
    setChart(created);
    return () => created?.destroy();
  }, []);
  useLayoutEffect(() => {
    const frame = canvas.current?.parentElement;
    if (!chart || !frame) return;
    const observer = new ResizeObserver(() => {
      chart.layOut(frame.clientWidth, frame.clientHeight, span.value);
      setWidth(chart.width);
    });
    observer.observe(frame);
    return () => observer.disconnect();
  }, [chart, span.value, isDark.value]);
  useLayoutEffect(
    () => (width && !paused ? onEvent("live.picture", (picture) => chart?.show(picture)) : undefined),
    [width, paused],
  );
  useWatch(
    width && !paused ? { span: span.value, width, spectrumTo: showsSpectrum.value ? highest : undefined } : undefined,
  );

  const actions = (
    <>
      {paused ? (
        <span class="badge warning">Display paused; recording is not</span>
      ) : (
        <span class="muted recorded-key">Recorded</span>
      )}
      <SelectField bare label="Time shown" options={SPANS} disabled={paused} {...bindSignal(span)} />
      <ToggleButton label="Pause display" value={paused} onChange={setPaused} />
      <ToggleButton label="Spectrum" {...bindSignal(showsSpectrum)} />
      {showsSpectrum.value && (
        <SelectField bare label="Highest frequency shown" options={SPECTRUM_LIMITS} {...bindSignal(spectrumLimit)} />
      )}
    </>
  );
  return (
    <Panel title="Live forces" actions={actions} grow>
      <div class="plot">
        <div class="plot-frame">
          <canvas ref={canvas} role="img" aria-label={`Live forces: Force [N] over the last ${span.value} s`} />
        </div>
      </div>
      {showsSpectrum.value && <Spectrum {...{ highest, toothPassing, paused }} />}
    </Panel>
  );
}
