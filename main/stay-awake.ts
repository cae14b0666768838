import type { PowerSaveBlocker } from "electron";
import type { Activity } from "../app/contract/project.js";

/** Returns the function to call with each change. While a rig is connected, nothing sleeps and nothing is throttled. */
export function stayAwake(
  blocker: Pick<PowerSaveBlocker, "start" | "stop">,
  setThrottling: (allowed: boolean) => void,
): (activity: Activity) => void {
  let block: number | undefined;
  return (activity) => {
    const connected = activity !== "idle";
    if (connected === (block !== undefined)) return;
    if (block !== undefined) blocker.stop(block);
    // The display too: the technician watches it from the machine, with no hand on the keyboard.
    block = connected ? blocker.start("prevent-display-sleep") : undefined;
    setThrottling(!connected);
  };
}
