import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { warning } from "../../calibration/warnings.js";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import { fullScaleOf, type Rig } from "../../app/rig/rig.js";
import type { TestPlan } from "../../app/rig/test-plan.js";
import { parseAxes } from "../../calibration/model/axes.js";
import { obliqueLaw, suggestAmplifierRange } from "../../calibration/oblique/index.js";
import { findBuiltInMaterial } from "../../calibration/oblique/material.js";
import { WarningList } from "../components/feedback.js";
import { formatQuantity } from "../components/units.js";
import { attempt } from "../components/attempt.js";
import { useMaterials } from "../predict/materials.js";

/** The amplifier's range for the plan, by the oblique model, in the dynamometer's own axes. */
export function SuggestedRange({ plan, rig }: { plan: TestPlan; rig: Rig }): JSX.Element | null {
  const { tool, cut, feeds, design, material: name = "" } = plan;
  const material = useMaterials().find((each) => each.name === name) ?? findBuiltInMaterial(name);
  const suggestion = useMemo(() => {
    const depth = Math.max(cut.depth, ...(design?.otherDepths ?? []));
    const cuts = [cut.rpm, ...(design?.otherSpeeds ?? [])].map((rpm) => ({
      ...cut,
      rpm,
      depth,
      feed: Math.max(...feeds),
    }));
    return material && attempt(() => suggestAmplifierRange(tool, cuts, obliqueLaw(material, tool))).value;
  }, [JSON.stringify(plan), material]);
  if (!suggestion) return null;

  const fullScale = fullScaleOf(rig);
  const channels = parseAxes(rig.axes)
    .map(({ channel }, axis) => ({ channel, peak: suggestion.peak[axis], range: suggestion.range[axis] }))
    .sort((a, b) => a.channel - b.channel);
  const excesses = channels
    .filter(({ channel, peak }) => peak > fullScale[channel])
    .map(
      ({ channel, peak }) =>
        `${AXIS_LABELS[channel]} may reach ${formatQuantity(peak, "N", 3)}, over the rig's ${formatQuantity(fullScale[channel], "N", 3)}.`,
    );
  const cure = "Raise the amplifier's range, and enter its new N/V in the rig.";
  return (
    <>
      <p>
        <span class="muted">Suggested amplifier range: </span>
        {channels.map(({ channel, range }) => `${AXIS_LABELS[channel]}\u00a0±${formatQuantity(range, "N")}`).join(", ")}
      </p>
      <WarningList warnings={excesses.length > 0 ? [warning("range", excesses.join(" "), { cure })] : []} />
    </>
  );
}
