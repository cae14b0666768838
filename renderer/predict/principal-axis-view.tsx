import type { JSX } from "preact";
import { z } from "zod";
import { formatFixed } from "../../app/presentation/numbers.js";
import { type MachinePose, principalAxis, type PrincipalAxisPose } from "../../calibration/surface/principal-axis.js";
import { bind, type Binding } from "../components/binding.js";
import { NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { type Column, TablePanel } from "../components/table.js";
import { shownUnit } from "../components/units.js";
import { attempt } from "../components/attempt.js";
import { keptForm } from "../engine/kept-forms.js";
import { contactPlots } from "./contact-plots.js";
import { FinishingForm, finishingContact } from "./finishing-form.js";
import { ToolAndCutPanels } from "./plan-panels.js";
import { Figures, View } from "./view.js";

type Vector = PrincipalAxisPose["tip"];
const XYZ = ["X", "Y", "Z"] as const;
const LAYOUTS = [
  ["table-table", "Tilting rotary table (A, C)"],
  ["head-head", "Fork head (B, C)"],
  ["head-table", "Swivel head and rotary table (B, C)"],
] as const;

const vector = z.tuple([z.number(), z.number(), z.number()]);
const form = keptForm(
  "principal axis",
  z.object({ layout: z.literal(LAYOUTS.map(([layout]) => layout)), point: vector, normal: vector, direction: vector }),
  {
    layout: "table-table",
    point: [0, 0, 0],
    normal: [0, 0.6, 0.8],
    direction: [1, 0, 0],
  },
);

function VectorFields({ label, unit, ...vector }: { label: string; unit?: string } & Binding<Vector>): JSX.Element {
  return (
    <div class="predict-vector">
      {XYZ.map((axis, i) => (
        <NumberField label={`${label} ${axis}`} unit={unit} {...bind(vector, i)} />
      ))}
    </div>
  );
}

function PoseTables({ pose }: { pose: PrincipalAxisPose }): JSX.Element {
  const rotary = Object.keys(pose.solutions[0].angles) as (keyof MachinePose["angles"])[];
  const columns: Column<MachinePose>[] = [
    { header: "Solution", value: (_, row) => (row === 0 ? "First" : "Mirrored") },
    ...rotary.map((axis) => ({ header: axis, unit: "°", decimals: 3, value: (row: MachinePose) => row.angles[axis] })),
    ...XYZ.map((axis, i) => ({
      header: `Tip ${axis}`,
      unit: "mm",
      decimals: 4,
      value: (row: MachinePose) => row.tip[i],
    })),
  ];
  const { unit, factor } = shownUnit("mm");
  const triple = (vector: Vector, times = 1): string => vector.map((part) => formatFixed(part * times, 4)).join(", ");
  const figures = {
    Tilt: `${formatFixed(pose.tilt, 3)}°`,
    "Tool axis": triple(pose.toolAxis),
    "Tool tip": `${triple(pose.tip, factor)} ${unit}`,
  };
  return (
    <>
      <Figures title="On the workpiece" figures={figures} />
      <TablePanel title="On the machine" columns={columns} rows={pose.solutions}>
        <p class="muted">
          Angles are right-handed turns of the part that moves. The tip is measured from where the table's axes cross,
          which is taken as the workpiece's origin. Check both against your machine.
        </p>
      </TablePanel>
    </>
  );
}

export function PrincipalAxisView(): JSX.Element {
  const { value: pose, fault } = attempt(() => principalAxis({ ...finishingContact(), ...form.value }));
  const inputs = (
    <>
      <FinishingForm />
      <Panel title="Contact point, normal and feed direction">
        <VectorFields label="Point" {...bind(form, "point")} unit="mm" />
        <VectorFields label="Normal" {...bind(form, "normal")} />
        <VectorFields label="Direction" {...bind(form, "direction")} />
        <SelectField label="Machine" options={LAYOUTS} {...bind(form, "layout")} />
      </Panel>
      <ToolAndCutPanels />
    </>
  );
  return (
    <View {...{ inputs, fault }} warnings={pose?.warnings} plots={pose && contactPlots(finishingContact())}>
      {pose && <PoseTables pose={pose} />}
    </View>
  );
}
