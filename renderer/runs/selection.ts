import { computed, signal } from "@preact/signals";
import type { Filter } from "../../calibration/signal/index.js";
import { runs } from "../engine/state.js";

const openedId = signal<number | undefined>(undefined);
/** The run on show: the one last chosen, or else the newest. */
export const openedRun = computed(() => runs.value.find(({ id }) => id === openedId.value) ?? runs.value.at(-1));

export function openRun(id: number): void {
  openedId.value = id;
}

export const tickedIds = signal<readonly number[]>([]);
export const tickedRuns = computed(() => runs.value.filter(({ id }) => tickedIds.value.includes(id)));

export function tick(ids: number[], ticked: boolean): void {
  tickedIds.value = [...tickedIds.value.filter((id) => !ids.includes(id)), ...(ticked ? ids : [])];
}

// These hold from one run to the next, so that runs are compared alike.
export const filters = signal<Filter[]>([]);
export const zeroOnAir = signal(true);
/** Channels shown or hidden by name. Any other is shown if it is a measured force. */
export const channelChoices = signal<Record<string, boolean>>({});
