import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { ExportButton } from "../export/export-button.js";
import { editConditions } from "../import/import-state.js";
import { deleteRuns } from "./deleted-runs.js";
import type { Review } from "./review.js";
import { conditionTexts, RunFlags } from "./run-facts.js";
import { SplitDialog } from "./split-dialog.js";

function LabelsDialog({ run, onClose }: { run: Run; onClose(): void }): JSX.Element {
  const [name, setName] = useState(run.name);
  const [tags, setTags] = useState(run.tags.join(", "));
  const [notes, setNotes] = useState(run.notes);
  const task = useTask();
  const taken = runs.value.some((other) => other.id !== run.id && other.name === name.trim());
  const fault = name.trim() === "" ? "Needed" : taken ? "Another run has this name" : undefined;
  const save = async (): Promise<void> => {
    const listed = tags.split(",").map((tag) => tag.trim().replace(/^#+\s*/, ""));
    await callEngine("runs.update", {
      changes: [{ id: run.id, name, notes, tags: [...new Set(listed.filter(Boolean))] }],
    });
    onClose();
  };
  const actions = (
    <button type="submit" class="primary" disabled={task.busy || fault !== undefined}>
      Save
    </button>
  );
  return (
    <Dialog title="Name, tags and notes" onSubmit={() => task.run(save)} {...{ onClose, actions }}>
      <TextField label="Name" value={name} onChange={setName} error={fault} />
      <TextField label="Tags" hint="With commas between them" value={tags} onChange={setTags} />
      <TextField label="Notes" rows={6} value={notes} onChange={setNotes} />
      <ErrorNote>{task.error}</ErrorNote>
    </Dialog>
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
    `${source} ${run.rig && run.source === "recorded" ? run.rig.name : run.origin}`,
    new Date(run.createdAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
  ];
}

export function RunHeader(review: Review): JSX.Element {
  const { run } = review;
  const [dialog, setDialog] = useState<"labels" | "split">();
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
          <button onClick={() => setDialog("labels")}>Name and notes…</button>
          <button onClick={() => editConditions([run.id])}>Conditions…</button>
          <button
            class={cuts > 1 ? "primary" : undefined}
            disabled={!finished || run.samples === 0}
            onClick={() => setDialog("split")}
          >
            {cuts > 1 ? `Split into ${cuts} runs…` : "Split…"}
          </button>
          <ExportButton run={run} window={review.stretch.window} />
          <button disabled={!finished} onClick={() => deleteRuns([run])}>
            Delete
          </button>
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
      {dialog === "split" && <SplitDialog review={review} onClose={close} />}
    </section>
  );
}
