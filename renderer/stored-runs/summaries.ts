import { signal } from "@preact/signals";
import { useRef, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import type { RunSummary } from "../../app/contract/review.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { useAnswer } from "../engine/use-call.js";

/** A longer run is analysed only once it is opened. */
const QUICK_SAMPLES = 4_000_000;
/** While a long list is analysed, it is drawn again no more often than this. */
const REDRAW_MS = 300;

const known = new Map<string, RunSummary>();
/** Rises when the screen should show what has come into `known`. */
const shown = signal(0);
const keys = new WeakMap<Run, string>();

/** All that a summary depends on. */
export function summaryKey(run: Run): string {
  const { id, createdAt, samples, scaling, conditions } = run;
  const { cut, tool } = conditions;
  const key = keys.get(run) ?? JSON.stringify([id, createdAt, samples, scaling, cut?.rpm, tool?.flutes, tool?.pitch]);
  keys.set(run, key);
  return key;
}

export function knownSummary(run: Run): RunSummary | undefined {
  void shown.value;
  return known.get(summaryKey(run));
}

async function fetchSummary(run: Run, control: CallControl): Promise<RunSummary> {
  const summary = known.get(summaryKey(run)) ?? (await callEngine("review.summary", { id: run.id }, control));
  known.set(summaryKey(run), summary);
  return summary;
}

export async function loadSummary(run: Run, control: CallControl): Promise<RunSummary> {
  const summary = await fetchSummary(run, control);
  shown.value++;
  return summary;
}

/** Analyses these runs one after another, for their flags and mean forces. Returns how many are still to come. */
export function useListSummaries(listed: Run[]): number {
  const wanted = listed.filter(({ samples, status }) => status !== "recording" && samples <= QUICK_SAMPLES);
  // Read afresh before each run, so that scrolling changes what comes next and cancels nothing.
  const queue = useRef(wanted);
  queue.current = wanted;
  const unreadable = useRef(new Set<string>()).current;
  const isMissing = (run: Run): boolean => !knownSummary(run) && !unreadable.has(summaryKey(run));
  const missing = wanted.filter(isMissing).length;
  const analyse = async ({ signal: cancelled }: CallControl): Promise<void> => {
    let [run, drawnAt] = [queue.current.find(isMissing), performance.now()];
    for (; run && !cancelled?.aborted; run = queue.current.find(isMissing)) {
      const key = summaryKey(run);
      // A run that cannot be read says why when it is opened.
      await fetchSummary(run, { signal: cancelled }).catch(() => cancelled?.aborted || unreadable.add(key));
      if (performance.now() - drawnAt < REDRAW_MS) continue;
      shown.value++;
      drawnAt = performance.now();
    }
    shown.value++;
    if (!cancelled?.aborted) setRounds((count) => count + 1);
  };
  const [rounds, setRounds] = useState(0);
  useAnswer(missing > 0 ? analyse : null, [rounds]);
  return missing;
}
