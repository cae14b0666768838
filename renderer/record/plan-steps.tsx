import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { describeStep } from "../../app/presentation/plan-text.js";
import { fitOfPlan } from "../../app/rig/planned-cuts.js";
import type { PlanStep, TestPlan } from "../../app/rig/test-plan.js";
import { numberOf, WEAR } from "../../calibration/model/factors.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { type Column, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { command } from "./live-state.js";
import { RunActions, RunOutcome } from "./run-cells.js";
import { WearCell } from "./wear-entry.js";

export type DoneStep = PlanStep<Run> & { run: Run };

/** The steps whose runs have ended, in the order in which they were cut. */
export function doneSteps(steps: PlanStep<Run>[]): DoneStep[] {
  const done = steps.filter((step): step is DoneStep => step.run !== undefined && step.run.status !== "recording");
  return done.sort((one, other) => one.run.id - other.run.id);
}

export function CalibratePlan({ plan, steps }: { plan: TestPlan; steps: PlanStep<Run>[] }): JSX.Element {
  const done = doneSteps(steps);
  return (
    <Button
      label={`Calibrate these ${done.length} runs`}
      class={done.length === steps.length ? "primary" : undefined}
      onClick={() =>
        calibrateRuns(
          done.map(({ run }) => run.id),
          { fit: fitOfPlan(plan, done) },
        )
      }
    />
  );
}

function cutColumns(plan: TestPlan): Column<PlanStep<Run>>[] {
  const tableFeed: Column<PlanStep<Run>> = { header: "Table feed", unit: "mm/min", value: (step) => step.tableFeed };
  if (plan.design) return [{ header: "Cut", value: (step) => describeStep(plan, step, formatQuantity) }];
  if (!plan.life) return [{ header: "Feed", unit: "mm/tooth", value: ({ cut }) => cut.feed }, tableFeed];
  return [
    { header: "Pass", unit: "", value: (_, step) => step + 1 },
    {
      header: WEAR,
      unit: "mm",
      render: ({ run }) => run && <WearCell run={run} value={numberOf(run.conditions, WEAR)} />,
    },
  ];
}

/** The plan's rows. A long list scrolls, and keeps the `next` one in view. */
export function PlanSteps(props: {
  plan: TestPlan;
  steps: PlanStep<Run>[];
  next: number | undefined;
  onMove(run: Run): void;
}): JSX.Element {
  const { plan, steps, next, onMove } = props;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [list, row] = [".table", "tr.selected"].map((part) => box.current?.querySelector<HTMLElement>(part));
    if (list && row) list.scrollTop = row.offsetTop - list.clientHeight / 2;
  }, [next, plan.name]);
  const columns: Column<PlanStep<Run>>[] = [
    ...cutColumns(plan),
    {
      header: "Run",
      render: ({ run }, step) =>
        step === next ? (
          <span class="badge next">{run ? "Next, again" : "Next"}</span>
        ) : (
          run && <RunOutcome planned run={run} />
        ),
    },
    {
      header: "Change",
      render: (planned, step) =>
        planned.run ? (
          <RunActions run={planned.run} onMove={onMove} />
        ) : (
          step !== next && (
            <Button
              label="Cut next"
              class="quiet small"
              aria-label={`Cut next: ${describeStep(plan, planned, formatQuantity)}`}
              onClick={() => command("live.chooseNext", { step })}
            />
          )
        ),
    },
  ];
  const table = (title: string): JSX.Element => (
    <Table {...{ title, columns }} rows={steps} selected={(_, step) => step === next} />
  );
  if (!plan.design && !plan.life) return table("Feeds");
  return (
    <>
      <div ref={box} class="long-plan">
        {table(plan.life ? "Passes" : "Cuts")}
      </div>
      <p class="muted">
        {steps.filter(({ run }) => run).length} of {steps.length} done.
        {plan.life && ` The table feed is ${formatQuantity(steps[0].tableFeed, "mm/min")}.`}
      </p>
    </>
  );
}
