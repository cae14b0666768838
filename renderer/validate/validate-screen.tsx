import "./validate.css";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { describeRange, METHOD_NAMES } from "../../app/presentation/calibration-text.js";
import type { StudyResult } from "../../app/contract/studies.js";
import type { StudyValidation } from "../../app/contract/validation.js";
import type { ValidatedModel } from "../../calibration/validation/result.js";
import { outcome, question } from "../calibrate/study-result.js";
import { VerdictBar } from "../calibrate/verdict-bar.js";
import { storedRunOf, tickedEntries } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { Empty, Panel } from "../components/panel.js";
import { type Column, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { SaveReportButtons } from "../components/save-report.js";
import { callEngine } from "../engine/api.js";
import { showScreen } from "../engine/state.js";
import { useCall, useListing, useTask, type WorkState } from "../engine/use-call.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";
import { BestModel, ModelComparison } from "./model-comparison.js";
import { comparison, isComparing } from "./model-list.js";
import { ModelsPanel } from "./models-panel.js";
import { ReportDetailsDialog } from "./report-details-dialog.js";
import { RunComparison } from "./run-comparison.js";

/** A choice holds while the study has the same runs in the same roles. */
const chosenRun = signal<{ place: number; among: string } | undefined>(undefined);
const rolesOf = ({ runs }: StudyResult["study"]): string => JSON.stringify(runs.map(({ id, role }) => [id, role]));

type Shown = StudyResult | StudyValidation;

function columnsOf(shown: Shown): Column<number>[] {
  if ("models" in shown) {
    const nearest = (i: number): ValidatedModel | undefined =>
      shown.models
        .filter(({ runs }) => runs[i].error !== null)
        .sort((one, other) => Number(one.runs[i].error) - Number(other.runs[i].error))[0];
    return [
      {
        header: "Nearest",
        value: (i) => [nearest(i)?.name, nearest(i)?.runs[i].fitted && "(fitted here)"].filter(Boolean).join(" "),
      },
      { header: "Error", unit: "%", decimals: 1, value: (i) => nearest(i)?.runs[i].error },
    ];
  }
  const { runs } = shown;
  const worstNrmse = (i: number): number => Math.max(...runs[i].nrmse.slice(0, 2).map((value) => value ?? -Infinity));
  return [
    { header: "Mean vector error", unit: "%", decimals: 1, value: (i) => runs[i].meanVectorError },
    { header: "Worst nrmse of x, y", unit: "", decimals: 3, value: worstNrmse },
  ];
}

function RunList({ shown, selected }: { shown: Shown; selected: number }): JSX.Element {
  const { runs, sources, study } = shown;
  const faults = (i: number): ReturnType<typeof faultsOf> =>
    [storedRunOf(study.runs[i]) ?? []].flat().flatMap(faultsOf);
  const name: Column<number> = {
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
        {!("models" in shown) && shown.runs[i].outOfRange.length > 0 && <span class="badge warning">out of range</span>}
      </span>
    ),
  };
  return (
    <div class="run-picker">
      <Table
        title="Runs to compare"
        columns={[name, ...columnsOf(shown)]}
        rows={runs.map((_, i) => i)}
        selected={(i) => i === selected}
      />
    </div>
  );
}

function NothingToCompare({ work }: { work: WorkState }): JSX.Element {
  return (
    <div class="panel grow">
      <Empty title={work.busy ? "Calibrating…" : "Nothing to compare yet"}>
        <WorkStatus work={work} label="Calibrating" />
        {!work.busy && (
          <p>
            Tick some runs on Calibrate. Their fit, or any model that you add, is then laid over the measurement here.
          </p>
        )}
        <Button label="Go to Calibrate" class="primary" onClick={() => showScreen("Calibrate")} />
      </Empty>
    </div>
  );
}

/** The run to open on: one that every model is compared with, and that was not fitted. */
function firstRun(shown: Shown): number {
  const check = Math.max(
    0,
    shown.runs.findIndex(({ role }) => role === "check"),
  );
  return "models" in shown && shown.ranking?.runs.includes(check) === false ? shown.ranking.runs[0] : check;
}

export function ValidateScreen(): JSX.Element {
  const { value: result } = outcome.value;
  const comparing = isComparing.value && tickedEntries.value.length > 0;
  const sets = useListing("sets.list").value?.map(({ name, savedAt }) => [name, savedAt]);
  const compared = useCall("validation.compare", comparing ? comparison.value : null, [
    JSON.stringify([tickedEntries.value.map(storedRunOf), sets]),
  ]);
  const [work, validation] = [comparing ? compared : outcome.value, comparing ? compared.value : undefined];
  const shown = validation ?? (comparing ? undefined : result);
  const fit = !comparing || comparison.value.fit ? result : undefined;
  const task = useTask();
  const [describing, setDescribing] = useState(false);
  const selected = !shown
    ? 0
    : chosenRun.value?.among === rolesOf(shown.study)
      ? chosenRun.value.place
      : firstRun(shown);
  const report = (
    <>
      <Button label="Report details…" onClick={() => setDescribing(true)} />
      <SaveReportButtons
        label="Save report"
        class="primary"
        task={task}
        write={(control) =>
          comparing
            ? callEngine("validation.report", comparison.value, control)
            : callEngine("study.report", question.value, control)
        }
      />
    </>
  );
  return (
    <div class="screen split validate">
      <div class="column">
        {shown && (
          <Panel title={shown.study.name ?? (fit ? "Calibration" : "Runs")} actions={report}>
            <p>
              {shown.simulated && <span class="badge warning">Simulated</span>}{" "}
              {fit && `${METHOD_NAMES[fit.method]} fit, calibrated for ${describeRange(fit.range, formatQuantity)}.`}
            </p>
            <WorkStatus work={task} label="Writing the report" />
            <RunList {...{ shown, selected }} />
            {fit?.runs.every(({ role }) => role === "fit") && (
              <p class="muted">All runs were fitted. For a fair test, tick "Check" for one on Calibrate.</p>
            )}
            <WorkStatus work={work} label={comparing ? "Comparing" : "Calibrating"} />
          </Panel>
        )}
        {tickedEntries.value.length > 0 && <ModelsPanel place={selected} />}
      </div>
      <div class={!comparing && result?.verdict.pending ? "column checking" : "column"} aria-busy={shown && work.busy}>
        {!shown && <NothingToCompare work={work} />}
        {shown && fit && <VerdictBar result={fit} />}
        {validation && <BestModel validation={validation} ofRuns={fit ? [] : validation.warnings} />}
        {validation ? (
          <ModelComparison {...{ validation, selected }} />
        ) : (
          shown && result && <RunComparison {...{ result, selected }} />
        )}
      </div>
      {describing && <ReportDetailsDialog onClose={() => setDescribing(false)} />}
    </div>
  );
}
