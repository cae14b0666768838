// A test plan's cuts in the words of whoever stands at the machine.
import { levelOf, PASS } from "../../calibration/model/factors.js";
import type { PlanStep, TestPlan } from "../rig/test-plan.js";
import { describeCut, inMillimetres } from "./conditions-text.js";
import { describeLevel } from "./factor-text.js";
import { counted, formatNumber } from "./numbers.js";

type Step = Omit<PlanStep<unknown>, "run">;

/** What tells one of the plan's cuts from the others, such as "mql, 3200 rpm, 0.04 mm/tooth". */
export function describeStep(
  { design, life }: TestPlan,
  step: Pick<Step, "cut" | "factors">,
  length = inMillimetres,
): string {
  if (life) return `pass ${levelOf(step, PASS)}`;
  const levels = Object.entries(step.factors ?? {}).map(([name, level]) =>
    typeof level === "string" ? level : `${name} ${describeLevel(name, level, length)}`,
  );
  const parts = [
    design?.otherSpeeds.length && `${formatNumber(step.cut.rpm)}\u00a0rpm`,
    design?.otherDepths.length && `${length(step.cut.depth, "mm")}\u00a0deep`,
    length(step.cut.feed, "mm/tooth"),
  ];
  return [...levels, ...parts].filter(Boolean).join(", ");
}

/** What all its cuts share. */
export function describeSharedCut({ cut, feeds, design, life }: TestPlan, length = inMillimetres): string {
  const rpm = design?.otherSpeeds.length ? undefined : cut.rpm;
  const depth = design?.otherDepths.length ? undefined : cut.depth;
  return describeCut({ ...cut, rpm, depth, feed: life && feeds[0] }, length);
}

export interface Change {
  what: string;
  to: string;
  /** It is more than a number in the program. */
  setUp: boolean;
}

/** What differs from the cut before, the set-ups first. Before the first cut, that is everything. */
export function changesFor(plan: TestPlan, next: Step, last: Step | undefined, length = inMillimetres): Change[] {
  const settings = ({ cut, tableFeed, factors = {} }: Step): Change[] => [
    ...(plan.design?.factors ?? []).map(({ name, setUp }) => ({
      what: name,
      to: describeLevel(name, factors[name], length),
      setUp,
    })),
    { what: "speed", to: `${formatNumber(cut.rpm)}\u00a0rpm`, setUp: false },
    { what: "depth", to: length(cut.depth, "mm"), setUp: false },
    { what: "table feed", to: length(tableFeed, "mm/min"), setUp: false },
  ];
  const before = last && settings(last);
  return settings(next)
    .filter(({ to }, i) => to !== before?.[i].to)
    .sort((one, other) => Number(other.setUp) - Number(one.setUp));
}

/** Such as "48 cuts, with 1 change of set-up." */
export function describeEffort(plan: TestPlan, steps: Step[]): string {
  const setUps = steps.filter((step, i) => i > 0 && changesFor(plan, step, steps[i - 1]).some(({ setUp }) => setUp));
  return `${counted(steps.length, "cut")}, with ${setUps.length > 0 ? counted(setUps.length, "change") : "no change"} of set-up.`;
}
