import "./runs.css";
import type { JSX } from "preact";
import { Button } from "../components/button.js";
import { Empty } from "../components/panel.js";
import { showScreen } from "../engine/state.js";
import { ExportButton } from "../export/export-button.js";
import { ImportButton } from "../import/import-button.js";
import { ImportDialogs } from "../import/import-dialogs.js";
import { RecentProjects } from "../components/recent-projects.js";
import { DeletedRunsButton, DeletedRunsDialog, showingDeleted } from "./deleted-runs.js";
import { RunList } from "./run-list.js";
import { RunReview } from "./run-review.js";
import { RunTable } from "./run-table.js";
import { asTable, openedRun, openRun, search } from "../stored-runs/selection.js";

function showImported(ids: number[]): void {
  search.value = "";
  openRun(ids[0]);
}

export function RunsScreen(): JSX.Element {
  const run = openedRun.value;
  return (
    <>
      {run && asTable.value ? (
        <div class="screen runs">
          <div class="column">
            <RunTable />
          </div>
        </div>
      ) : run ? (
        <div class="screen split runs">
          <div class="column">
            <RunList />
          </div>
          <RunReview key={`${run.id} ${run.scaling.matrix}`} run={run} />
        </div>
      ) : (
        <div class="screen">
          <Empty title="No runs yet">
            <p>
              Drop recordings or a whole folder on this window, or record a cut. The simulated rig needs no hardware.
            </p>
            <div class="row">
              <ImportButton primary />
              <Button label="Record a cut" onClick={() => showScreen("Record")} />
              <ExportButton />
            </div>
            <DeletedRunsButton />
            <RecentProjects most={4} />
          </Empty>
        </div>
      )}
      {showingDeleted.value && <DeletedRunsDialog />}
      <ImportDialogs onImported={showImported} />
    </>
  );
}
