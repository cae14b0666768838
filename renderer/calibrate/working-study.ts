// The study that Calibrate edits and Validate shows. It is kept in the project.
import { computed, signal } from "@preact/signals";
import type { Run } from "../../app/contract/project.js";
import { cutAsStudied } from "../../calibration/model/noted-cut.js";
import { isSameTool, type Cut, cutWithin, overlaid } from "../../calibration/model/tool-and-cut.js";
import { withoutCopies } from "../../calibration/overrides.js";
import type { ProjectStudy, ProjectStudyRun } from "../../calibration/study.js";
import { showFault } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns, runs, runsById, session, showScreen } from "../engine/state.js";
import { type Edit, remember } from "../stored-runs/run-edits.js";
import { frameOfRun } from "../../app/presentation/run-frame.js";

/** Undefined until the project has been asked. While it has no runs of its own, the newest are ticked. */
const kept = signal<ProjectStudy | undefined>(undefined);

export const isLoaded = computed(() => kept.value !== undefined);

/** A release kept copies of what the runs say. Those go, so that later corrections of the runs count. */
async function load(): Promise<void> {
  if (kept.peek()) return;
  const [study] = await Promise.all([callEngine("study.working", undefined), refreshRuns()]);
  const loaded = study ? withoutCopies(study, runs.peek()) : { runs: [] };
  if (kept.peek()) return;
  if (study && JSON.stringify(loaded) !== JSON.stringify(study)) keep(loaded);
  else kept.value = loaded;
}

export function loadWorkingStudy(): void {
  load().catch(showFault);
}

/** The finished runs that were cut like this one, but for speed, feed, depth and width. */
export function runsLike(model: Run): Run[] {
  const traits = (run: Run): string => {
    const { material, tool, cut } = run.conditions;
    return JSON.stringify([run.simulated, run.axes, frameOfRun(run), material, !tool, !cut?.feed]);
  };
  const sameTool = ({ conditions: { tool } }: Run): boolean =>
    !tool || !model.conditions.tool || isSameTool(tool, model.conditions.tool);
  return runs.value.filter((run) => run.status !== "recording" && traits(run) === traits(model) && sameTool(run));
}

function newestRuns(): Run[] {
  const finished = runs.value.filter(({ status }) => status === "complete");
  const newest = finished.findLast(({ conditions }) => conditions.cut?.feed) ?? finished.at(-1);
  return newest ? runsLike(newest).filter(({ status }) => status === "complete") : [];
}

export const workingStudy = computed((): ProjectStudy => {
  const study = kept.value ?? { runs: [] };
  return study.runs.length > 0 ? study : { ...study, runs: newestRuns().map(({ id }) => ({ id })) };
});

export function storedRunOf({ id }: ProjectStudyRun): Run | undefined {
  return id === undefined ? undefined : runsById.value.get(id);
}

/** What an entry's stored run says of its cut, given the study's tool and speed. */
function ownCutOf(entry: ProjectStudyRun, { tool, cut } = workingStudy.value): Partial<Cut> {
  return cutAsStudied(storedRunOf(entry)?.conditions ?? {}, tool, entry.rpm ?? cut?.rpm);
}

/** The cut that is fitted: the entry overrules the study, and the study the stored run. */
export function cutOf(entry: ProjectStudyRun, study = workingStudy.value): Partial<Cut> {
  return cutWithin(overlaid(overlaid(ownCutOf(entry, study), study.cut), entry));
}

/**
 * The entries that take part. One whose run was deleted waits, unseen, for it to be restored. The fit seeks wear in
 * their order, so stored runs stand as they were recorded, however they were ticked.
 */
export const tickedEntries = computed(() => {
  const ticked = workingStudy.value.runs.filter(
    (entry) => entry.role !== "excluded" && (entry.id === undefined || storedRunOf(entry)),
  );
  const stored = ticked.filter(({ id }) => id !== undefined).sort((one, other) => Number(one.id) - Number(other.id));
  return ticked.map((entry) => (entry.id === undefined ? entry : (stored.shift() ?? entry)));
});

let pendingSave: ReturnType<typeof setTimeout> | undefined;

function keep(study: ProjectStudy): void {
  kept.value = study;
  clearTimeout(pendingSave);
  if (session.value?.project.readOnly) return;
  // Not for each step of a dragged window.
  pendingSave = setTimeout(() => void callEngine("study.keep", { study }).catch(showFault), 250);
}

export function editStudy(change: Partial<ProjectStudy>): void {
  keep({ runs: [], ...kept.value, ...change });
}

function changedKeys(change: Partial<ProjectStudy>): (keyof ProjectStudy)[] {
  return (Object.keys(change) as (keyof ProjectStudy)[]).filter(
    (key) => JSON.stringify(change[key]) !== JSON.stringify(workingStudy.value[key]),
  );
}

/** What is not changed is not put back either, so that later ticks and windows outlast an undo. */
export function changingStudy(change: Partial<ProjectStudy>): Omit<Edit, "message"> {
  const keys = changedKeys(change);
  const takeFrom = (source: Partial<ProjectStudy>) => (): void =>
    editStudy(Object.fromEntries(keys.map((key) => [key, source[key]])));
  return { apply: takeFrom(change), revert: takeFrom(workingStudy.value) };
}

/** For a change that overwrites what was typed. Without a step of its own, Undo would take back the edit before it. */
export function editStudyUndoably(message: string, change: Partial<ProjectStudy>): void {
  if (changedKeys(change).length === 0) return;
  const edit = { message, ...changingStudy(change) };
  edit.apply();
  remember(edit);
}

export function editFit(change: ProjectStudy["fit"]): void {
  editStudy({ fit: { ...workingStudy.value.fit, ...change } });
}

/** Changes the study's run at `index`, or adds one where that is −1. */
export function editEntry(index: number, change: ProjectStudyRun): void {
  const entries = workingStudy.value.runs;
  editStudy({ runs: index < 0 ? [...entries, change] : entries.with(index, { ...entries[index], ...change }) });
}

export function withoutFields(entry: ProjectStudyRun, keys: readonly string[]): ProjectStudyRun {
  return Object.fromEntries(Object.entries(entry).filter(([key]) => !keys.includes(key)));
}

/** The newest runs are ticked by how alike they are, which an edit of them may change. */
export function pinTicks(): void {
  if (kept.value?.runs.length === 0) editStudy({ runs: workingStudy.value.runs });
}

/** The entries with just these stored runs ticked. Each keeps its window, and a check run stays one. */
export function tickingOnly(ids: number[]): ProjectStudyRun[] {
  const entries = workingStudy.value.runs;
  const known = entries.map((entry): ProjectStudyRun => ({
    ...entry,
    role: !ids.includes(entry.id ?? NaN) ? "excluded" : entry.role === "check" ? "check" : undefined,
  }));
  return [...known, ...ids.filter((id) => !entries.some((entry) => entry.id === id)).map((id) => ({ id }))];
}

/** Typed means have no name of their own, and must keep this one while other runs are ticked and unticked. */
export function nameOfTyped(entry: ProjectStudyRun): string {
  return entry.name ?? `Means ${workingStudy.value.runs.filter(({ mean }) => mean).indexOf(entry) + 1}`;
}

/** Offers the way back, since typed means and windows would be lost. */
export function replaceStudy(study: ProjectStudy, message: string): void {
  const previous = kept.value;
  keep(study);
  if (previous?.runs.length) remember({ message, apply: () => keep(study), revert: () => keep(previous) });
}

/**
 * Opens Calibrate with these stored runs ticked. A study that has any of them ticked already goes on, with its title
 * and settings, and `withTheRest` with its other ticks too. Otherwise a new one is started. A `fit` is laid over its own.
 */
export function calibrateRuns(
  ids: number[],
  { withTheRest = false, fit }: { withTheRest?: boolean; fit?: ProjectStudy["fit"] } = {},
): void {
  const start = (): void => {
    const held = workingStudy.value.runs.map(({ id }) => id);
    // Ticks that nobody chose give way to any choice that can be fitted.
    const isChosen = kept.value?.runs.length !== 0 || ids.length === 1;
    if (!tickedEntries.value.some(({ id = NaN }) => ids.includes(id))) {
      replaceStudy({ runs: ids.map((id) => ({ id })) }, "A new study was started with these runs.");
    } else if (withTheRest && isChosen) {
      const added = ids.filter((id) => !held.includes(id)).map((id) => ({ id }));
      editStudyUndoably("The runs were added to the study.", { runs: [...workingStudy.value.runs, ...added] });
    } else if (kept.value?.runs.length === 0) editStudy({ runs: ids.map((id) => ({ id })) });
    else editStudyUndoably("Only these runs are ticked now.", { runs: tickingOnly(ids) });
    if (fit) editFit(fit);
    showScreen("Calibrate");
  };
  load().then(start, showFault);
}

/** Opens Calibrate with a recorded part: in a study of its own, or beside the ticked runs. */
export function calibratePart(part: ProjectStudy, besideOthers: boolean): void {
  const start = (): void => {
    const [entry] = part.runs;
    const others = workingStudy.value.runs.filter(({ id }) => id !== entry.id);
    if (besideOthers)
      editStudyUndoably("The part was added to the study.", { tools: part.tools, runs: [...others, entry] });
    else replaceStudy(part, "A new study was started with this part.");
    showScreen("Calibrate");
  };
  load().then(start, showFault);
}
