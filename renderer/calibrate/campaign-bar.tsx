// What a campaign's fit groups by and varies with, and its tidy tables. Runs that differ in feed alone show none of it.
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { tableCsv } from "../../app/presentation/calibration-tables.js";
import { type TidyRows, tidyTable } from "../../app/presentation/tidy-table.js";
import { CONDITION_NAMES, type Described, keyOf, RUN, valueOf } from "../../calibration/fit/campaign/levels.js";
import { changedFactors, factorNames, PASS, TOTALS, WEAR } from "../../calibration/model/factors.js";
import { EDGE, SPEED } from "../../calibration/model/law-terms.js";
import { Button } from "../components/button.js";
import { Checkbox } from "../components/fields.js";
import { saveFile } from "../engine/api.js";
import { outcome } from "./study-result.js";
import { cutOf, editFit, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";

export type Key = "groupBy" | "varyWith";

/** They are taken from the study and not from its result, so that a choice which fails can be taken back. */
const choices = computed((): Record<Key, string[]> => {
  const runs = tickedEntries.value.map((entry): Described => ({
    name: "",
    cut: cutOf(entry),
    factors: changedFactors(storedRunOf(entry)?.conditions.factors, entry.factors),
  }));
  const differs = (name: string): boolean =>
    new Set(runs.flatMap((run) => (valueOf(run, name) === undefined ? [] : keyOf(run, [name])))).size > 1;
  const isNumeric = (name: string): boolean => runs.some((run) => typeof valueOf(run, name) === "number");
  const factors = factorNames(runs).filter(differs);
  const conditions = [SPEED, "depth", "width", "direction"].filter(differs);
  const { fit = {}, tool = storedRunOf(tickedEntries.value[0] ?? {})?.conditions.tool } = workingStudy.value;
  const isRounded = tool !== undefined && !["flat", "tapered"].includes(tool.shape);
  const totals = factors.some((name) => name === PASS || name === WEAR)
    ? factorNames(outcome.value.value?.runs ?? []).filter((name) => TOTALS.includes(name))
    : [];
  const isRepeated = runs.length > 2 && !differs("feed") && runs.every(({ cut }) => cut.feed !== undefined);
  const grouping = [...factors.filter((name) => name !== WEAR && !TOTALS.includes(name)), ...conditions];
  return {
    groupBy: [
      ...new Set([
        ...grouping,
        ...(factors.length + conditions.length > 0 || isRepeated ? [RUN] : []),
        ...(fit.groupBy ?? []),
      ]),
    ],
    varyWith: [
      ...new Set([
        ...conditions.filter((name) => name === SPEED),
        ...(isRounded && conditions.includes("depth") ? [EDGE] : []),
        ...factors.filter(isNumeric),
        ...totals,
        ...(fit.varyWith ?? []),
      ]),
    ],
  };
});

export const isCampaign = computed(() => choices.value.groupBy.length + choices.value.varyWith.length > 0);

/** Undefined until the user picks a view. */
export const prefersChart = signal<boolean | undefined>(undefined);

export const showsChart = computed(() => {
  const { groupBy = [], varyWith = [] } = workingStudy.value.fit ?? {};
  const hasFactors = choices.value.groupBy.some((name) => !CONDITION_NAMES.includes(name));
  return isCampaign.value && (prefersChart.value ?? (hasFactors || groupBy.length + varyWith.length > 0));
});

export const isOffered = (key: Key, name: string): boolean => choices.value[key].includes(name);

export function choose(key: Key, name: string, on = true): void {
  const others = (workingStudy.value.fit?.[key] ?? []).filter((other) => other !== name);
  const names = on ? [...others, name] : others;
  editFit({ [key]: names.length > 0 ? names : undefined });
}

function Choices({ label, of }: { label: string; of: Key }): JSX.Element | null {
  if (choices.value[of].length === 0) return null;
  return (
    <div class="row" role="group" aria-label={label}>
      <span class="muted">{label}</span>
      {choices.value[of].map((name) => (
        <Checkbox
          key={name}
          label={name}
          value={workingStudy.value.fit?.[of]?.includes(name) ?? false}
          onChange={(on) => choose(of, name, on)}
        />
      ))}
    </div>
  );
}

export function CampaignBar(): JSX.Element | null {
  if (!isCampaign.value) return null;
  const { value: result, busy } = outcome.value;
  const save = (by: TidyRows): JSX.Element => (
    <Button
      label={`Table of ${by}s`}
      class="quiet small"
      title={`Save one row for each ${by} as CSV`}
      disabled={!result || busy}
      onClick={() => result && saveFile(`${result.study.name || "Study"} ${by}s.csv`, tableCsv(tidyTable(result, by)))}
    />
  );
  return (
    <div class="row campaign-bar">
      <Choices label="Group by" of="groupBy" />
      <Choices label="Vary with" of="varyWith" />
      <span class="grow" />
      <span class="row">
        {save("run")}
        {result?.groups && save("group")}
      </span>
    </div>
  );
}
