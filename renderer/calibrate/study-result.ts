// The fit follows the working study: one at a time, and always ending on the latest. Its checks take longer, so the
// coefficients come first, and the verdict once the study has stood still.
import { computed, effect, signal } from "@preact/signals";
import type { ComparedStudy, StudyResult } from "../../app/contract/studies.js";
import type { ProjectStudy } from "../../calibration/study.js";
import { callEngine } from "../engine/api.js";
import { screen, session } from "../engine/state.js";
import type { Answer } from "../engine/use-call.js";
import { isLoaded, loadWorkingStudy, nameOfTyped, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";

/** The working study without its unticked runs. Stored runs go by their present names. */
export const tickedStudy = computed((): ProjectStudy => ({
  ...workingStudy.value,
  runs: tickedEntries.value.map((entry) => ({ ...entry, name: entry.mean && nameOfTyped(entry) })),
}));

export const outcome = signal<Answer<StudyResult>>({ busy: true });

const isWanted = computed(() => session.value !== undefined && ["Calibrate", "Validate"].includes(screen.value));

export const question = computed((): ComparedStudy => ({ study: tickedStudy.value }));

/** Changes whenever the answer may: with the study, and with what its stored runs say. */
const fingerprint = computed(() => JSON.stringify([question.value, tickedEntries.value.map(storedRunOf)]));

let answered: string | undefined;
let running: { cancel: AbortController; runs: string } | undefined;

const runsAskedFor = (): string => String(tickedEntries.peek().map(({ id }) => id));

let checking: AbortController | undefined;

async function check(input: ComparedStudy): Promise<void> {
  const { signal: cancelled } = (checking = new AbortController());
  const onProgress = (progress: Answer<StudyResult>["progress"]): void => {
    if (!cancelled.aborted) outcome.value = { ...outcome.peek(), progress };
  };
  const answer = await callEngine("study.calibrate", input, { signal: cancelled, onProgress }).then(
    (value) => ({ value }),
    (error: Error) => ({ error }),
  );
  if (!cancelled.aborted) outcome.value = { ...answer, busy: false };
}

const STOPPED = "stopped";

async function follow(): Promise<void> {
  // A fit is let finish, so that a dragged window shows results on its way. Reading runs that are unticked is not.
  if (running) return running.runs === runsAskedFor() ? undefined : running.cancel.abort();
  checking?.abort();
  while (answered !== fingerprint.peek()) {
    const [asked, input, { value }] = [fingerprint.peek(), question.peek(), outcome.peek()];
    const { signal: cancelled } = (running = { cancel: new AbortController(), runs: runsAskedFor() }).cancel;
    outcome.value = { value, busy: true };
    let answer: Omit<Answer<StudyResult>, "busy"> = {};
    try {
      const onProgress = (progress: Answer<StudyResult>["progress"]): void =>
        void (outcome.value = { value, busy: true, progress });
      if (input.study.runs.length > 0)
        answer = {
          value: await callEngine("study.calibrate", { ...input, unchecked: true }, { signal: cancelled, onProgress }),
        };
    } catch (error) {
      answer = { error: error as Error };
    }
    if (cancelled.reason === STOPPED) {
      answered = asked;
      outcome.value = { busy: false };
      continue;
    }
    answered = cancelled.aborted ? undefined : asked;
    if (cancelled.aborted) continue;
    const isLatest = answered === fingerprint.peek();
    outcome.value = { ...answer, busy: !isLatest || answer.value !== undefined };
    if (isLatest && answer.value) void check(input);
  }
  running = undefined;
}

/** Ends long work. It starts again with the next change of the study, or with `resume`. */
export function stop(): void {
  if (running) return running.cancel.abort(STOPPED);
  checking?.abort();
  outcome.value = { value: outcome.peek().value, busy: false };
}

export function resume(): void {
  answered = undefined;
  void follow();
}

effect(() => {
  if (!isWanted.value) return;
  if (!isLoaded.value) loadWorkingStudy();
  else if (fingerprint.value !== answered) void follow();
});
