import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../app/presentation/numbers.js";
import { cutFaults } from "../../calibration/model/conditions.js";
import { leans } from "../../calibration/model/lean.js";
import { type Cut, overlaid, type Tool } from "../../calibration/model/tool-and-cut.js";
import type { Binding } from "../components/binding.js";
import { Button } from "../components/button.js";
import { FEED, LENGTH, NumberField, SelectField } from "../components/fields.js";
import { shownUnit } from "../components/units.js";
import { asFaults, type Faults, SubmitGuard, withoutBlanks } from "./form-faults.js";

const LEAN = { unit: "°", min: -80, max: 80 };
const FIELDS = {
  rpm: { label: "Spindle speed", unit: "rpm", above: 0 },
  feed: { label: "Feed", ...FEED },
  depth: { label: "Depth of cut", ...LENGTH },
  width: { label: "Width of cut", ...LENGTH },
  stepover: { label: "Stepover", ...LENGTH, hint: "In place of the width" },
  lead: { label: "Lead", ...LEAN, hint: "Towards the feed" },
  tilt: { label: "Tilt", ...LEAN, hint: "To the left" },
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
const WHEN_EMPTY: Partial<Record<keyof Cut, string>> = {
  width: "slot",
  stepover: "none",
  tipOverhang: "0",
  lead: "0",
  tilt: "0",
};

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
  const ways = whole.stepover ? DIRECTIONS.slice(0, 2) : DIRECTIONS;
  // Once shown, these fields stay, so that none vanishes while it is typed anew.
  const [asked, setAsked] = useState(Boolean(whole.stepover || leans(whole)));
  const hasMore = asked || (tool && tool.shape !== "flat") || Boolean(whole.stepover || leans(whole));
  const change = (fields: Partial<Cut>): void => onChange(withoutBlanks({ ...cut, ...fields }));
  const enter = (key: keyof typeof FIELDS, value: number | undefined): void => {
    if (key !== "width" && key !== "stepover") return change({ [key]: value });
    const other = key === "width" ? "stepover" : "width";
    if (!value) return change({ [key]: value, ...(!cut[other] && { direction: undefined, offset: undefined }) });
    const isOffset = side === "offset" && key === "width";
    change({
      [key]: value,
      [other]: undefined,
      ...(!isOffset && { offset: undefined, direction: whole.direction ?? "down" }),
    });
  };
  const choose = (way: typeof side | ""): void =>
    change(
      way === "offset"
        ? { direction: undefined, offset: inherited.offset ?? 0 }
        : { direction: way || undefined, offset: undefined },
    );
  const field = (key: keyof typeof FIELDS): JSX.Element | false => {
    const fallback =
      inherited[key] !== undefined &&
      !(cut[key] === undefined && whole[key] === undefined) &&
      formatNumber(inherited[key] * shownUnit(FIELDS[key].unit).factor);
    return (
      !omit.includes(key) && (
        <NumberField
          {...FIELDS[key]}
          {...((key === "offset" ? fallback : optional || key in WHEN_EMPTY) ? { optional: true as const } : {})}
          value={cut[key]}
          placeholder={
            fallback ||
            (key === "width" && whole.stepover ? "by stepover" : undefined) ||
            (WHEN_EMPTY[key] ?? (optional ? undefined : "needed"))
          }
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
      {hasMore && field("stepover")}
      {(whole.width ?? whole.stepover) !== undefined && !omit.includes("direction") && (
        <SelectField<"up" | "down" | "offset" | "">
          label="Direction"
          value={side ?? ""}
          options={side ? ways : [["", "Not given"], ...ways]}
          error={faults.direction}
          onChange={choose}
        />
      )}
      {side === "offset" && field("offset")}
      {hasMore && [field("lead"), field("tilt")]}
      {(tool?.shape !== "flat" || cut.tipOverhang !== undefined) && field("tipOverhang")}
      {!hasMore && <Button label="Stepover, lead, tilt…" class="small" onClick={() => setAsked(true)} />}
      <SubmitGuard faults={faults} />
    </div>
  );
}
