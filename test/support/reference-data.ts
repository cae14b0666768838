import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { TestContext } from "vitest";

const folder = resolve(process.env.MILLFORCE_REFERENCE_DATA ?? join(import.meta.dirname, "../../../shared/data"));

/** The path of a real measurement. These are other people's files, kept outside the project; without them, skip. */
export function referenceData(context: Pick<TestContext, "skip">, ...parts: string[]): string {
  if (!existsSync(folder)) {
    const reason = `no real measurements in ${folder}; name their folder in MILLFORCE_REFERENCE_DATA`;
    console.warn(`SKIPPED: ${reason}`);
    context.skip(reason);
  }
  return join(folder, ...parts);
}
