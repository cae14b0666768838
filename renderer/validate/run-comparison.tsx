import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { StudyResult } from "../../app/contract/studies.js";
import {
  compensationPlot,
  parityPlot,
  residualPlot,
  revolutionPlot,
  stackedByAxis,
} from "../../app/presentation/calibration-plots.js";
import { errorTable } from "../../app/presentation/calibration-tables.js";
import { describeCut } from "../../app/presentation/conditions-text.js";
import type { PlotSpec } from "../../app/presentation/plot.js";
import { bindSignal } from "../components/binding.js";
import { ToggleButton } from "../components/button.js";
import { Plot } from "../components/plot.js";
import { SaveTableButton, Table } from "../components/table.js";
import { Tabs } from "../components/tabs.js";
import { formatQuantity, shownWords } from "../components/units.js";
import { joined } from "../../calibration/phrase.js";
import { rangeReasons } from "../../calibration/fit/range.js";
import { inRotatingAxes, measuredTorquePlot, torqueTable } from "../../app/presentation/torque-views.js";

const VIEWS = ["Forces", "Torque", "Residuals", "Ringing", "Means", "Errors"] as const;
type View = (typeof VIEWS)[number];
const chosenView = signal<View>("Forces");
const stacked = signal(true);
const rotates = signal(false);
const showsBands = signal(false);

interface ComparisonProps {
  result: StudyResult;
  /** The run's index in the study. */
  selected: number;
}

function plotsOf({ result, selected }: ComparisonProps): Partial<Record<View, PlotSpec>> {
  const mounting = rotates.value ? result.mounting : undefined;
  const run = mounting === undefined ? result.runs[selected] : inRotatingAxes(result.runs[selected], mounting);
  const means = parityPlot(result);
  const Means = { ...means, title: means.title + (result.simulated ? " (simulated)" : "") };
  if (!run.revolution) return { Means };
  const marks = [
    run.role === "check" && "check run, not fitted",
    result.sources[selected].simulated && "simulated",
    mounting !== undefined && "rotating axes",
  ];
  const name = marks.some(Boolean) ? `${run.name} (${marks.filter(Boolean).join(", ")})` : run.name;
  const laidOut = (spec: PlotSpec, solid: string): PlotSpec => {
    const series = spec.series.filter(({ kind }) => showsBands.value || kind !== "band");
    const whole = { ...spec, series, title: spec.title === run.name ? name : `${spec.title}: ${name}` };
    return stacked.value ? stackedByAxis(whole, solid) : whole;
  };
  const ringing = compensationPlot(run);
  return {
    Forces: laidOut(revolutionPlot(run), "Measured"),
    Torque: measuredTorquePlot({ ...run, name: run.name + (result.sources[selected].simulated ? " (simulated)" : "") }),
    Residuals: laidOut(residualPlot(run), "Calibrated model"),
    Ringing: ringing.series.length > 0 ? laidOut(ringing, "Compensated") : undefined,
    Means,
  };
}

function Errors({ result, selected }: ComparisonProps): JSX.Element {
  const table = errorTable(result);
  return (
    <div class="error-table">
      <div class="row">
        <h3>{table.title}</h3>
        <SaveTableButton {...table} title={table.title + (result.simulated ? " (simulated)" : "")} />
      </div>
      <Table {...table} selected={({ run }) => run === selected} />
    </div>
  );
}

/** Opens on the model over the measurement, a strip to each axis. All else is a tab or a button away. */
export function RunComparison({ result, selected }: ComparisonProps): JSX.Element {
  const run = result.runs[selected];
  const plots = useMemo(
    () => plotsOf({ result, selected }),
    [result, selected, stacked.value, showsBands.value, rotates.value],
  );
  const views = VIEWS.filter((name) => plots[name] || name === "Errors");
  const view = views.includes(chosenView.value) ? chosenView.value : views[0];
  const spec = plots[view];
  const ofOneRun = view !== "Means" && view !== "Errors";
  const torque = view === "Torque" && torqueTable(result);
  const ofForces = ofOneRun && view !== "Torque";
  return (
    <section class="panel grow plot-panel run-plots" aria-label="Model over measurement">
      <header>
        <Tabs label="Views of the comparison" names={views} {...bindSignal(chosenView)} value={view} />
        {ofOneRun && <span class="muted">{describeCut(run.cut, formatQuantity)}</span>}
        {ofForces && result.mounting !== undefined && <ToggleButton label="Rotating axes" {...bindSignal(rotates)} />}
        {ofForces && <ToggleButton label="Stacked" {...bindSignal(stacked)} />}
        {view === "Forces" && !(rotates.value && result.mounting !== undefined) && (
          <ToggleButton label="95 % bands" {...bindSignal(showsBands)} />
        )}
      </header>
      {run.outOfRange.length > 0 && (
        <p class="note warning">
          Outside the calibrated range.{" "}
          {shownWords(joined(rangeReasons(result.range, result.study.tool, run.cut), " "))}
        </p>
      )}
      {!run.revolution && <p class="muted">This run gives only mean forces, so there is no revolution to compare.</p>}
      {spec ? <Plot spec={spec} /> : <Errors {...{ result, selected }} />}
      {torque && <Table {...torque} selected={(row) => row === selected} />}
    </section>
  );
}
