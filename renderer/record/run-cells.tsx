import type { JSX } from "preact";
import { formatFixed } from "../../app/presentation/numbers.js";
import type { Run } from "../../app/contract/project.js";
import { Button } from "../components/button.js";
import { deleteRuns } from "../stored-runs/run-edits.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";
import { command } from "./live-state.js";

/** Only a `planned` run has been searched for a cut, so only that gets a tick. */
export function RunOutcome({ run, planned }: { run: Run; planned?: boolean }): JSX.Element {
  if (run.status === "recording") return <span class="badge danger">Recording</span>;
  const faults = faultsOf(run);
  const length = `${formatFixed(run.samples / run.rate, 1)} s`;
  return (
    <span class="row">
      {faults.length === 0 &&
        (planned ? <span class="badge good">✓ {length}</span> : <span class="badge">{length}</span>)}
      <Badges flags={faults} />
    </span>
  );
}

export function RunActions({ run, onMove }: { run: Run; onMove?(run: Run): void }): JSX.Element | null {
  if (run.status === "recording") return null;
  return (
    <span class="run-actions">
      <Button
        label="Repeat"
        class="quiet small"
        aria-label={`Repeat ${run.name}`}
        onClick={() => command("live.chooseNext", { repeat: run.id })}
      />
      {onMove && (
        <Button label="Move…" class="quiet small" aria-label={`Move ${run.name}`} onClick={() => onMove(run)} />
      )}
      <Button
        label="×"
        title="Delete"
        class="quiet small"
        aria-label={`Delete ${run.name}`}
        onClick={() => deleteRuns([run])}
      />
    </span>
  );
}
