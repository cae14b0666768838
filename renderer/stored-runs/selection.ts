import { computed, signal } from "@preact/signals";
import type { Run } from "../../app/contract/project.js";
import type { ReviewFilter } from "../../app/contract/review.js";
import { runs } from "../engine/state.js";
import { matchesSearch } from "./run-facts.js";

const openedId = signal<number | undefined>(undefined);
/** The run on show: the one last chosen, or else the newest. */
export const openedRun = computed(() => runs.value.find(({ id }) => id === openedId.value) ?? runs.value.at(-1));

export function openRun(id: number): void {
  openedId.value = id;
}

export const search = signal("");
/** The runs that the search leaves on show, newest first. */
export const foundRuns = computed(() => runs.value.filter((run) => matchesSearch(run, search.value)).reverse());

export const tickedIds = signal<ReadonlySet<number>>(new Set());
/** Oldest first, whether or not the search hides them. */
export const tickedRuns = computed(() => runs.value.filter(({ id }) => tickedIds.value.has(id)));
/** What an action on the ticked runs touches: never a run that cannot be seen. Oldest first. */
export const chosenRuns = computed(() => foundRuns.value.filter(({ id }) => tickedIds.value.has(id)).reverse());

export function tick(some: readonly Run[], ticked: boolean): void {
  const ids = new Set(tickedIds.value);
  for (const { id } of some) ids[ticked ? "add" : "delete"](id);
  tickedIds.value = ids;
}

let lastClicked: number | undefined;

/** Ticks or unticks a run; with Shift, all from the one clicked before it, in the order `shown`. */
export function toggleTick(run: Run, shown: readonly Run[], { shiftKey }: { shiftKey: boolean }): void {
  const place = shown.indexOf(run);
  const before = shiftKey ? shown.findIndex(({ id }) => id === lastClicked) : -1;
  const range = before < 0 ? [run] : shown.slice(Math.min(place, before), Math.max(place, before) + 1);
  tick(range, !tickedIds.value.has(run.id));
  lastClicked = run.id;
}

export const asTable = signal(false);

// These hold from one run to the next, so that runs are compared alike.
export const filters = signal<ReviewFilter[]>([]);
export const zeroOnAir = signal(true);
/** Channels shown or hidden by name. Any other is shown if it is a measured force. */
export const channelChoices = signal<Record<string, boolean>>({});
