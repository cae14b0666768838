// A correction goes to the runs that it was found from. Only the user knows which others it holds for.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { groupBy } from "../../calibration/group-by.js";
import { TaskDialog } from "../components/dialog.js";
import { Checkbox } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { type Edit, nameOfRuns, perform } from "./run-edits.js";

interface Question {
  title: string;
  /** What was done, and when it holds for other runs. */
  text: string;
  runs: Run[];
  /** Saved rigs that may take it too, by name. */
  rigs?: string[];
  /** Whether the newest runs are ticked at first. */
  holdsForNewest?: boolean;
  correcting(runs: Run[], rigs: string[]): Edit;
}

const asked = signal<Question | undefined>(undefined);

/** Asks nothing if there is nothing to choose from. */
export function askAboutOtherRuns(question: Question): void {
  if (question.runs.length > 0 || question.rigs?.length) asked.value = question;
}

/** The day, the plan or other tags, and the tool. */
function occasionOf({ createdAt, tags, conditions: { tool } }: Run): string {
  const day = new Date(createdAt).toLocaleDateString("sv");
  return [day, ...tags.map((tag) => `#${tag}`), tool && describeTool(tool, formatQuantity)].filter(Boolean).join(", ");
}

function Choices({ title, text, runs, rigs = [], holdsForNewest, correcting }: Question): JSX.Element {
  const groups = [...groupBy(runs.toReversed(), occasionOf)];
  const [occasions, setOccasions] = useState(holdsForNewest ? [groups[0][0]] : []);
  const [takers, setTakers] = useState<string[]>([]);
  const choice = (key: string, label: string, chosen: string[], choose: (keys: string[]) => void): JSX.Element => (
    <Checkbox
      key={key}
      label={label}
      value={chosen.includes(key)}
      onChange={(on) => choose(on ? [...chosen, key] : chosen.filter((other) => other !== key))}
    />
  );
  const chosen = runs.filter((run) => occasions.includes(occasionOf(run)));
  return (
    <TaskDialog
      title={title}
      submit="Correct the ticked"
      dismiss="Leave them"
      edited={false}
      blocked={chosen.length + takers.length === 0}
      save={() => perform(correcting(chosen, takers))}
      onClose={() => (asked.value = undefined)}
    >
      <p>{text}</p>
      {rigs.map((name) => choice(name, `The rig "${name}", for the runs to come`, takers, setTakers))}
      {groups.map(([occasion, own]) => choice(occasion, `${nameOfRuns(own)} of ${occasion}`, occasions, setOccasions))}
    </TaskDialog>
  );
}

export function OtherRunsDialog(): JSX.Element | null {
  return asked.value ? <Choices {...asked.value} /> : null;
}
