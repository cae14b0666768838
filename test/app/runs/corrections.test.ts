// What is corrected after a run is stored, by any route.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { runSetupOf, SIMULATED_RIG } from "../../../app/rig/rig.js";
import { ProjectReader } from "../../../native-bridge/store/project-reader.js";
import { startTestApp } from "../../support/app.js";
import { commandJson } from "../../support/command-here.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { saved } from "../formats/text-file.js";

const EXAMPLE = join(import.meta.dirname, "../../../examples/simulated-slot");
const tool = { shape: "flat", diameter: 25, flutes: 2 } as const;

it("a table feed and a width from the command line's import outlast a corrected cutter or speed", async () => {
  const project = projectWith();
  const file = saved("t,Fx,Fy\n0,1.5,2\n0.001,3,4\n", "n6000f300ap3ae25.csv");
  const flags = ["--project", project, "--diameter", "25", "--flutes", "4"];
  for (const more of [[], ["--table-feed", "600"], ["--feed", "0.1"]])
    await commandJson("import", file, ...flags, ...more);
  const { engine } = await startTestApp(project);
  // As a program does that knows nothing of what was entered: it sends back what it got, with one field changed.
  const edit = async (change: { tool?: object; cut?: object }) => {
    const changes = (await engine.call("runs.list", undefined)).map(({ id, conditions }) => ({
      id,
      conditions: {
        ...conditions,
        tool: { ...conditions.tool!, ...change.tool },
        cut: { ...conditions.cut, ...change.cut },
      },
    }));
    return (await engine.call("runs.update", { changes })).map(({ conditions }) => conditions.cut);
  };
  const feeds = (...values: number[]) => values.map((feed) => ({ feed }));
  expect(await edit({ tool: { flutes: 2 } })).toMatchObject(feeds(0.025, 0.05, 0.1));
  expect(await edit({ cut: { rpm: 3000 } })).toMatchObject(feeds(0.05, 0.1, 0.1));
  expect((await edit({ tool: { diameter: 32 } }))[0]?.width).toBe(25);
  expect(await edit({ cut: { feed: 0.07 } })).toMatchObject(feeds(0.07, 0.07, 0.07));
  expect(await edit({ tool: { flutes: 3 } })).toMatchObject(feeds(0.07, 0.07, 0.07));
});

it("a table feed waits for the cutter, and a part split off keeps it only with the feed", async () => {
  const conditions = { cut: { rpm: 6000 }, entered: { tableFeed: 300 } };
  const { engine } = await startTestApp(
    projectWith([newRun("a", { conditions }), [0, 1, 2].map(() => Array(100).fill(1))]),
  );
  await engine.call("runs.update", { changes: [{ id: 1, conditions: { ...conditions, tool } }] });
  const parts = [0.025, 0.05, undefined].map((feed, i) => ({
    name: `${i}`,
    window: [0, 0.005] as [number, number],
    air: [],
    feed,
  }));
  const made = await engine.call("review.split", { id: 1, parts });
  expect(made.map(({ conditions: { cut, entered } }) => [cut?.feed, entered?.tableFeed])).toEqual([
    [0.025, 300],
    [0.05, undefined],
    [undefined, undefined],
  ]);
});

it("a study opened again takes the runs that it made, and its word stands over what they say by then", async () => {
  const { engine } = await startTestApp();
  const first = await engine.call("study.openExample", undefined);
  const [{ conditions }] = await engine.call("runs.list", undefined);
  const cut = { ...conditions.cut, feed: 0.4, width: 3, direction: "up" } as const;
  await engine.call("runs.update", { changes: [{ id: 1, name: "Renamed", conditions: { ...conditions, cut } }] });
  const again = await engine.call("study.openExample", undefined);
  expect(again.runs).toEqual(first.runs.with(0, { ...first.runs[0], feed: 0.04, width: conditions.tool!.diameter }));

  // One reading differs, so it is another recording under the same name.
  const folder = scratchFolder();
  const text = readFileSync(join(EXAMPLE, "feed-0.06.csv"), "utf8").replace(/\d(?=\s*$)/, (digit) =>
    digit === "1" ? "2" : "1",
  );
  const study = { tool, runs: [{ file: "feed-0.06.csv", rate: 5000, ...conditions.cut, simulated: true }] };
  const paths = [saved(text, "feed-0.06.csv", folder), saved(JSON.stringify(study), "study.json", folder)];
  await engine.call("study.open", { paths });
  expect(await engine.call("runs.list", undefined)).toHaveLength(6);
});

it("a corrected N/V goes through the crosstalk as if the rig had had it, and is taken back exactly", async () => {
  const crosstalk = [
    [1, 0.03, 0],
    [0.02, 1, 0],
    [0, 0.01, 1],
  ] as typeof SIMULATED_RIG.crosstalk;
  const rigWith = (scale: number) => ({
    ...SIMULATED_RIG,
    crosstalk,
    inputs: SIMULATED_RIG.inputs.with(1, { signal: "y", scale }),
  });
  const raw = [3, 5, 7].map((step) => Array.from({ length: 300_000 }, (_, i) => (i * step) % 9001));
  const path = projectWith(
    [newRun("wrong", runSetupOf(rigWith(70))), raw],
    [newRun("right", runSetupOf(rigWith(500))), raw],
  );
  const [{ engine }, reader] = [await startTestApp(path), new ProjectReader(path)];
  onTestFinished(() => reader.close());
  const before = reader.run(1);
  const peaks = async (id: number) =>
    (await engine.call("runs.view", { id, from: 0, to: 300_000, width: 4 })).max.flatMap((max) => [...max]);
  const correct = (...scales: { input: number; was: number; is: number }[]) =>
    engine.call("runs.correctScales", { changes: [{ id: 1, scales }] });

  await correct({ input: 1, was: 70, is: 100 });
  await correct({ input: 1, was: 70, is: 500 });
  expect(await peaks(1)).toEqual((await peaks(2)).map((peak) => expect.closeTo(peak, 3)));
  expect(reader.readRaw(reader.run(1), 0, 5000)).toEqual(reader.readRaw(reader.run(2), 0, 5000));
  await expect(correct({ input: 3, was: 1, is: 2 })).rejects.toThrow("has no input 3");
  await expect(correct({ input: 0, was: 1, is: 0 })).rejects.toThrow("must not be 0");
  await correct();
  expect(reader.run(1)).toEqual(before);
});
