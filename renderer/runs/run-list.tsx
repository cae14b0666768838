import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Checkbox, TextField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { ImportButton } from "../import/import-button.js";
import { editConditions } from "../import/import-state.js";
import { DeletedRunsButton, deleteRuns } from "./deleted-runs.js";
import { cutText, matchesSearch, RunFlags } from "./run-facts.js";
import { openedRun, openRun, tick, tickedIds, tickedRuns } from "./selection.js";
import { useListSummaries } from "./summaries.js";

const PAGE = 100;
export const search = signal("");

function RunRow({ run }: { run: Run }): JSX.Element {
  const opened = run.id === openedRun.value?.id;
  return (
    <li class={opened ? "opened" : undefined}>
      <Checkbox
        bare
        label={`Tick ${run.name}`}
        value={tickedIds.value.includes(run.id)}
        onChange={(on) => tick([run.id], on)}
      />
      <button aria-current={opened} onClick={() => openRun(run.id)}>
        <span class="run-title">
          <strong>{run.name}</strong>
          <RunFlags run={run} />
          <span class="muted run-length">{formatQuantity(run.samples / run.rate, "s", 3)}</span>
        </span>
        <span class="muted">{cutText(run) || "No conditions yet"}</span>
      </button>
    </li>
  );
}

function openNeighbour(event: JSX.TargetedKeyboardEvent<HTMLUListElement>): void {
  const side = ({ ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" } as const)[event.key];
  const neighbour = side && (event.target as Element).closest("li")?.[side]?.querySelector("button");
  if (!neighbour) return;
  event.preventDefault();
  neighbour.focus();
  neighbour.click();
}

export function RunList(): JSX.Element {
  const [limit, setLimit] = useState(PAGE);
  const found = runs.value.filter((run) => matchesSearch(run, search.value)).reverse();
  // A search for a flag can find only runs that have been analysed.
  useListSummaries(search.value ? [...new Set([...found, ...runs.value])] : found.slice(0, limit));
  const ticked = tickedRuns.value;
  const ids = ticked.map(({ id }) => id);
  const forTicked = (label: string, spoken: string, onClick: () => void): JSX.Element => (
    <Button label={label} class="quiet small" aria-label={spoken} disabled={ids.length === 0} onClick={onClick} />
  );
  const allTicked = found.length > 0 && found.every(({ id }) => tickedIds.value.includes(id));
  return (
    <Panel title="Runs" grow actions={<ImportButton />}>
      <TextField bare label="Search runs" placeholder="Search names, notes, #tags and flags" {...bindSignal(search)} />
      <div class="row spread">
        <Checkbox
          label={ticked.length > 0 ? `${ticked.length} ticked` : "Tick all"}
          value={allTicked}
          onChange={(on) => tick(on ? found.map(({ id }) => id) : [...tickedIds.value], on)}
        />
        <span class="row tight">
          {forTicked("Calibrate", "Calibrate the ticked runs", () => calibrateRuns(ids))}
          {forTicked("Conditions…", "Conditions of the ticked runs", () => editConditions(ids))}
          {forTicked("Delete", "Delete the ticked runs", () => deleteRuns(ticked))}
        </span>
      </div>
      {found.length === 0 && <p class="muted">No run matches. Try fewer words.</p>}
      <ul class="run-list" aria-label="Runs, newest first" onKeyDown={openNeighbour}>
        {found.slice(0, limit).map((run) => (
          <RunRow key={run.id} run={run} />
        ))}
      </ul>
      {found.length > limit && (
        <Button label={`Show more (${found.length - limit} left)`} onClick={() => setLimit(limit + PAGE)} />
      )}
      <DeletedRunsButton />
    </Panel>
  );
}
