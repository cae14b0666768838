// The engine's own process. Electron's main thread stands still while a system dialog opens, for longer than a fast
// device can wait, so the port is read here.
import type { EventMessage } from "../app/contract/index.js";
import type { ProjectEvents, Session } from "../app/contract/project.js";
import type { Desktop } from "../app/engine/engine.js";
import { describeDevice, isFastStream } from "../app/rig/rig.js";
import type { RunningApp } from "../app/server/server.js";
import { remoteCalls } from "./remote-calls.js";

/** What the engine asks of the main process. */
export interface ShellCalls extends Desktop {
  sessionChanged(session: Session): void;
  /** Said again at each change of the rig's state, and to each page that has just loaded. */
  streamIsFast(): void;
}

export interface EngineStart {
  url: string;
  session: Session;
  logPath: string;
  /** Why the project that is open is not the one that the user expects. */
  notice?: string;
}

let running: RunningApp;

async function startOn(projectPath: string | undefined): Promise<string | undefined> {
  // Loaded here, so that a native module's failure reaches the main process as the answer to its call.
  const { startApp } = await import("../app/server/server.js");
  const desktop: Desktop = {
    chooseProject: (create) => shell.call("chooseProject", create),
    printToPdf: (page, pdf) => shell.call("printToPdf", page, pdf),
  };
  try {
    running = await startApp({ projectPath, desktop });
    return running.engine.notice;
  } catch (error) {
    if (projectPath === undefined) throw error;
    await startOn(undefined);
    return `${(error as Error).message} The project ${running.engine.session.project.name} is open in its place.`;
  }
}

function tellShell({ name, payload }: EventMessage): void {
  if (name === "session.changed") void shell.call("sessionChanged", payload);
  const rig = name === "live.state" && payload.connection?.rig;
  if (rig && isFastStream(describeDevice(rig.device))) void shell.call("streamIsFast");
}

const calls = {
  async start(projectPath: string | undefined): Promise<EngineStart> {
    const notice = await startOn(projectPath);
    const { engine, url } = running;
    engine.listen(tellShell);
    // No fault elsewhere is worth a recording.
    process.on("uncaughtException", (error) => engine.log.write(`Uncaught: ${error.stack}`));
    // A terminal or a system that shuts down signals every process. Ctrl-C is the main process's to answer.
    process.on("SIGINT", () => undefined);
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, calls.close);
    return { url, session: engine.session, logPath: engine.log.path, notice };
  },
  chooseProject: (create: boolean) => running.engine.call("session.chooseProject", { create }),
  openProject: (path: string) => running.engine.call("session.openProject", { path, create: false }),
  tell: <Name extends keyof ProjectEvents>(name: Name, payload: ProjectEvents[Name]) =>
    running.engine.emit<keyof ProjectEvents>(name, payload),
  /** Ends a recording as complete, and then this process. */
  close(): void {
    running.close().then(
      () => process.exit(0),
      () => process.exit(1),
    );
  },
};
export type EngineCalls = typeof calls;

const shell = remoteCalls<ShellCalls>(calls, (message) => process.parentPort.postMessage(message));
process.parentPort.on("message", ({ data }) => shell.receive(data));
