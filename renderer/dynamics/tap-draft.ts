// The tap test that is being worked on: one of the tool, and one of the dynamometer.
import { effect, signal, type Signal } from "@preact/signals";
import type { TapReading, TapResult, Taps } from "../../app/contract/dynamics.js";
import { isTap } from "../../app/contract/live.js";
import type { TapOptions } from "../../calibration/dynamics/taps/tap-test.js";
import { runs, runsById } from "../engine/state.js";
import { type Answer, useCall } from "../engine/use-call.js";

export interface TapDraft {
  files: { name: string; path: string }[];
  runs: number[];
  reading: TapReading;
  options: Omit<TapOptions, "band">;
  /** Hz. An end that is left empty is found. */
  from?: number;
  to?: number;
  /** The way that the simulated tool was hit. */
  along?: "x" | "y";
  /** Its result is saved, so the next hit starts another test. */
  isSaved?: boolean;
}

const newDraft = (of: TapReading["of"]): Signal<TapDraft> =>
  signal({ files: [], runs: [], reading: { of }, options: {} });
export const toolDraft = newDraft("tool");
export const dynamometerDraft = newDraft("dynamometer");

/** Hits are counted through all the sources, and modes belong to their response, so choices among them lapse. */
export function withSources(draft: TapDraft, sources: Partial<Pick<TapDraft, "files" | "runs">>): TapDraft {
  const { flip, sensorMass, leaveOut } = draft.options;
  const onlyAppends = !sources.files && draft.runs.every((id, i) => sources.runs?.[i] === id);
  // What was said of some files is not true of the next ones.
  const reading = (sources.files ?? draft.files).length > 0 ? draft.reading : { of: draft.reading.of };
  return { ...draft, ...sources, reading, options: { flip, sensorMass, leaveOut: onlyAppends ? leaveOut : undefined } };
}

/** Hits must never be averaged with those of the direction, or the workpiece, before. */
export function withMore(draft: TapDraft, { files, runs: ids }: Partial<Pick<TapDraft, "files" | "runs">>): TapDraft {
  const kept = draft.isSaved ? emptied(draft) : draft;
  return withSources(kept, {
    ...(files && { files: [...kept.files, ...files] }),
    ...(ids && { runs: [...kept.runs, ...ids] }),
  });
}

export const emptied = (draft: TapDraft): TapDraft => ({
  ...withSources(draft, { files: [], runs: [] }),
  along: undefined,
  isSaved: false,
});

/** The draft that takes each hit recorded after the run of this id. */
export const collecting = signal<{ draft: Signal<TapDraft>; after: number } | undefined>(undefined);

effect(() => {
  const { draft, after = Infinity } = collecting.value ?? {};
  const fresh = runs.value
    .filter((run) => run.id > after && isTap(run) && run.status !== "recording")
    .map(({ id }) => id);
  if (!draft || fresh.length === 0) return;
  collecting.value = { draft, after: Math.max(...fresh) };
  draft.value = withMore(draft.peek(), { runs: fresh });
});

/** Null while there is nothing to analyse. */
export function tapsOf({ files, runs: ids, reading, options, from, to }: TapDraft): Taps | null {
  const stored = ids.filter((id) => runsById.value.has(id));
  const band: TapOptions["band"] = (from ?? to) === undefined ? undefined : [from ?? null, to ?? null];
  return files.length + stored.length > 0
    ? { files: files.map(({ path }) => path), runs: stored, reading, options: { ...options, band } }
    : null;
}

export function useTapResult(draft: Signal<TapDraft>): Answer<TapResult> {
  return useCall("taps.analyse", tapsOf(draft.value));
}
