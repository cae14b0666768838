import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { feedPlot } from "../../app/presentation/calibration-plots.js";
import type { Run } from "../../app/contract/project.js";
import { describeFactors } from "../../app/presentation/factor-text.js";
import type { PlanStep, TestPlan } from "../../app/rig/test-plan.js";
import { ErrorNote, WarningList, WorkStatus } from "../components/feedback.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { formatQuantity } from "../components/units.js";
import { useCall } from "../engine/use-call.js";
import { CalibratePlan, doneSteps } from "./plan-steps.js";

/** Fitted again after each cut, while the tool is still in the spindle and a bad cut can be repeated. */
export function GrowingLine({ plan, steps }: { plan: TestPlan; steps: PlanStep<Run>[] }): JSX.Element {
  // The fit seeks wear in the order of its runs, and a plan's rows may have been cut in any.
  const done = doneSteps(steps);
  const latest = done.at(-1);
  // One line holds for one speed and one set of factors.
  const kindOf = ({ cut, factors }: PlanStep<Run>): string => JSON.stringify([cut.rpm, factors]);
  const alike = steps.filter((step) => latest && kindOf(step) === kindOf(latest));
  const complete = alike.every(({ run }) => run);
  const stored = done.filter((step) => alike.includes(step)).map(({ run }) => run);
  const kind = plan.design && latest && [describeFactors(latest.factors, formatQuantity), `${latest.cut.rpm} rpm`];
  const ids = stored.map(({ id }) => id);
  const enough = new Set(stored.map(({ conditions }) => conditions.cut?.feed)).size > 1;
  // A fit under way is left to finish: cancelled by each new cut, none might ever be shown.
  const [fitted, setFitted] = useState<{ ids: number[]; state: string } | null>(null);
  const state = JSON.stringify(
    stored.map(({ id, name, conditions, axes, scaling }) => [id, name, conditions, axes, scaling]),
  );
  const study = fitted && { runs: fitted.ids.map((id) => ({ id })) };
  // The checks take longer than the line, so it is drawn first.
  const line = useCall("study.calibrate", study && { study, unchecked: true }, [fitted?.state]);
  const fit = useCall("study.calibrate", study && { study }, [fitted?.state]);
  useEffect(() => {
    if (!fit.busy || !enough) setFitted(enough ? { ids, state } : null);
  }, [state, enough, fit.busy]);
  const answer = fit.busy && !line.busy ? line.value : fit.value;
  // The line of other conditions must not stand under this heading.
  const result = !plan.design || ids.includes(answer?.study.runs[0].id ?? NaN) ? answer : undefined;
  const action = (plan.design ? done.length > 1 : enough) && <CalibratePlan {...{ plan, steps }} />;
  return (
    <Panel title="Fit so far" actions={action} grow={enough}>
      {kind && <p class="muted">Of the runs like the latest: {kind.filter(Boolean).join(", ")}.</p>}
      {!enough && <p class="muted">The line through the mean forces appears after two different feeds.</p>}
      <WorkStatus work={fit} label={line.busy ? "Fitting" : "Checking"} />
      {result && enough && (
        <div class="answer" aria-busy={fit.busy}>
          {/* On a low screen the warnings are out of sight below the plot. */}
          {result.verdict.level === "unusable" && <ErrorNote>{result.verdict.summary}</ErrorNote>}
          <p class="row">
            {(["Ktc", "Krc", "Kac"] as const).map((name) => (
              <span>
                <span class="muted">{name}</span>{" "}
                <strong>{formatQuantity(result.coefficients[name], "N/mm²", 3)}</strong>
              </span>
            ))}
          </p>
          {result.lines.length > 0 && (
            <Plot spec={{ ...feedPlot(result, result.lines[0]), title: "Mean force", titleIn: undefined }} />
          )}
          {/* That there are few runs goes without saying until the plan is done. */}
          <WarningList warnings={result.warnings.filter(({ code }) => complete || code !== "too-few-runs")} />
        </div>
      )}
    </Panel>
  );
}
