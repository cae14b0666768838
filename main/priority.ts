import { constants, setPriority } from "node:os";

/**
 * On a busy computer, drawing takes the time that a fast port needs. On Windows the engine puts itself ahead. Elsewhere an
 * ordinary user may only put a process behind, and never back, so this is kept for the rigs that need it.
 */
export function yieldToPort(pagePid: number): void {
  // While a page reloads it has the number 0, which would mean this process.
  if (process.platform === "win32" || pagePid === 0) return;
  try {
    setPriority(pagePid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It has just ended, or is further behind already.
  }
}
