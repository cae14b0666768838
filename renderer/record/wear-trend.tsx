import type { JSX } from "preact";
import type { Run } from "../../app/contract/project.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotSpec, type Series } from "../../app/presentation/plot.js";
import type { Life } from "../../app/rig/planned-cuts.js";
import type { PlanStep, TestPlan } from "../../app/rig/test-plan.js";
import { numberOf, PASS, WEAR } from "../../calibration/model/factors.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { knownSummary, useListSummaries } from "../stored-runs/summaries.js";
import { CalibratePlan, type DoneStep, doneSteps } from "./plan-steps.js";

const passOf = (step: DoneStep): number => Number(numberOf(step, PASS));

function trendPlot(done: DoneStep[], { passes, limit }: Life): PlotSpec {
  const forces = AXIS_LABELS.map((label, axis): Series => ({
    ...{ label, kind: "points", color: AXIS_COLORS[axis], marker: axis },
    x: done.map(passOf),
    y: done.map(({ run }) => Math.abs(knownSummary(run)?.analysis?.mean[axis] ?? NaN)),
  }));
  const measured = done.filter(({ run }) => numberOf(run.conditions, WEAR) !== undefined);
  const wear = {
    color: "ink",
    lane: 1,
    x: measured.map(passOf),
    y: measured.map(({ run }) => Number(numberOf(run.conditions, WEAR))),
  } as const;
  const force = { label: "|Mean|", unit: "N" };
  return {
    title: done.some(({ run }) => run.simulated) ? "Simulated wear" : "Wear",
    x: { label: "Pass", unit: "", min: 0, max: passes + 1 },
    y: force,
    lanes: [force, { label: WEAR, unit: "mm", min: 0 }],
    series: [
      ...forces,
      { ...wear, label: WEAR, kind: "points", unlisted: true },
      { ...wear, label: `${WEAR}, interpolated`, kind: "dashed", unlisted: true },
      {
        label: "Limit",
        unlisted: true,
        kind: "dashed",
        color: "danger",
        lane: 1,
        x: [0, passes + 1],
        y: [limit, limit],
      },
    ],
  };
}

/** Grows with each pass. It needs no fit, so a long series costs no more for each cut than a short one. */
export function WearTrend({ plan, life, steps }: { plan: TestPlan; life: Life; steps: PlanStep<Run>[] }): JSX.Element {
  const done = doneSteps(steps).sort((one, other) => passOf(one) - passOf(other));
  useListSummaries(done.map(({ run }) => run).reverse());
  return (
    <Panel
      title="Trend so far"
      actions={done.length > 1 && <CalibratePlan {...{ plan, steps }} />}
      grow={done.length > 0}
    >
      {done.length === 0 ? (
        <p class="muted">The mean forces and the wear appear after the first pass.</p>
      ) : (
        <Plot spec={trendPlot(done, life)} />
      )}
    </Panel>
  );
}
