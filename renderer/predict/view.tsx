import type { ComponentChildren, JSX } from "preact";
import { ErrorNote } from "../components/feedback.js";
import { Empty } from "../components/panel.js";

/** Inputs at the side, and beside them the answer, or the reason why there is none. */
export function View(props: { inputs: ComponentChildren; fault?: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="screen split">
      <div class="column">{props.inputs}</div>
      <div class="column">
        {props.fault ? (
          <Empty title="No prediction for these inputs">
            <ErrorNote>{props.fault}</ErrorNote>
          </Empty>
        ) : (
          props.children
        )}
      </div>
    </div>
  );
}

/** The few numbers that answer the question, in large type. */
export function Figures({ figures }: { figures: Record<string, string> }): JSX.Element {
  return (
    <dl class="predict-figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function PlotGrid({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="panel predict-plots">{children}</div>;
}
