import "./validate.css";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { describeRange, METHOD_NAMES } from "../../app/presentation/calibration-text.js";
import type { StudyResult } from "../../app/contract/studies.js";
import { obliqueMaterial, outcome, question } from "../calibrate/study-result.js";
import { VerdictBar } from "../calibrate/verdict-bar.js";
import { storedRunOf } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { Empty, Panel } from "../components/panel.js";
import { type Column, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { SaveReportButtons } from "../components/save-report.js";
import { callEngine } from "../engine/api.js";
import { showScreen } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { useMaterials } from "../predict/materials.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";
import { ReportDetailsDialog } from "./report-details-dialog.js";
import { RunComparison } from "./run-comparison.js";

/** A choice holds while the study has the same runs in the same roles. */
const chosenRun = signal<{ place: number; among: string } | undefined>(undefined);
const rolesOf = ({ runs }: StudyResult["study"]): string => JSON.stringify(runs.map(({ id, role }) => [id, role]));

function RunList({
  result: { runs, sources, study },
  selected,
}: {
  result: StudyResult;
  selected: number;
}): JSX.Element {
  const worstNrmse = (i: number): number => Math.max(...runs[i].nrmse.slice(0, 2).map((value) => value ?? -Infinity));
  const faults = (i: number): ReturnType<typeof faultsOf> =>
    [storedRunOf(study.runs[i]) ?? []].flat().flatMap(faultsOf);
  const columns: Column<number>[] = [
    {
      header: "Run",
      render: (i) => (
        <span class="run-name">
          <Button
            label={runs[i].name}
            class="link"
            aria-current={i === selected}
            onClick={() => (chosenRun.value = { place: i, among: rolesOf(study) })}
          />
          {sources[i].simulated && <span class="badge warning">simulated</span>}
          <Badges flags={faults(i)} />
          {runs[i].role === "check" && <span class="badge good">check</span>}
          {runs[i].outOfRange.length > 0 && <span class="badge warning">out of range</span>}
        </span>
      ),
    },
    { header: "Mean vector error", unit: "%", decimals: 1, value: (i) => runs[i].meanVectorError },
    { header: "Worst nrmse of x, y", unit: "", decimals: 3, value: worstNrmse },
  ];
  return (
    <div class="run-picker">
      <Table title="Runs to compare" columns={columns} rows={runs.map((_, i) => i)} selected={(i) => i === selected} />
    </div>
  );
}

function ObliqueField(): JSX.Element {
  const materials = useMaterials().map(({ name }) => name);
  return (
    <SelectField
      label="Oblique model beside it"
      hint="From cutting data alone, with no calibration"
      value={obliqueMaterial.value ?? ""}
      options={[["", "None"], ...materials]}
      onChange={(name) => (obliqueMaterial.value = name || undefined)}
    />
  );
}

function NothingToCompare(): JSX.Element {
  return (
    <div class="screen">
      <Empty title={outcome.value.busy ? "Calibrating…" : "Nothing to compare yet"}>
        <WorkStatus work={outcome.value} label="Calibrating" />
        {!outcome.value.busy && <p>Calibrate some runs first. Their model is then laid over the measurement here.</p>}
        {obliqueMaterial.value && <ObliqueField />}
        <Button label="Go to Calibrate" class="primary" onClick={() => showScreen("Calibrate")} />
      </Empty>
    </div>
  );
}

export function ValidateScreen(): JSX.Element {
  const { value: result, busy } = outcome.value;
  const task = useTask();
  const [describing, setDescribing] = useState(false);
  if (!result) return <NothingToCompare />;
  const firstCheck = Math.max(
    0,
    result.runs.findIndex(({ role }) => role === "check"),
  );
  const selected = chosenRun.value?.among === rolesOf(result.study) ? chosenRun.value.place : firstCheck;
  const report = (
    <>
      <Button label="Report details…" onClick={() => setDescribing(true)} />
      <SaveReportButtons
        label="Save report"
        class="primary"
        task={task}
        write={(control) => callEngine("study.report", question.value, control)}
      />
    </>
  );
  return (
    <div class="screen split validate">
      <div class="column">
        <Panel title={result.study.name ?? "Calibration"} actions={report}>
          <p>
            {result.simulated && <span class="badge warning">Simulated</span>} {METHOD_NAMES[result.method]} fit,
            calibrated for {describeRange(result.range, formatQuantity)}.
          </p>
          <WorkStatus work={task} label="Writing the report" />
          <RunList {...{ result, selected }} />
          {result.runs.every(({ role }) => role === "fit") && (
            <p class="muted">All runs were fitted. For a fair test, tick "Check" for one on Calibrate.</p>
          )}
          <ObliqueField />
          <WorkStatus work={outcome.value} label="Calibrating" />
        </Panel>
      </div>
      <div class={result.verdict.pending ? "column checking" : "column"} aria-busy={busy}>
        <VerdictBar result={result} more={result.oblique?.warnings} />
        <RunComparison {...{ result, selected }} />
      </div>
      {describing && <ReportDetailsDialog onClose={() => setDescribing(false)} />}
    </div>
  );
}
