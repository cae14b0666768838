import type { TestContext } from "vitest";

/** For a missing browser or pseudo-terminal. `reason` names the cure. Under CI, nothing may be missing. */
export function skipLoudly(context: Pick<TestContext, "skip">, reason: string): never {
  if (process.env.CI) throw new Error(reason);
  console.warn(`SKIPPED: ${reason}`);
  return context.skip(reason);
}
