// The tapped modes that belong to the planned cut's tool, and what they say of that cut.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { z } from "zod";
import { isOfOtherTool, modesOfTip, type NamedSource, type SavedTip } from "../../app/contract/dynamics.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import type { Warning } from "../../calibration/warnings.js";
import { Button } from "../components/button.js";
import { ErrorNote, WarningList } from "../components/feedback.js";
import { useFormFault } from "../components/form-and-answer.js";
import { formatQuantity, shownError } from "../components/units.js";
import { keptForm } from "../engine/kept-forms.js";
import { showScreen } from "../engine/state.js";
import { useCall, useListing } from "../engine/use-call.js";
import { plan, typedCoefficients, typedConventions } from "./plan.js";

export const DYNAMICS_VIEWS = ["Tap the tool", "Tap the dynamometer", "Stability lobes"] as const;
export const dynamicsView = signal<(typeof DYNAMICS_VIEWS)[number]>("Tap the tool");

/** The name of the saved modes that the user chose. */
export const chosenTip = keptForm("modes", z.string(), "");

type NamedTip = Pick<SavedTip, "name" | "tool">;

/** Makes a tapped tool the planned cut's. */
export function planWithTip({ name, tool }: NamedTip): void {
  chosenTip.value = name;
  if (tool) plan.value = { ...plan.value, tool };
}

/** Of `tip`, or of the planned cutter. */
export function showLobes(tip?: NamedTip): void {
  if (tip) planWithTip(tip);
  dynamicsView.value = "Stability lobes";
  showScreen("Dynamics");
}

const fitsPlan = (tip: SavedTip): boolean =>
  tip.tool ? !isOfOtherTool(tip, plan.value.tool) : tip.name === chosenTip.value;

/** All saved modes, and those of the planned tool. Two tools may be alike but for their holders, so a choice wins. */
export function useToolTips(): { tips: SavedTip[]; own?: SavedTip; loading: boolean } {
  const { value } = useListing("tips.list");
  const fitting = value?.filter(fitsPlan).sort((one, other) => other.savedAt.localeCompare(one.savedAt)) ?? [];
  return {
    tips: value ?? [],
    own: fitting.find(({ name }) => name === chosenTip.value) ?? fitting[0],
    loading: !value,
  };
}

/** A source as the engine is told it. */
export function namedSource(source: ForceSource): NamedSource {
  if ("set" in source) return { set: source.set.name, lawKey: source.lawKey, factors: source.factors };
  return "material" in source
    ? { material: source.material.name }
    : { coefficients: typedCoefficients.value, conventions: typedConventions.value };
}

/** Whether the planned cut chatters, or why that is not known. A chart says the rest itself. */
export function StabilityNote(props: {
  source: ForceSource;
  tip?: SavedTip;
  besideChart?: boolean;
}): JSX.Element | null {
  const { source, tip, besideChart } = props;
  const { tool, cut } = plan.value;
  const faulty = useFormFault();
  const { value, error, busy } = useCall(
    "lobes.check",
    tip && fitsPlan(tip) && !faulty
      ? { source: namedSource(source), tool, cut, toolTip: modesOfTip(tip), tip: besideChart ? undefined : tip.name }
      : null,
    [JSON.stringify("set" in source ? source.set.model : "material" in source && source.material), tip?.savedAt],
  );
  const unchecked = "The planned cut was not checked for chatter.";
  if (faulty) return <p class="note">{unchecked}</p>;
  if (!tip || !fitsPlan(tip)) return <p class="note">{unchecked} No modes are saved for this cutter.</p>;
  if (error) return <ErrorNote>{`${unchecked} ${shownError(error)}`}</ErrorNote>;
  if (busy || !value) return <p class="note">Checking the planned cut for chatter…</p>;
  const button = !besideChart && <Button label="Show the lobes" onClick={() => showLobes()} />;
  const isVerdict = ({ code }: Warning): boolean => code === "unstable" || code === "near-unstable";
  const { rpm, depth, kind } = value.limit;
  return (
    <>
      {!value.warnings.some(isVerdict) && (
        <div class="note row spread">
          <span>
            <strong>The planned cut is stable.</strong> At {formatQuantity(rpm, "rpm", 6)}, “{tip.name}”{" "}
            {kind ? "chatters from" : "is stable to at least"} {formatQuantity(depth, "mm", 3)} deep.
            {!tip.tool && " These modes were saved with no cutter, so check that they are this one's."}
          </span>
          {button}
        </div>
      )}
      <WarningList warnings={value.warnings} action={(raised) => isVerdict(raised) && button} />
    </>
  );
}
