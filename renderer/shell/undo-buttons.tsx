import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Button } from "../components/button.js";
import { history, redo, undo } from "../stored-runs/run-edits.js";

/** In a text field the keys undo typing, and behind a dialog nothing may change. */
function stepByKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  if (document.querySelector("dialog[open], textarea:focus, input:focus:not([type=checkbox], [type=range])")) return;
  event.preventDefault();
  void (key === "y" || event.shiftKey ? redo() : undo());
}

/** They appear with the first edit of runs. */
export function UndoButtons(): JSX.Element | null {
  useEffect(() => addEventListener("keydown", stepByKey), []);
  const [last, next] = [history.value.done.at(-1), history.value.undone.at(-1)];
  if (!last && !next) return null;
  return (
    <span class="row tight">
      <Button
        label="↶ Undo"
        class="quiet"
        aria-label="Undo the last edit"
        title={last && `Ctrl+Z. ${last.message}`}
        disabled={!last}
        onClick={() => void undo()}
      />
      <Button
        label="↷ Redo"
        class="quiet"
        aria-label="Redo the edit"
        title={next && `Ctrl+Y. ${next.message}`}
        disabled={!next}
        onClick={() => void redo()}
      />
    </span>
  );
}
