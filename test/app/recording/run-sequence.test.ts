import { expect, it, onTestFinished } from "vitest";
import { RunSequence, type TakenRun } from "../../../app/recording/run-sequence.js";
import { SIMULATED_PLAN } from "../../../app/rig/test-plan.js";
import { Project } from "../../../native-bridge/store/project.js";
import { newRun, projectWith } from "../../support/runs.js";

it("cuts that began before the air was known for air each get the feed before theirs", async () => {
  const project = await Project.open(projectWith());
  onTestFinished(() => project.close());
  const sequence = new RunSequence(project, async ({ id }) => id !== 1);
  sequence.plan = { ...SIMULATED_PLAN, name: "P", feeds: [0.05, 0.1] };
  const record = async (taken: TakenRun) => {
    const id = await project.write.beginRun(newRun(taken.name, { conditions: taken.conditions, tags: taken.tags }));
    return project.write.finishRun(id, "complete");
  };
  const taken = [1, 2, 3].map(() => sequence.take(false));
  const stored = await Promise.all(taken.map(record));
  await Promise.all(taken.map((each, i) => sequence.settle(each, stored[i])));
  expect(project.read.runs().map(({ name, conditions, tags }) => [name, conditions.cut?.feed, tags])).toEqual([
    ["P (no cut)", undefined, []],
    ["P f0.05", 0.05, ["P"]],
    ["P f0.1", 0.1, ["P"]],
  ]);
  expect(sequence.next(false).step).toBeUndefined();
});

it("a plan's run keeps the table feed that the machine was told when its flutes are corrected", async () => {
  const project = await Project.open(projectWith());
  onTestFinished(() => project.close());
  const sequence = new RunSequence(project);
  sequence.plan = { ...SIMULATED_PLAN, tool: { ...SIMULATED_PLAN.tool, flutes: 4 }, feeds: [0.1 / 3, 0.1] };
  const taken = sequence.take(false);
  const id = await project.write.beginRun(newRun(taken.name, { conditions: taken.conditions, tags: taken.tags }));
  await sequence.settle(taken, await project.write.finishRun(id, "complete"));
  expect(sequence.next(false).step).toBe(1);

  const { conditions } = project.read.run(id);
  const tool = { ...conditions.tool!, flutes: 2 };
  const [corrected] = await project.write.relabelRuns([{ id, conditions: { ...conditions, tool } }]);
  expect(corrected.conditions.cut!.feed).toBeCloseTo(0.2 / 3, 6);
});
