// What the study says in place of its stored runs is always on view, and can be dropped or handed to them.
import type { JSX } from "preact";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { unitOfFactor } from "../../calibration/model/factors.js";
import { cutSchema, type Tool } from "../../calibration/model/tool-and-cut.js";
import {
  agrees,
  type Choice,
  type Fact,
  type FactorFact,
  factorOf,
  handedOver,
  isFactor,
  isLacking,
  type Override,
  overridesOf,
  withoutOverrides,
} from "../../calibration/overrides.js";
import type { ProjectStudy } from "../../calibration/study.js";
import { Button } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { formatQuantity } from "../components/units.js";
import { runs, runsById, session } from "../engine/state.js";
import { nameOfRuns, perform, relabelling, together } from "../stored-runs/run-edits.js";
import { changingStudy, editStudyUndoably, pinTicks, workingStudy } from "./working-study.js";

const FACTS: Record<Exclude<Fact, FactorFact>, [name: string, unit?: string]> = {
  tool: ["tool"],
  material: ["material"],
  axes: ["axes"],
  rpm: ["speed", "rpm"],
  feed: ["feed", "mm/tooth"],
  depth: ["depth", "mm"],
  width: ["width", "mm"],
  direction: ["direction"],
  offset: ["offset", "mm"],
  tipOverhang: ["overhang", "mm"],
  stepover: ["stepover", "mm"],
  lead: ["lead", "°"],
  tilt: ["tilt", "°"],
};

const described = (fact: Fact): [name: string, unit?: string] =>
  isFactor(fact) ? [factorOf(fact), unitOfFactor(factorOf(fact))] : FACTS[fact];

/** Every key that either has, so that what `next` lacks is taken away. */
const changeTo = (next: ProjectStudy): Partial<ProjectStudy> => ({
  ...Object.fromEntries(Object.keys(workingStudy.value).map((key) => [key, undefined])),
  ...next,
});

export function dropOverrides(message: string, isChosen: Choice): void {
  editStudyUndoably(message, changeTo(withoutOverrides(workingStudy.value, runs.value, isChosen)));
}

/** Drops what the study says of its stored runs' cuts, except a speed, feed or depth that they do not know. */
export function takeOwnCuts(...others: Fact[]): void {
  const facts: Fact[] = [...cutSchema.keyof().options, ...others];
  dropOverrides(
    "The study now uses the runs' own conditions.",
    (fact, each) => facts.includes(fact) && (others.includes(fact) || !isLacking(fact, each)),
  );
}

/** Makes `next` the study and stores its chosen overrides in the runs, as one edit. */
export async function handOver(message: string, next: ProjectStudy, isChosen: Choice): Promise<void> {
  const { study, changes } = handedOver(next, runs.value, session.value?.project.readOnly ? () => false : isChosen);
  if (changes.length === 0) return editStudyUndoably(message, changeTo(study));
  pinTicks();
  await perform(together(message, [relabelling(message, changes), changingStudy(changeTo(study))]));
}

function listOf(fact: Fact, values: (Tool | string | number | undefined)[]): string {
  const texts = values.map((value) => {
    if (value === undefined) return fact === "axes" ? "x,y,z" : "none";
    if (typeof value === "object") return describeTool(value, formatQuantity);
    return typeof value === "string" ? value : formatQuantity(value, described(fact)[1] ?? "");
  });
  const distinct = [...new Set(texts)];
  return distinct.slice(0, 3).join("; ") + (distinct.length > 3 ? "; …" : "");
}

function OverrideRow({ fact, runs: affected }: Override): JSX.Element {
  const [name] = described(fact);
  const whose = nameOfRuns(affected.flatMap(({ run }) => runsById.value.get(run.id) ?? []));
  const isThis: Choice = (other) => other === fact;
  const differs = affected.some((each) => !agrees(fact, each));
  const store = (): void =>
    void handOver(`Stored the ${name} in ${whose}.`, workingStudy.value, isThis).catch(showFault);
  return (
    <li>
      <span>
        The {name}:{" "}
        <strong>
          {listOf(
            fact,
            affected.map(({ value }) => value),
          )}
        </strong>
        .{" "}
        <span class="muted">
          Stored with {whose}:{" "}
          {differs
            ? listOf(
                fact,
                affected.map(({ own }) => own),
              )
            : "the same"}
          .
        </span>
      </span>
      <span class="row">
        {differs && !session.value?.project.readOnly && (
          <Button
            label="Store in the runs"
            class="small"
            aria-label={`Store in the runs: the study's ${name}`}
            onClick={store}
          />
        )}
        <Button
          label="Drop"
          class="small"
          aria-label={`Drop the study's ${name}`}
          onClick={() => dropOverrides(`The study now uses the runs' own ${name}.`, isThis)}
        />
      </span>
    </li>
  );
}

export function OverrideList(): JSX.Element | null {
  const overrides = overridesOf(workingStudy.value, runs.value);
  if (overrides.length === 0) return null;
  return (
    <section class="note overrides" aria-label="For this study alone">
      <strong>For this study alone</strong>
      <ul>
        {overrides.map((override) => (
          <OverrideRow key={override.fact} {...override} />
        ))}
      </ul>
    </section>
  );
}
