import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { feedPlot } from "../../app/presentation/calibration-plots.js";
import type { Run } from "../../app/contract/project.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { ErrorNote, WarningList, WorkStatus } from "../components/feedback.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { formatQuantity } from "../components/units.js";
import { useCall } from "../engine/use-call.js";

/** Fitted again after each cut, while the tool is still in the spindle and a bad cut can be repeated. */
export function GrowingLine({ runs, complete }: { runs: Run[]; complete: boolean }): JSX.Element {
  // The fit seeks wear in the order of its runs, and a plan's rows may have been cut in any.
  const stored = runs.filter(({ status }) => status !== "recording").sort((one, other) => one.id - other.id);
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
  const result = fit.busy && !line.busy ? line.value : fit.value;
  const action = enough && (
    <Button
      label={`Calibrate these ${ids.length} runs`}
      class={complete && stored.length === runs.length ? "primary" : undefined}
      onClick={() => calibrateRuns(ids)}
    />
  );
  return (
    <Panel title="Fit so far" actions={action} grow={enough}>
      {!enough && <p class="muted">The line through the mean forces appears after two different feeds.</p>}
      <WorkStatus work={fit} label={line.busy ? "Fitting" : "Checking"} />
      {result && (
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
