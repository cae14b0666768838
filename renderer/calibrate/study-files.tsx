import { unzipSync } from "fflate";
import type { JSX } from "preact";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { WorkStatus } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { type CallControl, callEngine, saveDownload, upload } from "../engine/api.js";
import { refreshRuns } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { tickedStudy } from "./study-result.js";
import { editStudy, replaceStudy, workingStudy } from "./working-study.js";

/** A zip is unpacked in the page's memory. */
const LARGEST_UNPACKED = 1e9;

async function unpack(file: File): Promise<[path: string, content: Blob][]> {
  if (!/\.zip$/i.test(file.name)) return [[file.name, file]];
  let size = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if ((size += originalSize) > LARGEST_UNPACKED) throw new Error("it holds over 1 GB");
    // Folders, and what macOS adds.
    return !/\/$|(^|\/)(\.|__MACOSX)/.test(name);
  };
  try {
    const entries = Object.entries(unzipSync(new Uint8Array(await file.arrayBuffer()), { filter }));
    return entries.map(([path, bytes]) => [path.replaceAll("\\", "/"), new Blob([bytes as BlobPart])]);
  } catch (cause) {
    throw new Error(`${file.name} cannot be opened: ${(cause as Error).message}. Unpack it, and choose its files.`, {
      cause,
    });
  }
}

/** Makes the study among these files the working one, with its recordings imported. */
export async function openStudyFiles(files: File[], control: Required<CallControl>): Promise<void> {
  const batch = crypto.randomUUID();
  const contents = (await Promise.all(files.map(unpack))).flat();
  const paths: string[] = [];
  for (const [path, content] of contents) {
    control.onProgress({ fraction: paths.length / contents.length, label: path });
    paths.push(await upload(batch, path, content, control.signal));
  }
  const study = await callEngine("study.open", { paths }, control);
  await refreshRuns();
  replaceStudy(study, "The study was opened.");
}

export async function openExample(control: CallControl): Promise<void> {
  const study = await callEngine("study.openExample", undefined, control);
  await refreshRuns();
  replaceStudy(study, "The example was opened.");
}

export function SaveStudyDialog({ onClose }: { onClose(): void }): JSX.Element {
  const task = useTask();
  const save = (withData: boolean): void =>
    void task.run(async (control) => {
      saveDownload(await callEngine("study.save", { study: tickedStudy.value, withData }, control));
      onClose();
    });
  const hasRecordings = tickedStudy.value.runs.some(({ id }) => id !== undefined);
  const button = (label: string, withData: boolean): JSX.Element => {
    const look = withData === hasRecordings ? "primary" : undefined;
    return <Button label={label} class={look} disabled={task.busy} onClick={() => save(withData)} />;
  };
  const actions = [button("Study file", false), hasRecordings && button("Zip with recordings", true)];
  return (
    <Dialog title="Save the study" {...{ onClose, actions }}>
      <p>The project keeps this study by itself. A file is for passing the ticked runs on, or for the command line.</p>
      {hasRecordings && (
        <>
          <p>
            A study file names the runs of this project. A zip holds them as CSV too, with a README for a data
            repository, and opens anywhere.
          </p>
          <TextField
            label="Made by"
            hint="For the README and the report"
            value={workingStudy.value.operator ?? ""}
            onChange={(text) => editStudy({ operator: text.slice(0, 200) || undefined })}
          />
        </>
      )}
      <WorkStatus work={task} />
    </Dialog>
  );
}
