import type { JSX } from "preact";
import { formatNumber } from "../../app/presentation/numbers.js";
import { cutFaults } from "../../calibration/model/conditions.js";
import { type Cut, overlaid, type Tool } from "../../calibration/model/tool-and-cut.js";
import type { Binding } from "../components/binding.js";
import { FEED, LENGTH, NumberField, SelectField } from "../components/fields.js";
import { shownUnit } from "../components/units.js";
import { asFaults, type Faults, SubmitGuard, withoutBlanks } from "./form-faults.js";

const FIELDS = {
  rpm: { label: "Spindle speed", unit: "rpm", above: 0 },
  feed: { label: "Feed", ...FEED },
  depth: { label: "Depth of cut", ...LENGTH },
  width: { label: "Width of cut", ...LENGTH },
  offset: {
    label: "Offset to the left",
    unit: "mm",
    hint: "Of the material's middle",
  },
  tipOverhang: { label: "Tip overhang", unit: "mm", min: 0 },
};
const DIRECTIONS = [
  ["down", "Down (climb)"],
  ["up", "Up (conventional)"],
  ["offset", "Offset (face mill)"],
] as const;
const WHEN_EMPTY: Partial<Record<keyof Cut, string>> = { width: "slot", tipOverhang: "0" };

type CutFormProps<Value> = Binding<Value> & {
  /** What the cut is checked against. */
  tool?: Tool;
  /** Fields to leave out, such as the feed of a test plan. */
  omit?: (keyof Cut)[];
  /** Speed, feed and depth may be left empty. */
  optional?: boolean;
  /** What holds where a field is left empty. */
  inherited?: Partial<Cut>;
};

function faultsOf(tool: Tool | undefined, { depth, ...cut }: Partial<Cut>): Faults {
  if (!tool || !depth) return {};
  const whole = { rpm: 1, feed: 1e-9, depth, ...cut };
  return asFaults(cutFaults(tool, whole), whole);
}

/** `onChange` hears every valid number. A cut that the tool cannot make is marked, and stops a `<form>` around it. */
export function CutForm<Value extends Partial<Cut>>(props: CutFormProps<Value>): JSX.Element {
  const { tool, value: cut, onChange, omit = [], optional, inherited = {} } = props;
  const whole = overlaid(inherited, cut);
  const side = whole.offset === undefined ? whole.direction : "offset";
  const faults = faultsOf(tool, whole);
  const change = (fields: Partial<Cut>): void => onChange(withoutBlanks({ ...cut, ...fields }));
  const enter = (key: keyof typeof FIELDS, value: number | undefined): void => {
    if (key !== "width") change({ [key]: value });
    else if (!value) change({ width: value, direction: undefined, offset: undefined });
    else change({ width: value, ...(side !== "offset" && { direction: side ?? "down" }) });
  };
  const choose = (way: typeof side | ""): void =>
    change(
      way === "offset"
        ? { direction: undefined, offset: inherited.offset ?? 0 }
        : { direction: way || undefined, offset: undefined },
    );
  const field = (key: keyof typeof FIELDS): JSX.Element | false => {
    const fallback = inherited[key] !== undefined && formatNumber(inherited[key] * shownUnit(FIELDS[key].unit).factor);
    return (
      !omit.includes(key) && (
        <NumberField
          {...FIELDS[key]}
          {...((key === "offset" ? fallback : optional || key in WHEN_EMPTY) ? { optional: true as const } : {})}
          value={cut[key]}
          placeholder={fallback || (WHEN_EMPTY[key] ?? (optional ? undefined : "needed"))}
          error={faults[key]}
          onChange={(value: number | undefined) => enter(key, value)}
        />
      )
    );
  };
  return (
    <div class="fields">
      {field("rpm")}
      {field("feed")}
      {field("depth")}
      {field("width")}
      {whole.width !== undefined && !omit.includes("direction") && (
        <SelectField<"up" | "down" | "offset" | "">
          label="Direction"
          value={side ?? ""}
          options={side ? DIRECTIONS : [["", "Not given"], ...DIRECTIONS]}
          error={faults.direction}
          onChange={choose}
        />
      )}
      {side === "offset" && field("offset")}
      {(tool?.shape !== "flat" || cut.tipOverhang !== undefined) && field("tipOverhang")}
      <SubmitGuard faults={faults} />
    </div>
  );
}
