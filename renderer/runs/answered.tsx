import type { ComponentChildren, JSX } from "preact";
import type { CallInput, CallName, CallOutput } from "../../app/contract/index.js";
import { toWire } from "../../app/contract/wire.js";
import { WorkStatus } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { type Answer, useAnswer } from "../engine/use-call.js";
import type { Review } from "./review.js";
import { summaryKey } from "../stored-runs/summaries.js";

/**
 * The engine's answer about a run, made into what is shown. An earlier result stays on show while the next is worked
 * out, and it keeps the labels it was asked with.
 */
export function useReviewCall<Name extends CallName, Shown>(
  { run }: Pick<Review, "run">,
  name: Name,
  input: CallInput<Name> | null,
  present: (answer: CallOutput<Name>) => Shown,
): Answer<Shown> {
  return useAnswer(input === null ? null : (control) => callEngine(name, input, control).then(present), [
    toWire(input),
    summaryKey(run),
  ]);
}

/** A view's settings and notes at the side, and beside them the progress or the error, and the result once it is in. */
export function Beside<Value>(props: {
  answer: Answer<Value>;
  show(value: Value): ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  const { answer, show, children } = props;
  return (
    <div class="beside">
      <div class="view-settings">{children}</div>
      <div class="answered" aria-busy={answer.busy}>
        <WorkStatus work={answer} label="Reading the run" />
        {answer.value !== undefined && show(answer.value)}
      </div>
    </div>
  );
}
