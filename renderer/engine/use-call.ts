import { useEffect, useRef, useState } from "preact/hooks";
import type { Progress } from "../../app/contract/call.js";
import type { CallInput, CallName, CallOutput } from "../../app/contract/index.js";
import { toWire } from "../../app/contract/wire.js";
import { type CallControl, callEngine } from "./api.js";
import { revision } from "./state.js";

export interface WorkState {
  busy: boolean;
  progress?: Progress;
  /** What was thrown. `ErrorNote` words it at each drawing, so that it follows a change of units. */
  error?: Error;
}

export interface Answer<Value> extends WorkState {
  /** While `busy`, the previous answer, so that a plot does not blink. Undefined after an error. */
  value?: Value;
}

/** Follows `dependencies` with the answer of `ask`, cancelling a question that is out of date. */
export function useAnswer<Value>(
  ask: ((control: CallControl) => Promise<Value>) | null,
  dependencies: unknown[],
): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>({ busy: ask !== null });
  useEffect(() => {
    if (!ask) return setAnswer({ busy: false });
    const cancel = new AbortController();
    const { signal } = cancel;
    setAnswer(({ value }) => ({ value, busy: true }));
    ask({ signal, onProgress: (progress) => setAnswer((now) => ({ ...now, progress })) }).then(
      (value) => signal.aborted || setAnswer({ value, busy: false }),
      (error: Error) => signal.aborted || setAnswer({ error, busy: false }),
    );
    return () => cancel.abort();
  }, [ask === null, ...dependencies]);
  return answer;
}

/** The engine's answer to `input`, asked again when that or a dependency changes. With null, nothing is asked. */
export function useCall<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | null,
  dependencies: unknown[] = [],
): Answer<CallOutput<Name>> {
  const ask = input === null ? null : (control: CallControl) => callEngine(name, input, control);
  return useAnswer(ask, [name, toWire(input), ...dependencies]);
}

/** What the project holds of one kind, such as its rigs, asked again whenever the project changes. */
export function useListing<Name extends CallName & `${string}.list${string}`>(name: Name): Answer<CallOutput<Name>> {
  return useCall(name, undefined as CallInput<Name>, [revision.value]);
}

export interface Task extends WorkState {
  /** Never rejects: a failure becomes `error`. */
  run(work: (control: Required<CallControl>) => Promise<unknown>): Promise<void>;
  cancel(): void;
}

/** Work that the user starts with a button. Show it with `<WorkStatus>`. */
export function useTask(): Task {
  const [state, setState] = useState<WorkState>({ busy: false });
  const running = useRef<AbortController>();
  return {
    ...state,
    cancel: () => running.current?.abort(),
    async run(work) {
      const { signal } = (running.current = new AbortController());
      setState({ busy: true });
      try {
        await work({ signal, onProgress: (progress) => setState({ busy: true, progress }) });
        setState({ busy: false });
      } catch (error) {
        setState({ busy: false, error: signal.aborted ? undefined : (error as Error) });
      }
    },
  };
}
