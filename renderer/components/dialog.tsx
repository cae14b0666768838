import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { CallControl } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { Button } from "./button.js";
import { useEditGuard } from "./edit-guard.js";
import { ErrorNote, WorkStatus } from "./feedback.js";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose(): void;
  /** The label of the main button, which stands after any other `actions`. */
  submit?: string;
  /** In place of "Cancel", where that would seem to take something back. */
  dismiss?: string;
  /** Disables the main button, and with it Enter. */
  blocked?: boolean;
  /** Whether closing it would lose work. Default: a form whose fields were changed. */
  edited?: boolean;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

function DiscardQuestion({ onDiscard, onKeep }: { onDiscard(): void; onKeep(): void }): JSX.Element {
  const footer = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const editing = document.activeElement as HTMLElement | null;
    footer.current?.querySelector<HTMLElement>(".primary")?.focus();
    return () => editing?.focus();
  }, []);
  return (
    <footer ref={footer} class="discard-question">
      <strong role="alert">Your changes are not saved.</strong>
      <Button label="Discard changes" onClick={onDiscard} />
      <Button label="Keep editing" class="primary" onClick={onKeep} />
    </footer>
  );
}

/**
 * A modal form, open for as long as it is rendered. Escape closes it, but asks first if that would lose edits. Its
 * main button, or Enter, calls `onSubmit` unless a number field is faulty.
 */
export function Dialog(props: DialogProps & { onSubmit?(): void }): JSX.Element {
  const { title, onClose, onSubmit, submit, blocked, actions, wide, children } = props;
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  const { leave, stay, escape } = useEditGuard(element, onClose, props.edited ?? (onSubmit ? undefined : false));
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing, and not just removing it, gives the focus back.
    return () => dialog?.close();
  }, []);
  const instead = (action?: () => void) => (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
    action?.();
  };
  return (
    <dialog
      ref={element}
      class={wide ? "wide" : undefined}
      aria-labelledby={id}
      // A dismissed file picker within the dialog sends `cancel` too.
      onCancel={(event) => event.target === event.currentTarget && instead(escape)(event)}
    >
      <form onSubmit={instead(onSubmit)}>
        <h2 id={id}>{title}</h2>
        <div class="dialog-body">{children}</div>
        {leave && <DiscardQuestion onDiscard={leave} onKeep={stay} />}
        <footer hidden={Boolean(leave)}>
          <Button label={props.dismiss ?? (onSubmit ? "Cancel" : "Close")} onClick={onClose} />
          {actions}
          {submit && <Button type="submit" class="primary" label={submit} disabled={blocked} />}
        </footer>
      </form>
    </dialog>
  );
}

/**
 * A form that the engine takes. It closes once `save` has succeeded, and otherwise stays open and shows the error.
 * Long work is named by `working`: it shows its progress, and closing the dialog stops it.
 */
export function TaskDialog(
  props: DialogProps & { save(control: CallControl): Promise<unknown>; working?: string },
): JSX.Element {
  const { save, working, blocked, onClose } = props;
  const task = useTask();
  const submit = (): void => void task.run((control) => save(control).then(onClose));
  const cancel = (): void => {
    task.cancel();
    onClose();
  };
  return (
    <Dialog {...props} blocked={blocked || task.busy} onSubmit={submit} onClose={cancel}>
      {props.children}
      {working ? <WorkStatus work={task} label={working} /> : <ErrorNote>{task.error}</ErrorNote>}
    </Dialog>
  );
}
