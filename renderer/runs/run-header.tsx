import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { describeCorrection } from "../../app/presentation/run-scales.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { ExportButton } from "../export/export-button.js";
import { editConditions } from "../import/import-state.js";
import type { Review } from "./review.js";
import { deleteRuns, perform, relabelling } from "../stored-runs/run-edits.js";
import { conditionTexts, RunFlags } from "../stored-runs/run-facts.js";
import { ScaleDialog } from "./scale-dialog.js";
import { SplitDialog } from "./split-dialog.js";

function LabelsDialog({ run, onClose }: { run: Run; onClose(): void }): JSX.Element {
  const draft = useSignal({ name: run.name, tags: run.tags.join(", "), notes: run.notes });
  const { name, tags, notes } = draft.value;
  const taken = runs.value.some((other) => other.id !== run.id && other.name === name.trim());
  const fault = name.trim() === "" ? "Needed" : taken ? "Another run has this name" : undefined;
  const listed = tags.split(",").map((tag) => tag.trim().replace(/^#+\s*/, ""));
  const changes = [{ id: run.id, name, notes, tags: [...new Set(listed.filter(Boolean))] }];
  const save = (): Promise<unknown> =>
    perform(relabelling(`Changed the name, tags or notes of "${run.name}".`, changes));
  return (
    <TaskDialog title="Name, tags and notes" submit="Save" blocked={fault !== undefined} {...{ save, onClose }}>
      <TextField label="Name" error={fault} {...bind(draft, "name")} />
      <TextField label="Tags" hint="With commas between them" {...bind(draft, "tags")} />
      <TextField label="Notes" rows={6} {...bind(draft, "notes")} />
    </TaskDialog>
  );
}

function describeRecording({ run, summary }: Review): string[] {
  const source = { recorded: "recorded on", imported: "imported from", split: "split from" }[run.source];
  const { rpm, speedSource } = summary?.analysis ?? {};
  const measured = speedSource && speedSource !== "nominal";
  return [
    ...(measured
      ? [`spindle measured at ${formatQuantity(rpm, "rpm", 5)}${speedSource === "tachometer" ? " by tachometer" : ""}`]
      : []),
    `${run.samples.toLocaleString("en")} samples at ${formatQuantity(run.rate, "Hz", 6)}`,
    ...(run.correction ? [`scale corrected: ${describeCorrection(run)}`] : []),
    `${source} ${run.rig && run.source === "recorded" ? run.rig.name : run.origin}`,
    new Date(run.createdAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
  ];
}

export function RunHeader(review: Review): JSX.Element {
  const { run } = review;
  const [dialog, setDialog] = useState<"labels" | "scale" | "split">();
  const close = (): void => setDialog(undefined);
  const conditions = conditionTexts(run);
  const finished = run.status !== "recording";
  const cuts = review.summary?.cuts.length ?? 0;
  return (
    <section class="panel run-header" aria-label="The open run">
      <header>
        <div class="row">
          <h2>{run.name}</h2>
          <RunFlags run={run} />
        </div>
        <div class="row">
          <Button label="Name and notes…" onClick={() => setDialog("labels")} />
          <Button label="Conditions…" onClick={() => editConditions([run.id])} />
          <Button label="Scale…" title="Correct a wrong N/V" disabled={!finished} onClick={() => setDialog("scale")} />
          <Button
            label={cuts > 1 ? `Split into ${cuts} runs…` : "Split…"}
            class={cuts > 1 ? "primary" : undefined}
            disabled={!finished || run.samples === 0}
            onClick={() => setDialog("split")}
          />
          <ExportButton run={run} window={review.stretch.window} />
          <Button label="Delete" disabled={!finished} onClick={() => deleteRuns([run])} />
        </div>
      </header>
      <p>
        {conditions.map((part) => `${part} · `)}
        <span class="muted">{describeRecording(review).join(" · ")}</span>
      </p>
      {run.notes && (
        <p class="run-notes" title={run.notes}>
          {run.notes}
        </p>
      )}
      {dialog === "labels" && <LabelsDialog run={run} onClose={close} />}
      {dialog === "scale" && <ScaleDialog runs={[run]} onClose={close} />}
      {dialog === "split" && <SplitDialog review={review} onClose={close} />}
    </section>
  );
}
