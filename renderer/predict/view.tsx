import type { ComponentChildren, JSX } from "preact";
import type { PlotSpec } from "../../app/presentation/plot.js";
import type { Warning } from "../../calibration/warnings.js";
import { ErrorNote, WarningList } from "../components/feedback.js";
import { FormAndAnswer } from "../components/form-and-answer.js";
import { Empty, Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";

/** Inputs at the side, and beside them the answer, its warnings and its plots, or the reason why there is none. */
export function View(props: {
  inputs: ComponentChildren;
  fault?: string;
  children?: ComponentChildren;
  warnings?: Warning[];
  plots?: (PlotSpec & { actions?: ComponentChildren })[];
}): JSX.Element {
  const { inputs, fault, children, warnings = [], plots = [] } = props;
  return (
    <FormAndAnswer inputs={inputs} explained={Boolean(fault)}>
      {fault ? (
        <Empty title="No prediction for these inputs">
          <ErrorNote>{fault}</ErrorNote>
        </Empty>
      ) : (
        children
      )}
      <WarningList warnings={warnings} />
      {plots.length > 0 && (
        <div class="panel predict-plots">
          {plots.map((spec) => (
            <Plot spec={spec} actions={spec.actions} />
          ))}
        </div>
      )}
    </FormAndAnswer>
  );
}

/** The few numbers that answer the question, in large type. */
export function Figures({ title, figures }: { title: string; figures: Record<string, string> }): JSX.Element {
  return (
    <Panel title={title}>
      <dl class="predict-figures">
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
