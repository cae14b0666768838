import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type EditGuard, editGuards } from "../engine/unsaved-edits.js";

/** What the dialog's own fields hold. Buttons change it too, as by adding a row. */
function entriesOf(dialog: HTMLDialogElement): string {
  const fields = [...dialog.querySelectorAll<HTMLInputElement>("input, select, textarea")];
  const own = fields.filter((field) => field.closest("dialog") === dialog);
  return JSON.stringify(own.map(({ value, checked }) => [value, checked]));
}

interface Guarded {
  /** Set while the user is being asked: what to do if they agree to lose their edits. */
  leave?(): void;
  stay(): void;
  /** What Escape does: closes the dialog, or asks first, or takes the question back. */
  escape(): void;
}

/** Watches a dialog for edits. Where `edited` is given, it decides in place of the fields. */
export function useEditGuard(element: RefObject<HTMLDialogElement>, close: () => void, edited?: boolean): Guarded {
  const [question, setQuestion] = useState<{ leave(): void }>();
  // Taken at the first touch, since a dialog may still be loading its fields when it opens.
  const untouched = useRef<string>();
  const asks: EditGuard = (leave) => {
    const changed = element.current !== null && ![undefined, entriesOf(element.current)].includes(untouched.current);
    if (edited ?? changed) setQuestion({ leave });
    return edited ?? changed;
  };
  const stay = (): void => setQuestion(undefined);
  const escape = (): void => (question ? stay() : asks(close) ? undefined : close());
  const latest = useRef({ asks, escape });
  latest.current = { asks, escape };

  useLayoutEffect(() => {
    const dialog = element.current;
    if (!dialog) return;
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const guard: EditGuard = (leave) => latest.current.asks(leave);
    editGuards.push(guard);
    for (const name of ["pointerdown", "keydown", "beforeinput", "paste"]) {
      dialog.addEventListener(name, () => (untouched.current ??= entriesOf(dialog)), options);
    }
    // A change that came unannounced, as from a screen reader, leaves nothing to compare with.
    dialog.addEventListener("input", () => (untouched.current ??= ""), options);
    // The browser lets a page refuse only one Escape in a row, unless it takes the key itself.
    const takeEscape = (event: KeyboardEvent): void => {
      if (event.key !== "Escape" || event.isComposing || event.defaultPrevented || editGuards.at(-1) !== guard) return;
      event.preventDefault();
      latest.current.escape();
    };
    addEventListener("keydown", takeEscape, { signal: listening.signal });
    return () => {
      listening.abort();
      editGuards.splice(editGuards.indexOf(guard), 1);
    };
  }, []);
  return { leave: question?.leave, stay, escape };
}
