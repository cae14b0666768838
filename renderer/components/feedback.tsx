import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { byCause } from "../../app/presentation/verdict-text.js";
import type { VerdictLevel } from "../../calibration/verdict.js";
import { cureOf, messageOf, type Warning } from "../../calibration/warnings.js";
import type { WorkState } from "../engine/use-call.js";
import { Button } from "./button.js";
import { WarningCode } from "./manual-link.js";
import { shownError, shownWords } from "./units.js";

/** The style of a note or a badge that gives a verdict. */
export const TONES: Record<VerdictLevel, string> = { good: "good", caution: "warning", unusable: "danger" };

export function ErrorNote({ children }: { children: ComponentChildren | Error }): JSX.Element | null {
  return children ? (
    <p class="note danger" role="alert">
      {children instanceof Error ? shownError(children) : children}
    </p>
  ) : null;
}

/** The progress, and then any error, of a `useCall` or a `useTask`. Quick work shows nothing. */
export function WorkStatus(props: { work: WorkState & { cancel?(): void }; label?: string }): JSX.Element {
  const { busy, progress, error, cancel } = props.work;
  if (!busy) return <ErrorNote>{error}</ErrorNote>;
  const label = progress?.label ?? props.label ?? "Working";
  return (
    <div class="row working">
      <progress aria-label={label} {...(progress && { value: progress.fraction })} />
      <span class="muted">{label}</span>
      {cancel && <Button label="Stop" onClick={cancel} />}
    </div>
  );
}

/** `action` may add a button that applies the cure. */
export function WarningList(props: {
  warnings: readonly Warning[];
  action?(warning: Warning): ComponentChildren;
}): JSX.Element | null {
  if (props.warnings.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings">
      {byCause(props.warnings).map(([warning, ...consequences], i) => (
        <li key={i} class="note warning">
          <div>
            <WarningCode code={warning.code} /> {shownWords(messageOf(warning))}{" "}
            <span class="muted">{shownWords(cureOf(warning))}</span>
            {consequences.length > 0 && (
              <details>
                <summary>
                  {consequences.length > 1 ? `${consequences.length} more warnings follow` : "1 more warning follows"}{" "}
                  from this
                </summary>
                {consequences.map((each) => (
                  <p>
                    <WarningCode code={each.code} /> {shownWords(messageOf(each))}
                  </p>
                ))}
              </details>
            )}
          </div>
          {props.action?.(warning)}
        </li>
      ))}
    </ul>
  );
}

export interface ToastAction {
  label: string;
  run(): unknown;
}

interface Toast {
  message: string;
  /** It takes the place of an earlier message on the same topic. */
  topic?: string;
  /** A fault stays until it is dismissed. */
  fault?: boolean;
  action?: ToastAction | ToastAction[];
}

const toasts = signal<Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast);
}

/** A short message in a strip below the screen, on whichever screen is showing. */
export function showToast(toast: Toast): void {
  const others = toasts.value.filter(({ topic, message }) => (topic ?? message) !== (toast.topic ?? toast.message));
  toasts.value = [...others.slice(-2), toast];
  if (!toast.fault) setTimeout(() => dismiss(toast), toast.action ? 15_000 : 5000);
}

/** Takes back a message that is no longer true. */
export function withdrawToast(topic: string): void {
  toasts
    .peek()
    .filter((toast) => toast.topic === topic)
    .forEach(dismiss);
}

/** For `.catch(showFault)`. */
export function showFault(error: unknown): void {
  showToast({ message: shownError(error), fault: true });
}

export function Toasts(): JSX.Element {
  const act = (toast: Toast, action: ToastAction): void => {
    dismiss(toast);
    Promise.resolve(action.run()).catch(showFault);
  };
  return (
    <div class="toasts" role="status">
      {toasts.value.map((toast) => (
        <div key={toast.message} class={toast.fault ? "note danger" : "note"}>
          <span>{toast.message}</span>
          {[toast.action ?? []].flat().map((action) => (
            <Button label={action.label} onClick={() => act(toast, action)} />
          ))}
          <Button label="×" class="quiet" aria-label="Dismiss" onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
