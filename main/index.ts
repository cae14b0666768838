// The Electron main process. It only wires things together: each decision is a plain function in a file beside it.
import { join } from "node:path";
import { app, Menu, nativeTheme, powerMonitor, powerSaveBlocker, session, shell } from "electron";
import type { Session } from "../app/contract/project.js";
import { WINDOW_IS_OPEN } from "../app/contract/terminal.js";
import { userFolder } from "../app/runtime/user-folder.js";
import { VERSION } from "../app/runtime/version.js";
import { chooseProject, confirmEndOfRecording, showError } from "./dialogs.js";
import { followDownload } from "./downloads.js";
import { type HostedEngine, hostEngine } from "./hosted-engine.js";
import { projectFromArguments } from "./launch-arguments.js";
import { type MenuActions, menuTemplate } from "./menu.js";
import { printToPdf } from "./pdf.js";
import { yieldToPort } from "./priority.js";
import { answerSignals, delayShutdown, guardQuit } from "./quit-guard.js";
import { confineSession } from "./security.js";
import { stayAwake } from "./stay-awake.js";
import { type AppWindow, openWindow } from "./window.js";

let requestedProject = projectFromArguments(process.argv, process.cwd());
/** Until the window is up, a request for a project is only noted. */
let openProject = (path: string): void => void (requestedProject = path);

/**
 * Chromium ends the whole app once its graphics process has failed a few times, as it does when a system that shuts down
 * signals every process. That would cost a run its end. The limit is not lifted from the start, because it is also what
 * makes Chromium give up a bad graphics driver.
 */
function outlastGraphics(): void {
  app.commandLine.appendSwitch("disable-gpu-process-crash-limit");
}

function guardEveryExit(engine: HostedEngine, { window, rememberPlacement }: AppWindow): void {
  const isRecording = (): boolean => engine.session.activity === "recording";
  const flush = async (): Promise<void> => {
    outlastGraphics();
    void engine.call("close");
    const [code] = await Promise.all([engine.ended, rememberPlacement()]);
    if (code !== 0) throw new Error(`The engine ended with code ${code}`);
  };
  const quit = guardQuit({ isRecording, confirm: confirmEndOfRecording, flush, exit: (code) => app.exit(code) });
  const request = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    void quit.request();
  };
  window.on("close", request);
  app.on("before-quit", request);
  delayShutdown(window, powerMonitor, isRecording, quit.force);
  answerSignals(process, quit);
  void engine.ended.then(async (code) => {
    if (code !== 0) engine.log.write(`The engine ended with code ${code}`);
    if (code !== 0 && !quit.isLeaving()) {
      await showError("millforce has stopped unexpectedly. All that it had stored is kept. Start it again.");
    }
    await quit.force();
  });
}

function followSession(engine: HostedEngine, { window }: AppWindow): void {
  const actions: MenuActions = {
    chooseProject: (create) => void engine.call("chooseProject", create).catch(showError),
    openProject,
    show: (screen) => void engine.call("tell", "session.show", screen),
    showInFolder: (path) => shell.showItemInFolder(path),
    showLog: () => shell.showItemInFolder(engine.log.path),
  };
  const keepAwake = stayAwake(powerSaveBlocker, (allowed) => window.webContents.setBackgroundThrottling(allowed));
  const follow = (current: Session): void => {
    keepAwake(current.activity);
    if (current.activity === "recording") outlastGraphics();
    nativeTheme.themeSource = current.preferences.theme;
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(current, process.platform, actions)));
  };
  follow(engine.session);
  engine.onSession = follow;
  engine.onFastStream = () => yieldToPort(app.getAppMetrics());
}

async function start(): Promise<void> {
  const firstProject = requestedProject;
  const engine = await hostEngine(firstProject, { chooseProject, printToPdf });
  // Electron's own answer to these is a blocking dialog, behind which nobody could stop a recording.
  process.on("uncaughtException", (error) => engine.log.write(`Uncaught: ${error.stack}`));
  process.on("unhandledRejection", (reason) => engine.log.write(`Unhandled: ${String(reason)}`));
  confineSession(session.defaultSession, engine.url);
  session.defaultSession.on("will-download", (_, item) =>
    followDownload(item, (outcome) => void engine.call("tell", "session.saved", outcome)),
  );
  await session.defaultSession.setProxy({ mode: "direct" });

  const shown = await openWindow(engine);
  openProject = (path) => {
    if (path !== engine.session.project.path) engine.call("openProject", path).catch(showError);
  };
  if (requestedProject !== undefined && requestedProject !== firstProject) openProject(requestedProject);
  guardEveryExit(engine, shown);
  followSession(engine, shown);
  app.on("second-instance", () => {
    if (shown.window.isMinimized()) shown.window.restore();
    shown.window.focus();
  });
  console.log(WINDOW_IS_OPEN);
  if (engine.notice) await showError(engine.notice);
}

/** The command that started this process goes on to a browser, but only once this has ended. So no dialog may wait. */
async function giveUp(error: unknown): Promise<void> {
  console.error(error instanceof Error ? error.message : error);
  if (!process.connected) await showError(error);
  app.exit(1);
}

app.setName("millforce");
app.setAboutPanelOptions({ applicationName: "millforce", applicationVersion: VERSION });
// The single-instance lock belongs to this folder.
app.setPath("userData", join(userFolder(), "electron"));

if (app.requestSingleInstanceLock({ project: requestedProject })) {
  app.on("second-instance", (_event, _words, _folder, data) => {
    const project = (data as { project?: string } | null)?.project;
    if (project) openProject(project);
  });
  app.on("open-file", (event, path) => {
    event.preventDefault();
    openProject(path);
  });
  // Not awaited at the top level: Electron becomes ready only after this module has finished loading.
  app.whenReady().then(start).catch(giveUp);
} else {
  app.quit();
}
