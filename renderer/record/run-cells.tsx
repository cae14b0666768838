import type { JSX } from "preact";
import { formatFixed } from "../../app/presentation/numbers.js";
import type { Run } from "../../app/contract/project.js";
import { Button } from "../components/button.js";
import { deleteRuns } from "../runs/deleted-runs.js";
import { command } from "./live-state.js";

export function RunOutcome({ run }: { run: Run }): JSX.Element {
  if (run.status === "recording") return <span class="badge danger">Recording</span>;
  const flags = [
    run.status === "interrupted" && "Interrupted",
    run.marks.some(({ kind }) => kind === "overload") && "Overload",
    run.lost > 0 && "Gap",
  ].filter(Boolean);
  return (
    <span class="row">
      {flags.length === 0 && <span class="badge good">✓ {formatFixed(run.samples / run.rate, 1)} s</span>}
      {flags.map((flag) => (
        <span class="badge danger">{flag}</span>
      ))}
    </span>
  );
}

export function RunActions({ run }: { run: Run }): JSX.Element | null {
  if (run.status === "recording") return null;
  return (
    <span class="run-actions">
      <Button
        label="Repeat"
        class="quiet small"
        aria-label={`Repeat ${run.name}`}
        onClick={() => command("live.chooseNext", { repeat: run.id })}
      />
      <Button label="Delete" class="quiet small" aria-label={`Delete ${run.name}`} onClick={() => deleteRuns([run])} />
    </span>
  );
}
