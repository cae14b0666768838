import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { TAP_SIGNALS } from "../../calibration/rig/signals.js";
import { bind, type Binding } from "../components/binding.js";
import { Button, FileButton } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField, TextField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { upload } from "../engine/api.js";
import { runs, runsById } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { RecordHits } from "./record-hits.js";
import { emptied, type TapDraft, withMore, withSources } from "./tap-draft.js";

type DraftProps = { draft: Signal<TapDraft> };

function ReadingFields({ draft }: DraftProps): JSX.Element {
  const reading = bind(draft, "reading");
  const ofTool = reading.value.of === "tool";
  const text = (key: "columns" | "unit"): Binding<string> => ({
    value: reading.value[key] ?? "",
    onChange: (typed) => bind(reading, key).onChange(typed.trim() ? typed : undefined),
  });
  const isUsed = Object.entries(reading.value).some(([key, value]) => key !== "of" && value !== undefined);
  return (
    <details>
      <summary>Where the files do not say {isUsed && <span class="badge warning">In use</span>}</summary>
      <div class="fields">
        <TextField
          wide
          label="Columns"
          placeholder={ofTool ? "t,hammer,acceleration" : "t,hammer,x,y,z"}
          {...text("columns")}
        />
        <NumberField optional label="Sample rate" unit="Hz" above={0} {...bind(reading, "rate")} />
        {ofTool && <TextField label="Unit of the response" placeholder="m/s², or m/N" {...text("unit")} />}
        <NumberField
          optional
          label="Hammer's scale"
          unit="N/V"
          hint="A WAV file's full scale counts as 1 V."
          above={0}
          {...bind(reading, "hammerScale")}
        />
        <NumberField
          optional
          label="Response's scale"
          unit={ofTool ? "per V" : "N/V"}
          above={0}
          {...bind(reading, "responseScale")}
        />
        {ofTool && (
          <SelectField<"x" | "y" | "">
            label="Of several sensors"
            options={{ "": "Not chosen", x: "The one in x", y: "The one in y" }}
            value={reading.value.axis ?? ""}
            onChange={(axis) => bind(reading, "axis").onChange(axis || undefined)}
          />
        )}
      </div>
    </details>
  );
}

/** Where a test's hits come from: files, runs that were recorded before, or the hammer now. */
export function TapSources({ draft }: DraftProps): JSX.Element {
  const task = useTask();
  const { files, runs: ids } = draft.value;
  const change = (sources: Parameters<typeof withSources>[1]): void =>
    void (draft.value = withSources(draft.value, sources));
  const add = (chosen: File[]): void =>
    void task.run(async ({ signal }) => {
      const added = await Promise.all(
        chosen.map(async (file) => ({
          name: file.name,
          path: await upload(crypto.randomUUID(), file.name, file, signal),
        })),
      );
      draft.value = withMore(draft.value, { files: added });
    });
  const listed = [
    ...files.map((file) => ({ name: file.name, without: { files: files.filter((other) => other !== file) } })),
    ...ids
      .flatMap((id) => runsById.value.get(id) ?? [])
      .map(({ id, name }) => ({ name, without: { runs: ids.filter((other) => other !== id) } })),
  ];
  const others = runs.value.filter(
    ({ id, channels }) => !ids.includes(id) && channels.some(({ name }) => name === TAP_SIGNALS.hammer.name),
  );
  const clear = listed.length > 0 && (
    <Button label="Start a new test" class="quiet small" onClick={() => (draft.value = emptied(draft.value))} />
  );
  return (
    <Panel title="Hits come from" actions={clear}>
      <RecordHits draft={draft} />
      <div class="row">
        <FileButton multiple label="Add files…" onFiles={add} />
        {others.length > 0 && (
          <SelectField
            bare
            label="Add a recorded run"
            value={0}
            options={[[0, "Add a recorded run…"] as const, ...others.map(({ id, name }) => [id, name] as const)]}
            onChange={(id) => id && (draft.value = withMore(draft.value, { runs: [id] }))}
          />
        )}
      </div>
      <WorkStatus work={task} label="Reading" />
      {listed.length > 0 && (
        <ul class="tap-sources" aria-label="Sources">
          {listed.map(({ name, without }) => (
            <li>
              {name}
              <Button
                label="×"
                class="quiet small"
                aria-label={`Remove ${name} from this test`}
                onClick={() => change(without)}
              />
            </li>
          ))}
        </ul>
      )}
      {draft.value.isSaved && <p class="muted">This test is saved. The next hit or file starts a new one.</p>}
      {files.length > 0 && <ReadingFields draft={draft} />}
    </Panel>
  );
}
