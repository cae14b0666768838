// A table that is pasted with no cell chosen.
import { useLayoutEffect } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { showFault } from "../components/feedback.js";
import { lengthUnit } from "../engine/state.js";
import { editConditions } from "./import-state.js";
import { isTable, pastedConditions } from "./pasted-cuts.js";

/** Hears of a table that no cell has taken. A screen hears nothing while a dialog covers it. */
export function usePastedTable(onPaste: (text: string) => void, { inDialog = false } = {}): void {
  useLayoutEffect(() => {
    const listen = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (event.defaultPrevented || !isTable(text) || (!inDialog && document.querySelector("dialog[open]"))) return;
      event.preventDefault();
      onPaste(text);
    };
    document.addEventListener("paste", listen);
    return () => document.removeEventListener("paste", listen);
  });
}

/** Opens the conditions of those runs that the table bears on, with the table pasted and not yet saved. */
export function editPastedRuns(text: string, runs: Run[]): void {
  try {
    const { cuts, factors } = pastedConditions(text, runs, { row: 0 }, lengthUnit.value);
    const named = runs.filter((_, i) => Object.keys(cuts[i]).length + Object.keys(factors[i]).length > 0);
    editConditions(
      named.map(({ id }) => id),
      text,
    );
  } catch (error) {
    showFault(error);
  }
}
