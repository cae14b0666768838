import type { JSX } from "preact";
import { TEST_COLUMNS } from "../../app/contract/predict.js";
import { reducedTestTable } from "../../app/presentation/oblique-tables.js";
import type { PlotSpec } from "../../app/presentation/plot.js";
import {
  type OrthogonalData,
  type ReducedTest,
  reduceOrthogonalTests,
  type Reduction,
} from "../../calibration/oblique/orthogonal-tests.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { ErrorNote, showToast, WarningList, WorkStatus } from "../components/feedback.js";
import { Checkbox, SelectField, TextField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { TablePanel } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { useListing, useTask } from "../engine/use-call.js";
import { attempt } from "../components/attempt.js";
import { BLANK_MATERIAL, draft, TestsPanel } from "./material-form.js";
import { predictWithMaterial } from "./plan.js";
import { View } from "./view.js";

function reductionPlots(data: OrthogonalData, { tests }: Reduction): PlotSpec[] {
  const x = { label: "Uncut chip", unit: "mm", min: 0 };
  const points = (key: Exclude<keyof ReducedTest, "leftOut">): { kind: "points"; x: number[]; y: number[] } => ({
    kind: "points",
    x: data.tests.filter((_, row) => !tests[row].leftOut).map((test) => test.uncutChip),
    y: tests.filter((test) => !test.leftOut).map((test) => test[key]),
  });
  return [
    {
      title: "Shear stress",
      x,
      y: { label: "Stress", unit: "N/mm²", min: 0 },
      series: [{ label: "Shear stress", color: "indigo", unlisted: true, ...points("shearStress") }],
    },
    {
      title: "Angles",
      x,
      y: { label: "Angle", unit: "°", min: 0 },
      series: [
        { label: "Shear", color: "indigo", ...points("shearAngle") },
        { label: "Friction", color: "amber", ...points("frictionAngle") },
      ],
    },
  ];
}

/** `data` is the draft, once its tests can be reduced. */
function MaterialPanel({ data }: { data?: OrthogonalData }): JSX.Element {
  const saved = useListing("materials.list").value ?? [];
  const task = useTask();
  const name = draft.value.name.trim();
  const existing = saved.find((material) => material.name === name);
  const open = (chosen: string): void => {
    const typed = draft.value;
    draft.value = { ...BLANK_MATERIAL, ...saved.find((material) => material.name === chosen) };
    if (JSON.stringify(typed.tests) === JSON.stringify(existing?.tests ?? [])) return;
    const action = { label: "Undo", run: () => (draft.value = typed) };
    showToast({ message: "The tests that you typed were not saved.", action });
  };
  const save = async (material: OrthogonalData): Promise<void> => {
    await callEngine("materials.save", material);
    const action = { label: "Predict forces", run: () => predictWithMaterial(material.name) };
    showToast({ message: `Saved the material ${material.name}.`, action });
  };
  const remove = async (material: OrthogonalData): Promise<void> => {
    await callEngine("materials.delete", { name: material.name });
    draft.value = BLANK_MATERIAL;
    const action = { label: "Undo", run: () => callEngine("materials.save", material) };
    showToast({ message: `Deleted the material ${material.name}.`, action });
  };
  const options = [["", "New material"] as const, ...saved.map((each) => each.name)];
  return (
    <Panel title="Own material">
      <SelectField label="Open" options={options} value={existing?.name ?? ""} onChange={open} />
      <TextField label="Material name" hint={data && !name ? "Name it to save it" : ""} {...bind(draft, "name")} />
      <Checkbox label="Separate edge forces, from two or more feeds" {...bind(draft, "edgeForces")} />
      <div class="row">
        <Button
          label={existing ? "Replace material" : "Save material"}
          class="primary"
          disabled={!data || !name}
          onClick={() => data && void task.run(() => save({ ...data, name }))}
        />
        {existing && <Button label="Delete" onClick={() => void task.run(() => remove(existing))} />}
      </div>
      <WorkStatus work={task} />
      <p class="muted">A saved material predicts forces for any cutter, like the built-in Ti6Al4V and 1045.</p>
    </Panel>
  );
}

function Reduced({ data, reduction }: { data: OrthogonalData; reduction: Reduction }): JSX.Element {
  const { Kte, Kre } = reduction.material.edgeCoefficients;
  return (
    <>
      <WarningList warnings={reduction.warnings} />
      <TablePanel {...reducedTestTable(reduction.tests)}>
        {data.edgeForces && (
          <p>
            Edge coefficients: Kte {formatQuantity(Kte, "N/mm")}, Kre {formatQuantity(Kre, "N/mm")}.
          </p>
        )}
      </TablePanel>
    </>
  );
}

export function MaterialView(): JSX.Element {
  const { tests } = draft.value;
  const unfinished = tests.findIndex((test) => TEST_COLUMNS.some(({ key }) => test[key] === undefined));
  const data = { ...draft.value, name: "Draft" } as OrthogonalData;
  const outcome = tests.length > 0 && unfinished < 0 ? attempt(() => reduceOrthogonalTests(data)) : undefined;
  return (
    <View
      inputs={<MaterialPanel data={outcome?.value && data} />}
      plots={outcome?.value && reductionPlots(data, outcome.value)}
    >
      <TestsPanel />
      {unfinished >= 0 && <p class="note">Fill in test {unfinished + 1} to see the result.</p>}
      <ErrorNote>{outcome?.fault}</ErrorNote>
      {outcome?.value && <Reduced data={data} reduction={outcome.value} />}
    </View>
  );
}
