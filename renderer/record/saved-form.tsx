// What the forms for a rig and for a test plan have in common.
import type { JSX } from "preact";
import type { z } from "zod";
import type { Rig } from "../../app/rig/rig.js";
import type { TestPlan } from "../../app/rig/test-plan.js";
import { Button } from "../components/button.js";
import { showFault, showToast } from "../components/feedback.js";
import type { Faults } from "../cutter/form-faults.js";
import { callEngine } from "../engine/api.js";
import { wordsOfIssue } from "../../calibration/parse-input.js";
import { shownWords } from "../components/units.js";

/** Messages by dotted path, such as `device.rate`. */
export function faultsByPath(schema: z.ZodType, value: unknown): Faults {
  const issues = schema.safeParse(value).error?.issues ?? [];
  return Object.fromEntries(
    issues.map((issue) => {
      const message = shownWords(wordsOfIssue(issue));
      return [issue.path.join("."), message[0].toUpperCase() + message.slice(1)];
    }),
  );
}

export function nameFault(name: string, ownName: string | undefined, takenNames: string[]): string | undefined {
  return name.trim() !== ownName && takenNames.includes(name.trim()) ? "This name is taken" : undefined;
}

export function DeleteSaved(props: { kind: "rigs" | "plans"; saved: Rig | TestPlan; onDeleted(): void }): JSX.Element {
  const { kind, saved, onDeleted } = props;
  const remove = async (): Promise<void> => {
    await callEngine(`${kind}.delete`, { name: saved.name });
    onDeleted();
    const action = { label: "Undo", run: () => callEngine(`${kind}.save`, saved) };
    showToast({ message: `Deleted "${saved.name}". Its runs are kept.`, action });
  };
  return <Button label="Delete" onClick={() => void remove().catch(showFault)} />;
}
