import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

/**
 * A modal form, open for as long as it is rendered. Escape closes it. A `type="submit"` button among `actions`, or
 * Enter, calls `onSubmit` unless a number field is faulty; every other button in it needs `type="button"`.
 */
export function Dialog(props: {
  title: string;
  onClose(): void;
  onSubmit?(): void;
  actions?: ComponentChildren;
  wide?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { title, onClose, onSubmit, actions, wide, children } = props;
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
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
      onCancel={(event) => event.target === event.currentTarget && instead(onClose)(event)}
    >
      <form onSubmit={instead(onSubmit)}>
        <h2 id={id}>{title}</h2>
        <div class="dialog-body">{children}</div>
        <footer>
          <button type="button" onClick={onClose}>
            {onSubmit ? "Cancel" : "Close"}
          </button>
          {actions}
        </footer>
      </form>
    </dialog>
  );
}
