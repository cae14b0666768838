import { signal } from "@preact/signals";
import type { Run } from "../../app/contract/project.js";
import type { RunSummary } from "../../app/contract/review.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { useAnswer } from "../engine/use-call.js";

/** A longer run is analysed only once it is opened. */
const QUICK_SAMPLES = 4_000_000;

const known = signal<ReadonlyMap<string, RunSummary>>(new Map());

/** All that a summary depends on. */
export function summaryKey({ id, createdAt, samples, conditions: { cut, tool } }: Run): string {
  return JSON.stringify([id, createdAt, samples, cut?.rpm, tool?.flutes, tool?.pitch]);
}

export function knownSummary(run: Run): RunSummary | undefined {
  return known.value.get(summaryKey(run));
}

export async function loadSummary(run: Run, control: CallControl): Promise<RunSummary> {
  const summary = knownSummary(run) ?? (await callEngine("review.summary", { id: run.id }, control));
  if (!knownSummary(run)) known.value = new Map(known.value).set(summaryKey(run), summary);
  return summary;
}

/** Analyses the listed runs one after another, for their quality flags. */
export function useListSummaries(listed: Run[]): void {
  const wanted = listed.filter(({ samples, status }) => status !== "recording" && samples <= QUICK_SAMPLES);
  useAnswer(
    async (control) => {
      // A run that cannot be read says why when it is opened.
      for (const run of wanted)
        if (!control.signal?.aborted) await loadSummary(run, { signal: control.signal }).catch(() => undefined);
    },
    [wanted.map(summaryKey).join()],
  );
}
