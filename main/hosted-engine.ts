import { utilityProcess } from "electron";
import type { Session } from "../app/contract/project.js";
import type { Desktop } from "../app/engine/engine.js";
import { LogFile } from "../app/runtime/log-file.js";
import { builtPath } from "../app/runtime/built-path.js";
import type { EngineCalls, EngineStart, ShellCalls } from "./engine-process.js";
import { type RemoteCall, remoteCalls } from "./remote-calls.js";

/** The engine, as the main process sees it. */
export interface HostedEngine extends Omit<EngineStart, "logPath"> {
  log: LogFile;
  call: RemoteCall<EngineCalls>;
  /** Is told whenever `session` has changed. */
  onSession?(session: Session): void;
  onFastStream?(): void;
  /** With the exit code of its process, which is 0 once it has stored everything. */
  ended: Promise<number>;
}

export async function hostEngine(projectPath: string | undefined, desktop: Desktop): Promise<HostedEngine> {
  const child = utilityProcess.fork(builtPath("main/engine-process.js"), [], { serviceName: "millforce engine" });
  const ended = new Promise<number>((resolve) => child.once("exit", resolve));
  const own: ShellCalls = {
    ...desktop,
    streamIsFast: () => engine.onFastStream?.(),
    sessionChanged(session) {
      engine.session = session;
      engine.onSession?.(session);
    },
  };
  const { call, receive } = remoteCalls<EngineCalls>(own, (message) => child.postMessage(message));
  child.on("message", receive);
  const failed = ended.then((code) => Promise.reject(new Error(`millforce's engine did not start (code ${code}).`)));
  const { logPath, ...started } = await Promise.race([call("start", projectPath), failed]);
  const engine: HostedEngine = { ...started, log: new LogFile(logPath), call, ended };
  return engine;
}
