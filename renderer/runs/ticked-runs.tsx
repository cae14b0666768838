// What the list and the table of runs share: the search, the ticks, and what can be done with the ticked runs.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Checkbox, TextField } from "../components/fields.js";
import { editConditions } from "../import/import-state.js";
import { deleteRuns } from "../stored-runs/run-edits.js";
import { ScaleDialog } from "./scale-dialog.js";
import { chosenRuns, foundRuns, search, tick, tickedIds, tickedRuns, toggleTick } from "../stored-runs/selection.js";

export function RunSearch(): JSX.Element {
  return <TextField bare label="Search runs" placeholder="Search names, #tags, flags" {...bindSignal(search)} />;
}

/** `shown` is the order in which Shift-click takes a range. */
export function RunTick({ run, shown }: { run: Run; shown: readonly Run[] }): JSX.Element {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        aria-label={`Tick ${run.name}`}
        checked={tickedIds.value.has(run.id)}
        onClick={(event) => toggleTick(run, shown, event)}
      />
    </label>
  );
}

export function TickedActions(): JSX.Element {
  const [rescaled, setRescaled] = useState<Run[]>();
  const [found, chosen] = [foundRuns.value, chosenRuns.value];
  const hidden = tickedRuns.value.length - chosen.length;
  const ids = chosen.map(({ id }) => id);
  const action = (label: string, spoken: string, onClick: () => void): JSX.Element => (
    <Button label={label} class="quiet small" aria-label={spoken} disabled={ids.length === 0} onClick={onClick} />
  );
  return (
    <div class="row spread ticked-actions">
      <Checkbox
        label={chosen.length > 0 ? `${chosen.length} ticked` : "Tick all"}
        value={found.length > 0 && chosen.length === found.length}
        onChange={(on) => tick(on ? found : tickedRuns.value, on)}
      />
      <span class="row tight">
        {action("Calibrate", "Calibrate the ticked runs", () => calibrateRuns(ids))}
        {action("Conditions…", "Conditions of the ticked runs", () => editConditions(ids))}
        {action("Scale…", "Correct the scale of the ticked runs", () => setRescaled(chosen))}
        {action("Delete", "Delete the ticked runs", () => deleteRuns(chosen))}
      </span>
      {hidden > 0 && <small class="muted">{hidden} more ticked, hidden and left alone</small>}
      {rescaled && <ScaleDialog runs={rescaled} onClose={() => setRescaled(undefined)} />}
    </div>
  );
}
