import type { ComponentChildren, JSX } from "preact";
import type { CallInput, CallName, CallOutput } from "../../app/contract/index.js";
import { toWire } from "../../app/contract/wire.js";
import { WorkStatus } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { type Answer, useAnswer } from "../engine/use-call.js";
import type { Review } from "./review.js";
import { summaryKey } from "./summaries.js";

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

/** Progress or the error, and the result once there is one. */
export function Answered<Value>(props: {
  answer: Answer<Value>;
  children(value: Value): ComponentChildren;
}): JSX.Element {
  const { answer, children } = props;
  return (
    <div class="answered" aria-busy={answer.busy}>
      <WorkStatus work={answer} label="Reading the run" />
      {answer.value !== undefined && children(answer.value)}
    </div>
  );
}
