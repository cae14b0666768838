// Every change that the page makes to stored runs passes through here, so that each can be undone and done again.
import { signal } from "@preact/signals";
import type { Run, RunChange, ScaleChange } from "../../app/contract/project.js";
import { showFault, showToast, type ToastAction } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns, runsById } from "../engine/state.js";

export interface Edit {
  /** What was done, as a sentence. */
  message: string;
  /** Said once, when it is first done. */
  remark?: string;
  apply(): unknown;
  revert(): unknown;
}

const REMEMBERED = 100;

/** The latest is last in both. */
export const history = signal<{ done: Edit[]; undone: Edit[] }>({ done: [], undone: [] });

export const nameOfRuns = (some: Run[]): string => (some.length === 1 ? `"${some[0].name}"` : `${some.length} runs`);

/** One message at a time, so that its button always means the edit that it names. */
function announce(message: string, actions: ToastAction[]): void {
  showToast({ topic: "edit", message, action: actions });
}

/** For an edit that has been made already. `next` is a step to offer beside Undo. */
export function remember(edit: Edit, next?: ToastAction): void {
  history.value = { done: [...history.value.done, edit].slice(-REMEMBERED), undone: [] };
  announce([edit.message, edit.remark].join(" ").trim(), [{ label: "Undo", run: undo }, ...(next ? [next] : [])]);
}

export async function perform(edit: Edit, next?: ToastAction): Promise<void> {
  await edit.apply();
  await refreshRuns();
  remember(edit, next);
}

let stepping = Promise.resolve();

/** Steps take turns, however fast the key repeats. One that fails is dropped, so that it cannot block the rest. */
function step(from: "done" | "undone"): Promise<void> {
  const back = from === "done";
  const move = async (): Promise<void> => {
    const edit = history.value[from].at(-1);
    if (!edit) return;
    history.value = { ...history.value, [from]: history.value[from].slice(0, -1) };
    await (back ? edit.revert() : edit.apply());
    await refreshRuns();
    const to = back ? "undone" : "done";
    history.value = { ...history.value, [to]: [...history.value[to], edit] };
    if (back) announce(`Undone: ${edit.message}`, [{ label: "Redo", run: redo }]);
    else announce(edit.message, [{ label: "Undo", run: undo }]);
  };
  return (stepping = stepping.then(move).catch(showFault));
}

export const undo = (): Promise<void> => step("done");
export const redo = (): Promise<void> => step("undone");

/** Several edits as one, all or none. */
export function together(message: string, parts: Omit<Edit, "message">[]): Edit {
  const revert = async (made = parts): Promise<void> => {
    for (const part of made.toReversed()) await part.revert();
  };
  const apply = async (): Promise<void> => {
    for (const [i, part] of parts.entries()) {
      try {
        await part.apply();
      } catch (error) {
        await revert(parts.slice(0, i));
        throw error;
      }
    }
  };
  return { message, apply, revert: () => revert() };
}

export function relabelling(message: string, changes: RunChange[]): Edit {
  const before = changes.map((change) => {
    const run = runsById.value.get(change.id);
    return Object.fromEntries(Object.keys(change).map((key) => [key, run?.[key as keyof RunChange] ?? null]));
  });
  return {
    message,
    apply: () => callEngine("runs.update", { changes }),
    revert: () => callEngine("runs.update", { changes: before as RunChange[] }),
  };
}

/** The parts of a split run follow it, and get back any correction of their own. */
export function rescaling(message: string, changes: ScaleChange[]): Edit {
  const known = runsById.value;
  let before: ScaleChange[] = [];
  const apply = async (): Promise<void> => {
    before = (await callEngine("runs.correctScales", { changes })).flatMap(({ id }) => {
      const { scales = [], crosstalk } = known.get(id)?.correction ?? {};
      return known.has(id) ? [{ id, scales, crosstalk }] : [];
    });
  };
  return { message, apply, revert: () => callEngine("runs.correctScales", { changes: before }) };
}

/** Runs that were imported, split off or restored. Undone, they wait among the deleted runs. */
export function adding(message: string, ids: number[]): Edit {
  return {
    message,
    apply: () => callEngine("runs.restore", { ids }),
    revert: () => callEngine("runs.delete", { ids }),
  };
}

function deleting(message: string, ids: number[]): Edit {
  const { apply, revert } = adding(message, ids);
  return { message, apply: revert, revert: apply };
}

/** A repeat that took a run's place and name. Whichever of the two is not in use waits among the deleted runs. */
export function replacing({ id, replaced, name }: { id: number; replaced: number; name: string }): Edit {
  return together(`The repeat took the place of "${name}".`, [deleting("", [replaced]), adding("", [id])]);
}

/** Asks nothing, because it can be undone. */
export function deleteRuns(doomed: Run[]): void {
  const ids = doomed.map(({ id }) => id);
  perform(deleting(`Deleted ${nameOfRuns(doomed)}.`, ids)).catch(showFault);
}

/** Once runs are erased, an earlier edit may name one that is gone. */
export function forgetEdits(): void {
  history.value = { done: [], undone: [] };
  announce("The deleted runs were erased.", []);
}
