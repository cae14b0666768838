import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Exported } from "../../app/contract/export.js";
import type { Run } from "../../app/contract/project.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import type { Warning } from "../../calibration/warnings.js";
import { Dialog } from "../components/dialog.js";
import { showToast, WarningList, WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField } from "../components/fields.js";
import { type CallControl, callEngine, saveDownload } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { useCall, useTask } from "../engine/use-call.js";

interface ExportProps {
  /** The run on show, if any. */
  run?: Run;
  /** The part of it that the user has picked, in s. */
  window?: TimeWindow;
}

type Scope = "run" | "window" | "project" | "backup";

const AS_STORED = "Every sample as stored, with no filter or drift correction.";
const SCOPE_HINTS: Record<Scope, string> = {
  run: AS_STORED,
  window: AS_STORED,
  project: "A zip of Parquet files, one per run. Unpacked, DuckDB, pandas and Spark read the folder as one table.",
  backup: "A checked copy that millforce opens, with runs, rigs, studies and coefficients. A recording carries on.",
};

function ExportDialog({ run, window, onClose }: ExportProps & { onClose(): void }): JSX.Element {
  const length = run ? run.samples / run.rate : 0;
  const scopes: [Scope, string][] = [["backup", "A backup of the project"]];
  if (runs.value.length > 0) scopes.unshift(["project", "All runs, as a folder of Parquet"]);
  if (run) scopes.unshift(["run", `The run ${run.name}`], ["window", "A window of that run"]);
  const [scope, setScope] = useState(scopes[0][0]);
  const [format, setFormat] = useState("csv");
  const formats = useCall("export.formats", undefined).value ?? [];
  const [from, setFrom] = useState(Math.max(0, window?.[0] ?? 0));
  const [to, setTo] = useState(Math.min(length, window?.[1] ?? length));
  const [warnings, setWarnings] = useState<Warning[]>([]);
  const task = useTask();
  const ofRun = scope === "run" || scope === "window";
  const backwards = scope === "window" && to <= from;

  const ask = (control: CallControl): Promise<Exported> =>
    run && ofRun
      ? callEngine("export.run", { id: run.id, format, ...(scope === "window" && { from, to }) }, control)
      : callEngine(scope === "backup" ? "export.backup" : "export.project", undefined, control);
  const save = async (control: CallControl): Promise<void> => {
    setWarnings([]);
    const exported = await ask(control);
    saveDownload(exported.download);
    showToast({ message: `Exported ${exported.download.name}` });
    setWarnings(exported.warnings);
    if (exported.warnings.length === 0) onClose();
  };
  const close = (): void => {
    task.cancel();
    onClose();
  };

  return (
    <Dialog
      title="Export"
      onClose={close}
      onSubmit={warnings.length > 0 ? undefined : () => void task.run(save)}
      actions={
        warnings.length === 0 && (
          <button type="submit" class="primary" disabled={task.busy || backwards}>
            Save
          </button>
        )
      }
    >
      {warnings.length > 0 ? (
        <p>The export is done, with these warnings:</p>
      ) : (
        <div class="fields">
          <SelectField<Scope>
            wide
            label="What"
            value={scope}
            options={scopes}
            onChange={setScope}
            hint={SCOPE_HINTS[scope]}
          />
          {scope === "window" && (
            <>
              <NumberField label="From" unit="s" value={from} min={0} below={length} onChange={setFrom} />
              <NumberField
                label="To"
                unit="s"
                value={to}
                onChange={setTo}
                error={backwards ? "Must be after the start" : ""}
              />
            </>
          )}
          {ofRun && (
            <SelectField<string>
              wide
              label="Format"
              value={format}
              options={formats.map((choice) => [choice.format, choice.label] as const)}
              onChange={setFormat}
              hint={formats.find((choice) => choice.format === format)?.hint}
            />
          )}
        </div>
      )}
      <WorkStatus work={task} label="Exporting" />
      <WarningList warnings={warnings} />
    </Dialog>
  );
}

export function ExportButton(props: ExportProps): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Export…
      </button>
      {open && <ExportDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
