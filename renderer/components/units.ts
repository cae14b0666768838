import { computed } from "@preact/signals";
import { quantityIn, type ShownUnit, unitIn, type Units, wordsIn } from "../../app/presentation/units.js";
import { wordsOfError } from "../../calibration/input-error.js";
import type { Words } from "../../calibration/phrase.js";
import { lengthUnit, session } from "../engine/state.js";

const forceUnit = computed(() => session.value?.preferences.forceUnit ?? "N");
export const units = computed((): Units => ({ length: lengthUnit.value, force: forceUnit.value }));
export const isMetric = computed(() => lengthUnit.value === "mm" && forceUnit.value === "N");

/** How to show a quantity that is kept in `unit`. */
export function shownUnit(unit: string): ShownUnit {
  return unitIn(units.value, unit);
}

/** Such as "0.05 mm/tooth", in the user's units. */
export function formatQuantity(value: number | null | undefined, unit: string, digits?: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  return quantityIn(units.value, value, unit, digits);
}

/** A message from the engine or the library, in the user's units. */
export function shownWords(words: Words): string {
  return typeof words === "string" ? words : wordsIn(units.value, words);
}

export const shownError = (error: unknown): string => shownWords(wordsOfError(error));
