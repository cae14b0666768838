import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collect: ((options: { type: "minor" }) => void) | undefined;

/**
 * Frees this thread's short-lived arrays, in under a millisecond. V8 would let some 32 MB of them pile up in each
 * thread first, which makes a recording's memory grow for its first minutes.
 */
export function collectYoungGarbage(): void {
  // An embedder may freeze V8's flags, and setting one then ends the process. Some megabytes are not worth that risk.
  if (process.versions.electron) return;
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc ?? (() => {})");
    // glibc hands freed memory back to the system, only to fault it in again, until it has once freed a larger piece.
    void new ArrayBuffer(16 * 2 ** 20);
  }
  collect?.({ type: "minor" });
}
