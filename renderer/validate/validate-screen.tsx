import "./validate.css";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import {
  compensationPlot,
  parityPlot,
  residualPlot,
  revolutionPlot,
} from "../../app/presentation/calibration-plots.js";
import { errorTable } from "../../app/presentation/calibration-tables.js";
import { describeRange, METHOD_NAMES } from "../../app/presentation/calibration-text.js";
import { describeCut } from "../../app/presentation/conditions-text.js";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import type { StudyResult } from "../../app/contract/studies.js";
import { obliqueMaterial, outcome, question } from "../calibrate/study-result.js";
import { VerdictBar } from "../calibrate/verdict-bar.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { Empty, Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { type Column, SaveTableButton, Table } from "../components/table.js";
import { Tabs } from "../components/tabs.js";
import { formatQuantity } from "../components/units.js";
import { callEngine, saveDownload } from "../engine/api.js";
import { showScreen } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { useMaterials } from "../predict/materials.js";

const chosenRun = signal<number | undefined>(undefined);
const AXIS_VIEWS = ["All", ...AXIS_LABELS] as const;
const axisView = signal<(typeof AXIS_VIEWS)[number]>("All");
const LOWER_PLOTS = ["Residuals", "Ringing", "Means"] as const;
const lowerPlot = signal<(typeof LOWER_PLOTS)[number]>("Residuals");
const MODELS = ["Calibrated", "Oblique"] as const;
const modelInTable = signal<(typeof MODELS)[number]>("Calibrated");

function RunList({ result: { runs, sources }, selected }: { result: StudyResult; selected: number }): JSX.Element {
  const worstNrmse = (i: number): number => Math.max(...runs[i].nrmse.slice(0, 2).map((value) => value ?? -Infinity));
  const columns: Column<number>[] = [
    {
      header: "Run",
      render: (i) => (
        <span class="run-name">
          <Button
            label={runs[i].name}
            class="link"
            aria-current={i === selected}
            onClick={() => (chosenRun.value = i)}
          />
          {sources[i].simulated && <span class="badge warning">simulated</span>}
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

function RunPlots({ result, selected }: { result: StudyResult; selected: number }): JSX.Element {
  const run = result.runs[selected];
  const specs = useMemo(() => {
    const view = {
      axes: axisView.value === "All" ? undefined : [AXIS_LABELS.indexOf(axisView.value)],
      oblique: result.oblique?.runs[selected],
    };
    const title = result.sources[selected].simulated ? `${run.name} (simulated)` : run.name;
    return {
      revolution: { ...revolutionPlot(run, view), title },
      Residuals: residualPlot(run, view),
      Ringing: compensationPlot(run, view),
      Means: parityPlot(result),
    };
  }, [result, selected, axisView.value]);
  const lowerPlots = LOWER_PLOTS.filter((name) => specs[name].series.length > 0 || name === "Residuals");
  const lower = lowerPlots.includes(lowerPlot.value) ? lowerPlot.value : "Residuals";
  return (
    <section class="panel grow plot-panel run-plots" aria-label="Model over measurement">
      <header>
        <span class="muted">{describeCut(run.cut, formatQuantity)}</span>
        {run.revolution && <Tabs label="Axes on view" names={AXIS_VIEWS} {...bindSignal(axisView)} />}
        {run.revolution && <Tabs label="Lower plot" names={lowerPlots} {...bindSignal(lowerPlot)} value={lower} />}
      </header>
      {run.outOfRange.length > 0 && (
        <p class="note warning">Outside the calibrated range. {run.outOfRange.join(" ")}</p>
      )}
      {run.revolution ? (
        <Plot spec={specs.revolution} />
      ) : (
        <p class="muted">This run gives only mean forces, so there is no revolution to compare.</p>
      )}
      <Plot spec={run.revolution ? specs[lower] : specs.Means} />
    </section>
  );
}

function ErrorPanel({ result, selected }: { result: StudyResult; selected: number }): JSX.Element {
  const table = errorTable(result, modelInTable.value === "Oblique" ? result.oblique : undefined);
  const actions = (
    <>
      {result.oblique && <Tabs label="Model in the table" names={MODELS} {...bindSignal(modelInTable)} />}
      <SaveTableButton {...table} title={table.title + (result.simulated ? " (simulated)" : "")} />
    </>
  );
  // The run on view comes first, so that its figures stand under its plot.
  const rows = table.rows.toSorted((one, other) => Number(other.run === selected) - Number(one.run === selected));
  return (
    <Panel title={table.title} actions={actions}>
      <div class="error-table">
        <Table {...table} rows={rows} selected={({ run }) => run === selected} />
      </div>
    </Panel>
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
  if (!result) return <NothingToCompare />;
  const firstCheck = Math.max(
    0,
    result.runs.findIndex(({ role }) => role === "check"),
  );
  const selected = chosenRun.value !== undefined && chosenRun.value < result.runs.length ? chosenRun.value : firstCheck;
  const saveReport = (): Promise<void> =>
    task.run(async (control) => saveDownload(await callEngine("study.report", question.value, control)));
  const report = <Button label="Save report" class="primary" disabled={task.busy} onClick={saveReport} />;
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
      <div class="column" aria-busy={busy}>
        <VerdictBar result={result} more={result.oblique?.warnings} />
        <RunPlots {...{ result, selected }} />
        <ErrorPanel {...{ result, selected }} />
      </div>
    </div>
  );
}
