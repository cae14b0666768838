import { mayMatterToImport } from "../../app/presentation/file-names.js";
import { showFault, showToast } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { session, showScreen } from "../engine/state.js";
import { type ChosenFile, startImport } from "./import-state.js";

async function filesIn(folder: FileSystemDirectoryEntry, extensions: string[]): Promise<ChosenFile[]> {
  const reader = folder.createReader();
  const files: ChosenFile[] = [];
  // A reader gives its entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      if (entry.isDirectory) files.push(...(await filesIn(entry as FileSystemDirectoryEntry, extensions)));
      else if (mayMatterToImport(entry.name, extensions)) {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        files.push({ path: entry.fullPath.slice(1), file });
      }
    }
  }
}

async function takeDrop({ items }: DataTransfer): Promise<void> {
  // The items are readable only until the event's handler returns, so all are asked before anything is awaited.
  const pending = [...items].map(async (item): Promise<ChosenFile[]> => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory)
      return filesIn(entry as FileSystemDirectoryEntry, await callEngine("import.extensions", undefined));
    const file = item.getAsFile();
    return file ? [{ path: file.name, file }] : [];
  });
  startImport((await Promise.all(pending)).flat());
  showScreen("Runs");
}

function refusal(): string | undefined {
  if (document.querySelector("dialog[open]")) return "Close the open dialog, then drop the files again.";
  if (session.value?.activity === "recording") return "Stop the recording, then drop the files again.";
  return session.value?.project.readOnly ? "This project is read-only. Open another to import files." : undefined;
}

/** Makes the whole window a drop target, on every screen. Left alone, a browser would leave the app to show the file. */
export function acceptDroppedFiles(): void {
  const follow = (name: "dragover" | "dragleave" | "drop", handle?: (transfer: DataTransfer) => void): void =>
    addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover" && !refusal());
      handle?.(event.dataTransfer);
    });
  follow("dragover");
  follow("dragleave");
  follow("drop", (transfer) => {
    const message = refusal();
    if (message) showToast({ message });
    else takeDrop(transfer).catch(showFault);
  });
}
