import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import type { TimeWindow, ZeroPoint } from "../../calibration/signal/index.js";
import { bindSignal } from "../components/binding.js";
import { ToggleButton } from "../components/button.js";
import { WarningList, WorkStatus } from "../components/feedback.js";
import { Empty } from "../components/panel.js";
import { Tabs } from "../components/tabs.js";
import { useAnswer } from "../engine/use-call.js";
import { CursorsView } from "./cursors-view.js";
import { OverlayView } from "./overlay-view.js";
import { type Review, shownChannels } from "./review.js";
import { CycleView, PolarView } from "./revolution-views.js";
import { RunHeader } from "./run-header.js";
import { filters, zeroOnAir } from "../stored-runs/selection.js";
import { SignalPlot } from "./signal-plot.js";
import { SignalTools } from "./signal-tools.js";
import { SpectrogramView } from "./spectrogram-view.js";
import { SpectrumView } from "./spectrum-view.js";
import { knownSummary, loadSummary, summaryKey } from "../stored-runs/summaries.js";
import { WearView } from "./wear-view.js";

const VIEWS = {
  Spectrum: SpectrumView,
  Spectrogram: SpectrogramView,
  "Averaged cycle": CycleView,
  Polar: PolarView,
  Wear: WearView,
  Overlay: OverlayView,
};
const VIEW_NAMES = ["Cursors", ...(Object.keys(VIEWS) as (keyof typeof VIEWS)[])] as const;
const viewName = signal<(typeof VIEW_NAMES)[number]>("Cursors");

const enlarged = signal(false);

/** Follows a cursor once it pauses, so that a drag does not start work at every pixel. */
function useSettled(window: TimeWindow | undefined): TimeWindow | undefined {
  const [settled, setSettled] = useState(window);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(window), 80);
    return () => clearTimeout(timer);
  }, [String(window)]);
  return settled;
}

/** In order, and holding a sample at least. */
function between([a, b]: TimeWindow, { rate, samples }: Run): TimeWindow {
  const from = Math.min(a, b, (samples - 1) / rate);
  return [from, Math.max(a, b, from + 1 / rate)];
}

export function RunReview({ run }: { run: Run }): JSX.Element {
  const analysing = useAnswer(run.status === "recording" ? null : (control) => loadSummary(run, control), [
    summaryKey(run),
  ]);
  const summary = knownSummary(run);
  const [moved, setMoved] = useState<TimeWindow>();
  const [ownZero, setOwnZero] = useState<ZeroPoint[]>();
  const cursors = moved ?? summary?.window ?? [0, run.samples / run.rate];
  const settled = useSettled(moved) ?? cursors;

  const channels = shownChannels(run);
  const review: Review = {
    run,
    summary,
    channels,
    stretch: {
      id: run.id,
      window: between(moved ? settled : cursors, run),
      zero: ownZero ?? ((zeroOnAir.value && summary?.zero) || []),
      filters: filters.value,
      channels: channels.map(({ name }) => name),
    },
  };
  const name = viewName.value;
  const View = name === "Cursors" ? undefined : VIEWS[name];

  return (
    <div class="column">
      <RunHeader {...review} />
      <WorkStatus work={analysing} label="Looking for cuts" />
      <WarningList
        warnings={[...(summary?.warnings ?? []), ...run.warnings.filter(({ code }) => code !== "sample-count")]}
      />
      {run.samples === 0 ? (
        <Empty title="This run holds no samples">
          <p>
            {run.status === "recording"
              ? "It is being recorded. Watch it on the Record screen."
              : "Delete it, and record the cut again."}
          </p>
        </Empty>
      ) : (
        <>
          <section class="panel run-signal" aria-label="Signal" hidden={enlarged.value}>
            <SignalTools review={review} ownZero={ownZero} onOwnZero={setOwnZero} />
            <SignalPlot review={review} cursors={cursors} onCursors={setMoved} />
          </section>
          <section class="panel run-views" aria-label="Between the cursors">
            <ToggleButton label="Enlarge" class="quiet small enlarge" {...bindSignal(enlarged)} />
            <Tabs label="Views of the run" names={VIEW_NAMES} {...bindSignal(viewName)} />
            <div role="tabpanel" aria-label={name}>
              {View ? <View {...review} /> : <CursorsView review={review} cursors={cursors} onCursors={setMoved} />}
            </div>
          </section>
        </>
      )}
    </div>
  );
}
