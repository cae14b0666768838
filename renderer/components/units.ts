import { formatNumber, MM_PER_INCH } from "../../app/presentation/numbers.js";
import { lengthUnit } from "../engine/state.js";

/** How to show a quantity kept in `unit`: shown = kept × factor. Only mm, mm/tooth and mm/min follow the inch setting. */
export function shownUnit(unit: string): { unit: string; factor: number } {
  const inches = lengthUnit.value === "in" && /^mm(\/\w+)?$/.test(unit);
  return inches ? { unit: unit.replace("mm", "in"), factor: 1 / MM_PER_INCH } : { unit, factor: 1 };
}

/** Such as "0.05 mm/tooth", in the user's length unit. */
export function formatQuantity(value: number | null | undefined, unit: string, digits?: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const shown = shownUnit(unit);
  return `${formatNumber(value * shown.factor, digits)}${unit === "°" ? "" : "\u00a0"}${shown.unit}`;
}
