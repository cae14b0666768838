import type { JSX } from "preact";
import { isTap } from "../../app/contract/live.js";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { Button } from "../components/button.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { ImportButton } from "../import/import-button.js";
import { DeletedRunsButton } from "./deleted-runs.js";
import { cutText, RunFlags } from "../stored-runs/run-facts.js";
import { asTable, foundRuns, openedRun, openRun, search, toggleTick } from "../stored-runs/selection.js";
import { useListSummaries } from "../stored-runs/summaries.js";
import { RunSearch, RunTick, TickedActions } from "./ticked-runs.js";

const PAGE = 100;

function RunRow({ run, shown }: { run: Run; shown: Run[] }): JSX.Element {
  const opened = run.id === openedRun.value?.id;
  return (
    <li class={opened ? "opened" : undefined}>
      <RunTick {...{ run, shown }} />
      <button
        aria-current={opened}
        onClick={(event) => (event.shiftKey ? toggleTick(run, shown, event) : openRun(run.id))}
      >
        <span class="run-title">
          <strong>{run.name}</strong>
          <RunFlags run={run} />
          <span class="muted run-length">{formatQuantity(run.samples / run.rate, "s", 3)}</span>
        </span>
        <span class="muted">{cutText(run) || (isTap(run) ? "A hit of a tap test" : "No conditions yet")}</span>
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
  const found = foundRuns.value;
  // A search for a flag can find only runs that have been analysed.
  useListSummaries(search.value ? [...new Set([...found, ...runs.value])] : found.slice(0, limit));
  return (
    <Panel title="Runs" grow actions={<ImportButton />}>
      <div class="run-tools">
        <RunSearch />
        <Button
          label="Table"
          title="All runs with their conditions and mean forces"
          onClick={() => (asTable.value = true)}
        />
      </div>
      <TickedActions />
      {found.length === 0 && <p class="muted">No run matches. Try fewer words.</p>}
      <ul class="run-list" aria-label="Runs, newest first" onKeyDown={openNeighbour}>
        {found.slice(0, limit).map((run) => (
          <RunRow key={run.id} run={run} shown={found} />
        ))}
      </ul>
      {found.length > limit && (
        <Button label={`Show more (${found.length - limit} left)`} onClick={() => setLimit(limit + PAGE)} />
      )}
      <DeletedRunsButton />
    </Panel>
  );
}
