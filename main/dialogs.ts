// Only the asynchronous dialogs: behind a blocking one the app would hear no signal and no second start.
import { app, BrowserWindow, dialog, type MessageBoxOptions } from "electron";

const filters = [{ name: "millforce project", extensions: ["millforce"] }];

async function ask(options: MessageBoxOptions): Promise<number> {
  const [window] = BrowserWindow.getAllWindows();
  return (await (window ? dialog.showMessageBox(window, options) : dialog.showMessageBox(options))).response;
}

export async function chooseProject(create: boolean): Promise<string | undefined> {
  const [window] = BrowserWindow.getAllWindows();
  if (!create) {
    return (await dialog.showOpenDialog(window, { title: "Open project", filters, properties: ["openFile"] }))
      .filePaths[0];
  }
  const defaultPath = app.getPath("documents");
  return (await dialog.showSaveDialog(window, { title: "New project", defaultPath, filters })).filePath || undefined;
}

export async function confirmEndOfRecording(): Promise<boolean> {
  const choice = await ask({
    type: "warning",
    title: "Quit millforce?",
    message: "A recording is running.",
    detail: "Quitting ends it. All that has been recorded so far is kept.",
    buttons: ["Keep recording", "End the recording and quit"],
    defaultId: 0,
    cancelId: 0,
  });
  return choice === 1;
}

export async function showError(error: unknown): Promise<void> {
  await ask({
    type: "error",
    title: "millforce: a problem",
    message: error instanceof Error ? error.message : String(error),
  });
}
