import type { JSX } from "preact";
import { toolPhrase } from "../../app/presentation/conditions-text.js";
import { lawOfSource, type Prediction, predictPlannedCut } from "../../calibration/prediction/planned-cut.js";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import { forcePlot, loopPlot, torquePlot, wallPlot } from "../../app/presentation/prediction-plots.js";
import { suggestAmplifierRange } from "../../calibration/oblique/amplifier-range.js";
import { Button } from "../components/button.js";
import { Empty } from "../components/panel.js";
import { type Column, TablePanel } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { showScreen } from "../engine/state.js";
import { attempt } from "../components/attempt.js";
import { useForceSource } from "./force-source.js";
import { ToolAndCutPanels } from "./plan-panels.js";
import { plan } from "./plan.js";
import { StabilityNote, useToolTips } from "./tool-tip.js";
import { Figures, View } from "./view.js";
import { WallNote } from "./wall-note.js";
import { modesOfTip } from "../../app/contract/dynamics.js";
import { leans } from "../../calibration/model/lean.js";
import type { ModelledCut } from "../../calibration/model/tool-and-cut.js";
import { hasWallError, wallErrors } from "../../calibration/prediction/wall-error.js";
import { bind } from "../components/binding.js";
import { Checkbox } from "../components/fields.js";

function Summary({ prediction, range }: { prediction: Prediction; range: number[] }): JSX.Element {
  const { mean, peak, meanIntervals, torque, peakTorque, power, peakPower } = prediction;
  const { tool, cut } = plan.value;
  const force = (header: string, value: (axis: number) => number | null | undefined): Column<number> => ({
    header,
    unit: "N",
    decimals: 1,
    value,
  });
  const columns: Column<number>[] = [
    { header: "Axis", value: (axis) => AXIS_LABELS[axis] },
    force("Mean", (axis) => mean[axis]),
    ...(meanIntervals?.some(Boolean)
      ? ["95 % from", "to"].map((end, i) => force(end, (axis) => meanIntervals[axis]?.[i]))
      : []),
    force("Peak", (axis) => peak[axis]),
    { header: "Amplifier range", unit: "±N", value: (axis) => range[axis] },
  ];
  const figures = {
    "Mean torque": formatQuantity(torque, "N·m", 3),
    "Mean power": formatQuantity(power, "W", 3),
    "Table feed": formatQuantity(cut.rpm * tool.flutes * cut.feed, "mm/min"),
    "Peak torque": formatQuantity(peakTorque, "N·m", 3),
    "Peak power": formatQuantity(peakPower, "W", 3),
  };
  return (
    <div class="halves predict-summary">
      <TablePanel title="Predicted forces" columns={columns} rows={[0, 1, 2]} />
      <Figures title="Spindle and feed" figures={figures} />
    </div>
  );
}

export function ForcesView(): JSX.Element {
  const { source, loading, panel } = useForceSource();
  const tips = useToolTips();
  const { tool, cut: planned, bending, onSurface } = plan.value;
  const toolTip = tips.own && modesOfTip(tips.own);
  const bends = toolTip && hasWallError(planned, toolTip) ? toolTip : undefined;
  const cut: ModelledCut = {
    ...planned,
    ...(bending && bends?.y && { bending: { modes: bends.y } }),
    ...(onSurface && leans(planned) && { frame: "surface" }),
  };
  const { value, fault } = attempt(
    () =>
      source && {
        prediction: predictPlannedCut(source, tool, cut, toolPhrase),
        range: suggestAmplifierRange(tool, [cut], lawOfSource(source, tool)).range,
      },
  );
  const inputs = (
    <>
      {panel}
      <ToolAndCutPanels />
    </>
  );
  const walls = attempt(() => value && source && bends && wallErrors(tool, planned, lawOfSource(source, tool), bends));
  const plots = value && [
    ...[forcePlot, loopPlot, torquePlot].map((plot) => plot(value.prediction)),
    ...(walls.value?.length ? [wallPlot(walls.value)] : []),
  ];
  return (
    <View {...{ inputs, fault, plots }} warnings={value?.prediction.warnings}>
      {!source && !loading && (
        <Empty title="No coefficient sets yet">
          <p>Calibrate some runs and save the result. Until then, predict from a material or typed coefficients.</p>
          <Button label="Go to Calibrate" onClick={() => showScreen("Calibrate")} />
        </Empty>
      )}
      {value && source && !tips.loading && <StabilityNote source={source} tip={tips.own} />}
      <WallNote {...walls} />
      {value && leans(planned) && (
        <div class="note row spread">
          <span>
            {onSurface
              ? "Fx lies along the feed, and Fz along the surface's normal."
              : "Fz lies along the tool's axis."}
          </span>
          <Checkbox
            label="In the surface's axes"
            value={onSurface ?? false}
            onChange={bind(plan, "onSurface").onChange}
          />
        </div>
      )}
      {value && <Summary {...value} />}
    </View>
  );
}
