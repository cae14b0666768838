import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { StudyValidation } from "../../app/contract/validation.js";
import { describeCut } from "../../app/presentation/conditions-text.js";
import { counted } from "../../app/presentation/numbers.js";
import {
  describeCurves,
  ERRORS_MEAN,
  modelMeansPlot,
  modelsPlot,
  modelTable,
  modelWarnings,
} from "../../app/presentation/validation-views.js";
import type { Warning } from "../../calibration/warnings.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { WarningList } from "../components/feedback.js";
import { Plot } from "../components/plot.js";
import { SaveTableButton, Table } from "../components/table.js";
import { Tabs } from "../components/tabs.js";
import { formatQuantity } from "../components/units.js";
import { modelList, putModel } from "./model-list.js";

const VIEWS = ["Forces", "Residuals", "Means", "Errors"] as const;
const chosenView = signal<(typeof VIEWS)[number]>("Forces");

/** Which is best? A doubt about a curve, or a model that is missing, changes the answer, and so is not folded away. */
export function BestModel({ validation, ofRuns }: { validation: StudyValidation; ofRuns: Warning[] }): JSX.Element {
  const { summary, ranking } = validation;
  const warnings = [...modelWarnings(validation), ...ofRuns];
  const [opened, setOpened] = useState<boolean>();
  const isDoubted = warnings.some(({ code }) => /^(curve-|model-refused)/.test(code));
  const open = warnings.length > 0 && (opened ?? isDoubted);
  const action = ({ code, axes, model: name }: Warning & { model?: string }): JSX.Element | false => {
    const model = modelList.value.entries.find((entry) => entry.model.name === name)?.model;
    if (code !== "curve-axes" || model?.kind !== "curves") return false;
    return (
      <Button
        label={`Use ${axes}`}
        onClick={() => putModel({ ...model, curves: model.curves.map((curve) => ({ ...curve, axes })) }, model)}
      />
    );
  };
  return (
    <section class="verdict" aria-label="The best model">
      <div class={ranking?.exceedsScatter && ranking.isTest && !isDoubted ? "note good" : "note"}>
        <span role="status">{summary}</span>
        {warnings.length > 0 && (
          <Button
            label={`${open ? "Hide" : "Show"} ${counted(warnings.length, "warning")}`}
            aria-expanded={open}
            onClick={() => setOpened(!open)}
          />
        )}
      </div>
      {open && <WarningList {...{ warnings, action }} />}
    </section>
  );
}

/** All models in one figure, and in one table. `selected` is the run's index in the study. */
export function ModelComparison({
  validation,
  selected,
}: {
  validation: StudyValidation;
  selected: number;
}): JSX.Element {
  const plots = useMemo(() => {
    const { simulated } = validation.sources[selected];
    return {
      Forces: modelsPlot(validation, selected, { simulated }),
      Residuals: modelsPlot(validation, selected, { simulated, residual: true }),
      Means: modelMeansPlot(validation, validation.simulated),
      Errors: null,
    };
  }, [validation, selected]);
  const views = VIEWS.filter((name) => plots[name] || name === "Errors");
  const view = views.includes(chosenView.value) ? chosenView.value : views[0];
  const spec = plots[view];
  const ofOneRun = view === "Forces" || view === "Residuals";
  const table = modelTable(validation);
  return (
    <section class="panel grow plot-panel run-plots" aria-label="Models over measurement">
      <header>
        <Tabs label="Views of the comparison" names={views} {...bindSignal(chosenView)} value={view} />
        {ofOneRun && <span class="muted">{describeCut(validation.runs[selected].cut, formatQuantity)}</span>}
        {!spec && <SaveTableButton {...table} title={table.title + (validation.simulated ? " (simulated)" : "")} />}
      </header>
      {spec ? (
        <Plot spec={spec} />
      ) : (
        <div class="error-table of-models">
          <Table {...table} selected={({ run }) => run === selected} />
          <p class="muted">{ERRORS_MEAN}</p>
        </div>
      )}
      {ofOneRun && <p class="muted">{describeCurves(validation, selected).join(" ")}</p>}
    </section>
  );
}
