import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { reviewChannels } from "../../app/presentation/review-channels.js";
import type { ZeroPoint } from "../../calibration/signal/index.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { Checkbox, SelectField } from "../components/fields.js";
import { ForceViewControls } from "../components/force-view.js";
import { callEngine } from "../engine/api.js";
import { describeFilter, FilterDialog } from "./filter-dialog.js";
import { forceNames, type Review } from "./review.js";
import { channelChoices, filters, zeroOnAir } from "../stored-runs/selection.js";
import { signalView } from "./signal-plot.js";

/** Half of the stretch about each cursor that is taken as its zero, s. A whole number of mains periods fits. */
const ZERO_REACH = 0.05;

function zeroAtCursors({ run, stretch }: Review): Promise<ZeroPoint[]> {
  const channels = forceNames(run);
  return Promise.all(
    stretch.window.map(async (time) => {
      const window: [number, number] = [time - ZERO_REACH, time + ZERO_REACH];
      const found = await callEngine("review.statistics", { id: run.id, window, zero: [], filters: [], channels });
      if (found.some(({ mean }) => Number.isNaN(mean)))
        throw new Error("A cursor stands in a gap. Move it to where the tool cuts air.");
      const level = ["x", "y", "z"].map((role) => found[channels.indexOf(forceNames(run, role)[0])]?.mean ?? null);
      return { time, level: level as ZeroPoint["level"] };
    }),
  );
}

export function SignalTools(props: {
  review: Review;
  ownZero: ZeroPoint[] | undefined;
  onOwnZero(zero: ZeroPoint[] | undefined): void;
}): JSX.Element {
  const { review, ownZero, onOwnZero } = props;
  const { run, summary, stretch } = review;
  const [filtering, setFiltering] = useState(false);
  const hasAir = (summary?.zero.length ?? 0) > 0;
  const times = ownZero?.map(({ time }) => time.toFixed(2)).join(" and ");
  const zeroes = [
    ["none", hasAir || !summary ? "As recorded" : "As recorded (no air found)"] as const,
    ...(hasAir ? [["air", "Zero and drift from the air"] as const] : []),
    ...(ownZero ? [["own", `Zero and drift from ${times} s`] as const] : []),
    ...(forceNames(run).length > 0 ? [["cursors", "Take zero at the cursors"] as const] : []),
  ];
  const chooseZero = (choice: (typeof zeroes)[number][0]): void => {
    if (choice === "cursors") zeroAtCursors(review).then(onOwnZero, showFault);
    else if (choice !== "own") {
      onOwnZero(undefined);
      if (hasAir) zeroOnAir.value = choice === "air";
    }
  };
  return (
    <div class="row spread">
      <div class="row" role="group" aria-label="Channels">
        {reviewChannels(run).map(({ name }) => {
          const checked = stretch.channels.includes(name);
          const disabled = checked && stretch.channels.length === 1;
          return (
            <Checkbox key={name} label={name} disabled={disabled} {...bind(channelChoices, name)} value={checked} />
          );
        })}
      </div>
      <div class="row">
        <SelectField
          bare
          label="Zero"
          value={ownZero ? "own" : hasAir && zeroOnAir.value ? "air" : "none"}
          options={zeroes}
          onChange={chooseZero}
        />
        {filters.value.map((filter) => (
          <Button
            key={filter.kind}
            label={`${describeFilter(filter, run.rate)} ×`}
            class="small active-filter"
            aria-label={`Remove the ${describeFilter(filter, run.rate)}`}
            onClick={() => (filters.value = filters.value.filter((other) => other !== filter))}
          />
        ))}
        <Button label="Filters…" onClick={() => setFiltering(true)} />
        <ForceViewControls view={signalView} />
      </div>
      {filtering && <FilterDialog review={review} onClose={() => setFiltering(false)} />}
    </div>
  );
}
