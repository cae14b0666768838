import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Series } from "../../app/presentation/plot.js";
import type { Channel, Run } from "../../app/contract/project.js";
import type { Stretch } from "../../app/contract/review.js";
import { isForce, reviewChannels } from "../../app/presentation/review-channels.js";
import type { TimeWindow } from "../../calibration/signal/index.js";
import { matchingShift, turnedBack } from "../../calibration/signal/tooth-peaks.js";
import { bindSignal } from "../components/binding.js";
import { SelectField } from "../components/fields.js";
import { Empty } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { envelopeSeries, TimePlot } from "../components/time-plot.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { useAnswer } from "../engine/use-call.js";
import { Beside } from "./answered.js";
import { ANGLE_AXIS, byAngle, forceNames, type Review, valueAxis } from "./review.js";
import { filters, tickedRuns, zeroOnAir } from "../stored-runs/selection.js";
import { plotTitle } from "./signal-plot.js";
import { highestFrequency, spectrumPoints } from "./spectrum-view.js";
import { loadSummary, summaryKey } from "../stored-runs/summaries.js";
import { lookOf } from "./wear-view.js";

const MOST_RUNS = 10;
const MODES = { time: "Time", angle: "Spindle angle", frequency: "Frequency" };
const mode = signal<keyof typeof MODES>("time");
const chosenChannel = signal("");

interface Overlaid {
  run: Run;
  /** Its steady cut, in the channel that is compared. */
  stretch: Stretch;
  /** When the tool enters, s. */
  entry: number;
}

/** Runs may name a force differently, so a force is matched by its axis. */
async function prepare(run: Run, channel: Channel, control: CallControl): Promise<Overlaid> {
  const summary = await loadSummary(run, control);
  const name = (isForce(channel) && forceNames(run, channel.role)[0]) || channel.name;
  const window = summary.window ?? [0, run.samples / run.rate];
  const stretch = {
    id: run.id,
    window,
    zero: zeroOnAir.value ? summary.zero : [],
    filters: filters.value,
    channels: [name],
  };
  return { run, stretch, entry: summary.cuts[0]?.extent[0] ?? 0 };
}

type Overlay = { against: keyof typeof MODES; series: Series[] };
type Points = Pick<Series, "x" | "y" | "low">;

/** Each run is moved in time so that its tool enters when the first run's does. */
function byTime(all: Overlaid[], [from, to]: TimeWindow, control: CallControl): Promise<Points[]> {
  return Promise.all(
    all.map(async ({ run, stretch, entry }) => {
      const late = entry - all[0].entry;
      if ((from + late) * run.rate > run.samples - 1 || (to + late) * run.rate < 1) return { x: [], y: [] };
      const envelope = await callEngine(
        "review.view",
        { ...stretch, window: [from + late, to + late], width: 800 },
        control,
      );
      const [{ x, y, low }] = envelopeSeries(envelope, run.rate, [run.channels[0]]);
      return { x: Array.from(x, (time) => time - late), y, low };
    }),
  );
}

/** Each cycle is turned to match the first, by all the forces they share. */
async function byCycle(all: Overlaid[], control: CallControl): Promise<Points[]> {
  const shared = [..."xyz"].filter((role) => all.every(({ run }) => forceNames(run, role).length > 0)).join("");
  const found = await Promise.all(
    all.map(({ run, stretch }) =>
      callEngine(
        "review.revolutions",
        { ...stretch, channels: [...stretch.channels, ...forceNames(run, shared)], single: 0 },
        control,
      ),
    ),
  );
  return found.map(({ average }) => byAngle(turnedBack(average[0], matchingShift(average, found[0].average))));
}

function byFrequency(all: Overlaid[], highest: number, control: CallControl): Promise<Points[]> {
  return Promise.all(
    all.map(async ({ stretch }) => {
      const { resolution, amplitudes } = await callEngine("review.spectra", stretch, control);
      return spectrumPoints({ resolution, amplitudes: amplitudes[0] }, highest);
    }),
  );
}

export function OverlayView(review: Review): JSX.Element {
  const { run } = review;
  const others = tickedRuns.value.filter(({ id, status }) => id !== run.id && status !== "recording");
  const shown = [run, ...others].slice(0, MOST_RUNS);
  const channels = reviewChannels(run);
  const channel = channels.find(({ name }) => name === chosenChannel.value) ?? channels[0];
  const duration = Math.max(...shown.map(({ samples, rate }) => samples / rate));
  const [zoomed, setRange] = useState<TimeWindow>();
  const range = zoomed ?? [0, duration];
  const highest = highestFrequency(review);

  const against = mode.value;
  const ask = async (control: CallControl): Promise<Overlay> => {
    const all = await Promise.all(shown.map((each) => prepare(each, channel, control)));
    const points = await {
      time: () => byTime(all, range, control),
      angle: () => byCycle(all, control),
      frequency: () => byFrequency(all, highest, control),
    }[against]();
    const label = ({ name, simulated }: Run): string => (simulated ? `${name} (simulated)` : name);
    // Maxima and minima are drawn as two lines: filled between, one run would hide the others.
    const series = points.flatMap(({ x, y, low }, i): Series[] => {
      const upper = { label: label(shown[i]), ...lookOf(i), x, y };
      return low ? [upper, { ...upper, y: low, unlisted: true }] : [upper];
    });
    return { against, series };
  };
  const question = [
    shown.map((each) => each.name + summaryKey(each)),
    channel.name,
    against,
    range,
    highest,
    filters.value,
    zeroOnAir.value,
  ];
  const answer = useAnswer(others.length > 0 ? ask : null, [JSON.stringify(question)]);
  if (others.length === 0) {
    return (
      <Empty title="Nothing to overlay yet">
        <p>Tick runs in the list to lay them over this one.</p>
      </Empty>
    );
  }

  const title = plotTitle(`${channel.name} of ${shown.length} runs`, review);
  const names = channels.map(({ name }) => name);
  const y = valueAxis([channel]);
  const frequencyAxis = { label: "Frequency", unit: "Hz", min: 0, max: highest };
  const show = ({ against: shownAgainst, series }: Overlay): JSX.Element => {
    if (shownAgainst === "time")
      return <TimePlot rate={run.rate} onRange={setRange} {...{ title, y, series, duration, range }} />;
    const axes =
      shownAgainst === "angle" ? { x: ANGLE_AXIS, y } : { x: frequencyAxis, y: { ...y, label: "Amplitude" } };
    return <Plot spec={{ title, series, ...axes }} />;
  };
  return (
    <Beside answer={answer} show={show}>
      <SelectField label="Channel" options={names} {...bindSignal(chosenChannel)} value={channel.name} />
      <SelectField label="Against" options={MODES} {...bindSignal(mode)} />
      <p class="muted">
        {against === "time" ? "Lined up where the tool enters." : "Each run's steady cut."}
        {others.length >= MOST_RUNS && ` Only the first ${MOST_RUNS} runs are shown.`}
      </p>
    </Beside>
  );
}
