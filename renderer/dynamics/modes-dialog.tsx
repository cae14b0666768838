import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { SavedTip } from "../../app/contract/dynamics.js";
import type { ToolMode } from "../../calibration/dynamics/tool-tip.js";
import { bind, type Binding, scaled } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { NumberField } from "../components/fields.js";
import { removeColumn, Table } from "../components/table.js";
import { callEngine } from "../engine/api.js";
import { planWithTip, useToolTips } from "../predict/tool-tip.js";
import { useToolName } from "./tool-name.js";

const FIELDS = [
  { key: "frequency", header: "Frequency", unit: "Hz", factor: 1, limits: { min: 5 } },
  { key: "damping", header: "Damping", unit: "%", factor: 100, limits: { above: 0, below: 50 } },
  { key: "stiffness", header: "Stiffness", unit: "N/µm", factor: 1, limits: { above: 0, max: 50_000 } },
] as const;

function AxisModes({ axis, ...modes }: { axis: string } & Binding<Partial<ToolMode>[]>): JSX.Element {
  const columns = FIELDS.map(({ key, header, unit, factor, limits }) => ({
    header,
    unit,
    render: (_: unknown, i: number) => (
      <NumberField
        bare
        label={`${header} of mode ${i + 1} in ${axis}`}
        placeholder="needed"
        {...limits}
        {...scaled(bind(bind(modes, i), key), factor)}
      />
    ),
  }));
  return (
    <>
      <div class="row spread">
        <h3>{modes.value.length > 0 ? `Modes in ${axis}` : `Rigid in ${axis}`}</h3>
        <Button label={`Add a mode in ${axis}`} class="small" onClick={() => modes.onChange([...modes.value, {}])} />
      </div>
      {modes.value.length > 0 && (
        <Table
          title={`Modes in ${axis}`}
          rows={modes.value}
          columns={[...columns, removeColumn(`${axis} mode`, (_, i) => modes.onChange(modes.value.toSpliced(i, 1)))]}
        />
      )}
    </>
  );
}

/** Types a tool's modes, or corrects those of `tip`. */
export function ModesDialog({ tip, onClose }: { tip?: SavedTip; onClose(): void }): JSX.Element {
  const { name, blocked, fields, keep } = useToolName(tip);
  const modes = useSignal<Record<"x" | "y", Partial<ToolMode>[]>>({
    x: tip?.x?.modes ?? (tip ? [] : [{}]),
    y: tip?.y?.modes ?? (tip ? [] : [{}]),
  });
  const replaces = useToolTips().tips.some((other) => other.name === name && name !== tip?.name);
  const save = (): Promise<void> =>
    callEngine("tips.saveModes", { name, from: tip?.name, ...(modes.value as Record<"x" | "y", ToolMode[]>) })
      .then(keep)
      .then(planWithTip);
  return (
    <TaskDialog
      title="The tool's modes"
      submit={replaces ? "Replace its modes" : "Save"}
      {...{ save, blocked, onClose }}
    >
      <AxisModes axis="x" {...bind(modes, "x")} />
      <AxisModes axis="y" {...bind(modes, "y")} />
      {fields}
    </TaskDialog>
  );
}
