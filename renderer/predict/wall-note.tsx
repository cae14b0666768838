import type { JSX } from "preact";
import { describeWalls } from "../../app/presentation/prediction-plots.js";
import type { Wall } from "../../calibration/prediction/wall-error.js";
import { bind } from "../components/binding.js";
import { ErrorNote } from "../components/feedback.js";
import { Checkbox } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { plan } from "./plan.js";

/** What the tool's bending leaves in the wall, or why that is not known. */
export function WallNote({ value: walls, fault }: { value?: Wall[]; fault?: string }): JSX.Element | null {
  if (fault) return <ErrorNote>{fault}</ErrorNote>;
  if (!walls?.length) return null;
  const { value, onChange } = bind(plan, "bending");
  return (
    <div class="note row spread">
      <span>{describeWalls(walls, formatQuantity)}</span>
      <Checkbox label="Allow for bending in the forces" value={value ?? false} onChange={onChange} />
    </div>
  );
}
