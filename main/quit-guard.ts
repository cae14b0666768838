import type { BrowserWindow, Event, PowerMonitor } from "electron";
import type { HANDED_ON } from "../app/contract/terminal.js";

export interface QuitSteps {
  isRecording(): boolean;
  /** Asks the user whether to end the recording. */
  confirm(): Promise<boolean>;
  /** Ends the recording and closes the project. */
  flush(): Promise<void>;
  exit(code: number): void;
}

export interface QuitGuard {
  /** Asks first, during a recording. */
  request(): Promise<void>;
  force(): Promise<void>;
  isLeaving(): boolean;
}

/** The one way out of the app. However often it is asked, there is one question, one flush and then the exit. */
export function guardQuit(steps: QuitSteps): QuitGuard {
  let asking = false;
  let leaving: Promise<void> | undefined;
  const force = (): Promise<void> =>
    (leaving ??= steps.flush().then(
      () => steps.exit(0),
      () => steps.exit(1),
    ));
  return {
    force,
    isLeaving: () => leaving !== undefined,
    async request() {
      if (asking) return;
      if (!leaving && steps.isRecording()) {
        asking = true;
        const confirmed = await steps.confirm().finally(() => (asking = false));
        if (!confirmed) return;
      }
      await force();
    },
  };
}

/**
 * Ctrl-C is a user's wish to quit, and may be a slip. Whoever sends the other signals cannot answer a question. Left to
 * Electron, each would ask, and a second one would kill the app.
 */
export function answerSignals(source: NodeJS.EventEmitter, quit: Omit<QuitGuard, "isLeaving">): void {
  const answers = {
    SIGINT: quit.request,
    SIGBREAK: quit.request,
    SIGTERM: quit.force,
    SIGHUP: quit.force,
  };
  for (const [signal, answer] of Object.entries(answers)) source.on(signal, () => void answer());
  source.on("message", (signal: (typeof HANDED_ON)[number]) => void answers[signal]());
}

/** A system that is going down waits only if it is asked to, and the last commit takes a moment. Nobody is asked. */
export function delayShutdown(
  window: Pick<BrowserWindow, "on">,
  system: Pick<PowerMonitor, "on">,
  isRecording: () => boolean,
  quit: () => unknown,
): void {
  const quitFirst = (event?: Event): void => {
    event?.preventDefault();
    quit();
  };
  // Linux and macOS. Electron's types leave out the event that its documents promise.
  system.on("shutdown", quitFirst);
  // Windows asks first, and may be refused by another program. Once the session ends, nothing holds it up.
  window.on("query-session-end", (event) => isRecording() && quitFirst(event));
  window.on("session-end", () => quit());
}
