import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isTap } from "../../app/contract/live.js";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import { hasScalesOf, takingScalesOf } from "../../app/presentation/run-scales.js";
import { type Rig, builtInRig } from "../../app/rig/rig.js";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import { GRAVITY } from "../../calibration/numbers.js";
import {
  type AxisCheck,
  correctWiring,
  fitKnownWeights,
  type WeightReading,
} from "../../calibration/rig/known-weights.js";
import { axisOfSignal } from "../../calibration/rig/signals.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { WarningList, WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField } from "../components/fields.js";
import { type Column, TitledTable } from "../components/table.js";
import { callEngine } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { askAboutOtherRuns } from "../stored-runs/other-runs-dialog.js";
import { nameOfRuns, rescaling } from "../stored-runs/run-edits.js";

const RESULT_COLUMNS: Column<AxisCheck>[] = [
  { header: "Load along", value: ({ axis }) => AXIS_NAMES[axis] },
  { header: "Gain", unit: "N/N", decimals: 4, value: ({ gain }) => gain },
  { header: "Linearity", unit: "% of span", decimals: 2, value: ({ linearity }) => linearity && 100 * linearity },
  ...AXIS_LABELS.map((label, read): Column<AxisCheck> => ({
    header: `Into ${label}`,
    unit: "%",
    decimals: 2,
    value: ({ axis, gain, response }) => (read === axis ? null : (100 * (response[read] ?? NaN)) / gain),
  })),
];

const SENSES = [
  [1, "Along its arrow"],
  [-1, "Against it"],
] as const;

function instruction(axis: number, readings: WeightReading[]): string {
  const loads = readings.filter((reading) => reading.axis === axis).map(({ load }) => load);
  const name = AXIS_NAMES[axis];
  if (loads.length === 0) return `Start on ${name} with no weight: leave the mass at 0, and take a reading.`;
  const how =
    axis === 2 ? "Set a known weight on the dynamometer" : `Pull along ${name} with a known weight over a pulley`;
  if (new Set(loads).size < 3) return `${how}. Enter the whole mass, let it come to rest, and take a reading.`;
  if (loads.at(-1) === loads[0]) return `The check of ${name} is done. Choose another axis, or see the result below.`;
  return "Add more weights if you have them. End with the first mass again, so that the amplifier's drift is taken out.";
}

function offerToEarlierRuns(rig: Rig, corrected: Rig): void {
  askAboutOtherRuns({
    title: "Correct the earlier runs too?",
    text:
      `"${rig.name}" is corrected for the runs to come. Those below still have its old scales, and cannot be fitted ` +
      "together with new ones. Tick them unless the dynamometer or the amplifier has changed since.",
    runs: runs.value.filter((run) => hasScalesOf(run, rig) && run.status !== "recording" && !isTap(run)),
    holdsForNewest: true,
    correcting: (chosen) =>
      rescaling(
        `Gave the scales of "${rig.name}" to ${nameOfRuns(chosen)}.`,
        chosen.map((run) => takingScalesOf(run, corrected)),
      ),
  });
}

/** Guides the user through loading each axis, and corrects the rig by what it read. */
export function WeightsDialog(props: { rig: Rig; onClose(): void; onCorrected(rig: Rig): void }): JSX.Element {
  const { rig, onClose, onCorrected } = props;
  const axes = [0, 1, 2].filter((axis) => rig.inputs.some(({ signal }) => axisOfSignal(signal) === axis));
  const [axis, setAxis] = useState(axes[0]);
  const sign = useSignal(1);
  const [mass, setMass] = useState(0);
  const [readings, setReadings] = useState<WeightReading[]>([]);
  const task = useTask();
  const check = fitKnownWeights(readings);

  const take = (): void =>
    void task.run(async () => {
      const load = sign.value * mass * GRAVITY || 0;
      const forces = await callEngine("live.weigh", { axis, load });
      setReadings((taken) => [...taken, { axis, load, time: Date.now() / 1000, forces }]);
    });
  const correct = (): void =>
    void task.run(async () => {
      const corrected = { ...rig, ...correctWiring(rig, check), weighed: new Date().toISOString() };
      await callEngine("rigs.save", corrected);
      onClose();
      onCorrected(corrected);
      offerToEarlierRuns(rig, corrected);
    });
  const readingColumns: Column<WeightReading>[] = [
    { header: "Along", value: (reading) => AXIS_NAMES[reading.axis] },
    { header: "Load", unit: "N", decimals: 2, value: ({ load }) => load },
    ...axes.map((read): Column<WeightReading> => ({
      header: AXIS_LABELS[read],
      unit: "N",
      decimals: 2,
      value: ({ forces }) => forces[read],
    })),
    {
      header: "Change",
      render: (reading, i) => (
        <Button
          label="Remove"
          class="quiet small"
          aria-label={`Remove reading ${i + 1}`}
          onClick={() => setReadings(readings.filter((other) => other !== reading))}
        />
      ),
    },
  ];
  const actions = !builtInRig(rig.name) && (
    <Button
      label="Correct the rig's scales and crosstalk"
      disabled={check.axes.length === 0 || task.busy}
      onClick={correct}
    />
  );
  return (
    <Dialog
      title={`Check ${rig.name} with known weights`}
      wide
      edited={readings.length > 0}
      onClose={onClose}
      onSubmit={take}
      actions={actions}
    >
      <p class="note" role="status">
        {instruction(axis, readings)} {rig.simulated && "The simulated rig hangs the weight for you."}
      </p>
      <div class="fields weighing">
        <SelectField
          label="Dynamometer axis"
          value={axis}
          options={axes.map((each) => [each, AXIS_NAMES[each]])}
          onChange={(each) => {
            setAxis(each);
            setMass(0);
          }}
        />
        <SelectField label="The load acts" options={SENSES} {...bindSignal(sign)} />
        <NumberField label="Mass" unit="kg" min={0} value={mass} onChange={setMass} />
        <Button label="Take a reading" type="submit" class="primary" disabled={task.busy} />
      </div>
      <WorkStatus work={{ ...task, cancel: undefined }} label="Averaging" />
      {readings.length > 0 && (
        <div class="halves setup">
          <div class="column">
            <TitledTable heading="Readings" title="Weight readings" columns={readingColumns} rows={readings} />
          </div>
          <div class="column">
            <TitledTable heading="Result" title="Weights check" columns={RESULT_COLUMNS} rows={check.axes} />
            <WarningList warnings={check.warnings} />
          </div>
        </div>
      )}
    </Dialog>
  );
}
