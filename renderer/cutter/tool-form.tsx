import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SHAPE_NAMES } from "../../app/presentation/conditions-text.js";
import { parseDecimal, withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { NumberField, type NumberLimits, optionsOf, SelectField, TextField } from "../components/fields.js";
import { asFaults, type Faults, SubmitGuard, withoutBlanks } from "./form-faults.js";

/** Where a form starts when no tool is known. */
export const DEFAULT_TOOL: Tool = { shape: "flat", diameter: 10, flutes: 2, helix: 30 };

type OptionalNumber = Exclude<keyof Tool, "shape" | "diameter" | "flutes" | "pitch" | "runout">;

const FIELDS: Record<OptionalNumber, NumberLimits & { label: string; unit: string; placeholder?: string }> = {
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

function reshaped(tool: Tool, shape: Tool["shape"]): Tool {
  const next: Tool = { ...tool, shape };
  for (const key of PROFILE_FIELDS.general) if (!PROFILE_FIELDS[shape].includes(key)) next[key] = undefined;
  if (shape === "bull-nose") next.cornerRadius ??= withoutRoundingNoise(tool.diameter / 10);
  if (shape === "tapered") next.leadAngle ??= 80;
  return next;
}

/** "85 95 85 95" or "85, 95, …"; a comma between digits is a decimal mark unless nothing else separates. */
function parsePitch(text: string): number[] | undefined {
  const angles = text.trim().split(/[\s;/]/.test(text.trim()) ? /,?[\s;/]+/ : ",");
  return text.trim() === "" ? undefined : angles.map(parseDecimal);
}

function faultsOf(tool: Tool): Faults {
  if (tool.pitch?.some((angle) => !(angle > 0))) return { pitch: "Give angles above 0, such as 85 95 85 95" };
  const issues = toolSchema.safeParse(tool).error?.issues ?? [];
  return asFaults(issues.map(({ path, message }) => [String(path[0]), message]));
}

/** Any cutter. `onChange` hears only tools that can exist; until then the fault is marked in the form. */
export function ToolForm(props: { tool: Tool; onChange(tool: Tool): void; disabled?: boolean }): JSX.Element {
  const { onChange, disabled } = props;
  // What was entered counts for as long as the tool it gave, or left standing, is the current one.
  const [entered, setEntered] = useState<{ tool: Tool; pitch: string; standing: string }>();
  const fingerprint = (valid: Tool): string => JSON.stringify(toolSchema.safeParse(valid).data);
  const current = entered?.standing === fingerprint(props.tool) ? entered : undefined;
  const tool = current?.tool ?? props.tool;
  const pitch = current?.pitch ?? tool.pitch?.join(" ") ?? "";
  const faults = faultsOf(tool);
  const [startsOpen] = useState(Boolean(tool.pitch ?? tool.edgeRadius ?? tool.runout));

  const enter = (change: Partial<Tool>, pitchText = pitch): void => {
    const next = withoutBlanks({ ...tool, ...change });
    const valid = toolSchema.safeParse(next).success;
    setEntered({ tool: next, pitch: pitchText, standing: fingerprint(valid ? next : props.tool) });
    if (valid) onChange(next);
  };
  const setRunout = (change: Tool["runout"]): void => {
    const runout = withoutBlanks({ ...tool.runout, ...change });
    enter({ runout: Object.keys(runout).length > 0 ? runout : undefined });
  };
  const field = (key: OptionalNumber): JSX.Element => (
    <NumberField
      key={key}
      optional
      {...FIELDS[key]}
      value={tool[key]}
      error={faults[key]}
      disabled={disabled}
      onChange={(value) => enter({ [key]: value })}
    />
  );
  const hiddenFault = faults.pitch ?? faults.runout;

  return (
    <>
      <div class="fields">
        <SelectField
          label="Shape"
          value={tool.shape}
          options={optionsOf(SHAPE_NAMES)}
          disabled={disabled}
          onChange={(shape) => enter(reshaped(tool, shape))}
        />
        <NumberField
          label={tool.shape === "tapered" ? "Diameter at the tip" : "Diameter"}
          unit="mm"
          above={0}
          value={tool.diameter}
          disabled={disabled}
          onChange={(diameter) => enter(tool.shape === "ball" ? { diameter, cornerRadius: undefined } : { diameter })}
        />
        <NumberField
          label="Flutes"
          integer
          min={1}
          max={64}
          value={tool.flutes}
          error={hiddenFault && "See the pitch and runout"}
          disabled={disabled}
          onChange={(flutes) => enter({ flutes })}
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
            disabled={disabled}
            onChange={(text) => enter({ pitch: parsePitch(text) }, text)}
          />
          <NumberField
            optional
            label="Eccentricity"
            unit="mm"
            min={0}
            placeholder="0"
            value={tool.runout?.eccentricity}
            error={faults.runout}
            disabled={disabled}
            onChange={(eccentricity) => setRunout({ eccentricity })}
          />
          <NumberField
            optional
            label="Eccentricity angle"
            unit="°"
            placeholder="0"
            value={tool.runout?.angle}
            disabled={disabled}
            onChange={(angle) => setRunout({ angle })}
          />
          {tool.runout?.offsets && (
            <button type="button" class="wide" disabled={disabled} onClick={() => setRunout({ offsets: undefined })}>
              Clear the radii of the single flutes
            </button>
          )}
        </div>
      </details>
      <SubmitGuard faults={faults} />
    </>
  );
}
