// Where the flank wear is typed at the machine.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { changedFactors, WEAR } from "../../calibration/model/factors.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { NumberField } from "../components/fields.js";
import { shownUnit } from "../components/units.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import { perform, relabelling } from "../stored-runs/run-edits.js";

/** No flank wears this far, so more is a number of micrometres. */
export const WEAR_FIELD = { unit: "mm", min: 0, max: 5 };

export function saveWear({ id, name, conditions }: Run, wear: number | undefined): Promise<void> {
  const factors = changedFactors(conditions.factors, { [WEAR]: wear });
  return perform(relabelling(`Saved the wear after "${name}".`, [{ id, conditions: { ...conditions, factors } }]));
}

function WearDialog(props: { run: Run; value: number | undefined; onClose(): void }): JSX.Element {
  const { run, onClose } = props;
  const [wear, setWear] = useState(props.value);
  return (
    <TaskDialog title={`Wear after ${run.name}`} submit="Save" save={() => saveWear(run, wear)} onClose={onClose}>
      <NumberField
        optional
        label={WEAR}
        hint="Empty if it was not measured"
        {...WEAR_FIELD}
        value={wear}
        onChange={setWear}
      />
    </TaskDialog>
  );
}

export function WearCell({ run, value }: { run: Run; value: number | undefined }): JSX.Element {
  const [editing, setEditing] = useState(false);
  return (
    <>
      <Button
        label={value === undefined ? "…" : formatNumber(value * shownUnit("mm").factor)}
        class="quiet small"
        aria-label={`Wear after ${run.name}`}
        onClick={() => setEditing(true)}
      />
      {editing && <WearDialog {...{ run, value }} onClose={() => setEditing(false)} />}
    </>
  );
}
