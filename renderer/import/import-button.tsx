import type { JSX } from "preact";
import { mayMatterToImport } from "../../app/presentation/file-names.js";
import { FileButton } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { session } from "../engine/state.js";
import { startImport } from "./import-state.js";

function importFiles(files: File[]): void {
  startImport(files.map((file) => ({ path: file.webkitRelativePath || file.name, file })));
}

function importFolder(files: File[]): void {
  callEngine("import.extensions", undefined)
    .then((extensions) => importFiles(files.filter(({ name }) => mayMatterToImport(name, extensions))))
    .catch(showFault);
}

export function ImportButton({ primary }: { primary?: boolean }): JSX.Element {
  const shared = { multiple: true, disabled: session.value?.project.readOnly };
  return (
    <>
      <FileButton {...shared} label="Import files…" class={primary ? "primary" : undefined} onFiles={importFiles} />
      <FileButton {...shared} label="Import folder…" folder onFiles={importFolder} />
    </>
  );
}
