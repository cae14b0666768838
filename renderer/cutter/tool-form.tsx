import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SHAPE_NAMES } from "../../app/presentation/conditions-text.js";
import { parseDecimal } from "../../app/presentation/numbers.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { wordsOfIssue } from "../../calibration/parse-input.js";
import { bind, type Binding } from "../components/binding.js";
import { Button } from "../components/button.js";
import { LENGTH, NumberField, type NumberLimits, SelectField, TextField } from "../components/fields.js";
import { asFaults, type Faults, SubmitGuard, withoutBlanks } from "./form-faults.js";
import { SavedTools } from "./saved-tools.js";

/** A tool while it is being entered. No size is ever filled in for the user: it would pass for theirs. */
type ToolDraft = Partial<Tool> & Pick<Tool, "shape">;

type OptionalNumber = Exclude<keyof Tool, "shape" | "diameter" | "flutes" | "pitch" | "runout">;

export const TOOL_FIELDS: Record<OptionalNumber, NumberLimits & { label: string; unit: string; placeholder?: string }> =
  {
    helix: { label: "Helix", unit: "°", above: -90, below: 90, placeholder: "0" },
    rake: { label: "Rake", unit: "°", above: -90, below: 90, placeholder: "0" },
    cornerRadius: { label: "Corner radius", unit: "mm", min: 0 },
    leadAngle: { label: "Lead angle κ", unit: "°", above: 0, max: 90 },
    tipAngle: { label: "Tip angle α", unit: "°", min: 0, below: 90, placeholder: "0" },
    cornerCentreRadial: { label: "Corner centre Rr", unit: "mm", placeholder: "tangent" },
    cornerCentreAxial: { label: "Corner centre Rz", unit: "mm", placeholder: "tangent" },
    fluteLength: { label: "Flute length", unit: "mm", above: 0 },
    edgeRadius: { label: "Edge radius", unit: "mm", above: 0 },
  };

const PROFILE_FIELDS: Record<Tool["shape"], OptionalNumber[]> = {
  flat: [],
  ball: [],
  "bull-nose": ["cornerRadius"],
  tapered: ["leadAngle", "cornerRadius"],
  general: ["cornerRadius", "leadAngle", "tipAngle", "cornerCentreRadial", "cornerCentreAxial"],
};

function reshaped(tool: ToolDraft, shape: Tool["shape"]): ToolDraft {
  const next: ToolDraft = { ...tool, shape };
  for (const key of PROFILE_FIELDS.general) if (!PROFILE_FIELDS[shape].includes(key)) next[key] = undefined;
  return next;
}

/** "85 95 85 95" or "85, 95, …"; a comma between digits is a decimal mark unless nothing else separates. */
function parsePitch(text: string): number[] | undefined {
  const angles = text.trim().split(/[\s;/]/.test(text.trim()) ? /,?[\s;/]+/ : ",");
  return text.trim() === "" ? undefined : angles.map(parseDecimal);
}

function faultsOf(tool: ToolDraft): Faults {
  if (tool.pitch?.some((angle) => !(angle > 0))) return { pitch: "Give angles above 0, such as 85 95 85 95" };
  const issues = toolSchema.safeParse(tool).error?.issues ?? [];
  return asFaults(
    issues.map((issue) => [String(issue.path[0]), wordsOfIssue(issue)]),
    tool,
  );
}

/** Any cutter. `onChange` hears only tools that can exist; until then the fault is marked in the form. */
export function ToolForm({ value: standing, onChange }: { value?: Tool; onChange(tool: Tool): void }): JSX.Element {
  // What was entered counts for as long as the tool it gave, or left standing, is the current one.
  const [entered, setEntered] = useState<{ tool: ToolDraft; pitch: string; standing: string }>();
  const fingerprint = (valid?: ToolDraft): string => JSON.stringify(toolSchema.safeParse(valid).data ?? null);
  const current = entered?.standing === fingerprint(standing) ? entered : undefined;
  const tool: ToolDraft = current?.tool ?? standing ?? { shape: "flat" };
  const pitch = current?.pitch ?? tool.pitch?.join(" ") ?? "";
  const faults = faultsOf(tool);
  const [startsOpen] = useState(Boolean(tool.pitch ?? tool.edgeRadius ?? tool.runout));

  const enter = (change: Partial<Tool>, pitchText = pitch): void => {
    const next = withoutBlanks({ ...tool, ...change });
    const valid = toolSchema.safeParse(next).success;
    setEntered({ tool: next, pitch: pitchText, standing: fingerprint(valid ? next : standing) });
    if (valid) onChange(next as Tool);
  };
  const runout: Binding<NonNullable<Tool["runout"]>> = {
    value: tool.runout ?? {},
    onChange(changed) {
      const given = withoutBlanks(changed);
      enter({ runout: Object.keys(given).length > 0 ? given : undefined });
    },
  };
  const edited = { value: tool, onChange: enter };
  const field = (key: OptionalNumber): JSX.Element => (
    <NumberField key={key} optional {...TOOL_FIELDS[key]} error={faults[key]} {...bind(edited, key)} />
  );
  const hiddenFault = (faults.pitch ?? faults.runout) && "See the pitch and runout";

  return (
    <>
      <SavedTools
        tool={toolSchema.safeParse(tool).data}
        onChoose={(saved) => {
          setEntered(undefined);
          onChange(saved);
        }}
      />
      <div class="fields">
        <SelectField
          label="Shape"
          value={tool.shape}
          options={SHAPE_NAMES}
          onChange={(shape) => enter(reshaped(tool, shape))}
        />
        <NumberField
          label={tool.shape === "tapered" ? "Diameter at the tip" : "Diameter"}
          {...LENGTH}
          placeholder="needed"
          value={tool.diameter}
          onChange={(diameter) => enter(tool.shape === "ball" ? { diameter, cornerRadius: undefined } : { diameter })}
        />
        <NumberField
          label="Flutes"
          integer
          min={1}
          max={64}
          placeholder="needed"
          error={hiddenFault}
          {...bind(edited, "flutes")}
        />
        {field("helix")}
        {PROFILE_FIELDS[tool.shape].map(field)}
      </div>
      <details open={startsOpen}>
        <summary>Rake, edge, pitch and runout</summary>
        <div class="fields">
          {(["rake", "edgeRadius", "fluteLength"] as const).map(field)}
          <TextField
            label="Pitch angles [°]"
            placeholder="equal"
            value={pitch}
            error={faults.pitch}
            onChange={(text) => enter({ pitch: parsePitch(text) }, text)}
          />
          <NumberField
            optional
            label="Eccentricity"
            unit="mm"
            min={0}
            placeholder="0"
            error={faults.runout}
            {...bind(runout, "eccentricity")}
          />
          <NumberField optional label="Eccentricity angle" unit="°" placeholder="0" {...bind(runout, "angle")} />
          {tool.runout?.offsets && (
            <Button
              label="Clear the radii of the single flutes"
              class="wide"
              onClick={() => bind(runout, "offsets").onChange(undefined)}
            />
          )}
        </div>
      </details>
      <SubmitGuard faults={faults} />
    </>
  );
}
