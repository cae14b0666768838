import { readdirSync } from "node:fs";
import { constants, setPriority } from "node:os";
import type { ProcessMetric } from "electron";

/** Linux gives each thread a priority of its own. */
function threadsOf(pid: number): number[] {
  try {
    return readdirSync(`/proc/${pid}/task`).map(Number);
  } catch {
    return [pid];
  }
}

/**
 * On a busy computer, drawing takes the time that a fast port needs. On Windows the engine puts itself ahead. Elsewhere an
 * ordinary user may only put a process behind, and never back, so this is kept for the rigs that need it.
 */
export function yieldToPort(processes: Pick<ProcessMetric, "pid" | "type">[]): void {
  if (process.platform === "win32") return;
  const drawing = processes.filter(({ type }) => ["Browser", "Tab", "GPU"].includes(type));
  for (const thread of drawing.flatMap(({ pid }) => threadsOf(pid))) {
    try {
      setPriority(thread, constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // It has just ended, or is further behind already.
    }
  }
}
