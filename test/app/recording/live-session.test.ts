import { join } from "node:path";
import { describe, expect, it, onTestFinished, type TestContext, vi } from "vitest";
import type { Events } from "../../../app/contract/index.js";
import { KISTLER_5015, SIMULATED_RIG } from "../../../app/rig/rig.js";
import { SIMULATED_PLAN } from "../../../app/rig/test-plan.js";
import { ProjectReader } from "../../../native-bridge/store/project-reader.js";
import { ProjectWriter } from "../../../native-bridge/store/project-writer.js";
import { startTestApp } from "../../support/app.js";
import { scratchFolder } from "../../support/scratch.js";
import { plugInDevice, toothed } from "./plugged-device.js";

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
const PLAN = { ...SIMULATED_PLAN, name: "Slots", material: "1045", feeds: [0.05, 0.1, 0.1] };

/** The engine, and the latest of each event that it has sent. */
async function startLive(projectPath?: string) {
  const app = await startTestApp(projectPath);
  const { engine } = app;
  const heard = {} as Events;
  engine.listen(({ name, payload }) => Object.assign(heard, { [name]: payload }));
  await engine.call("live.announce", undefined);
  const reader = new ProjectReader(engine.session.project.path);
  onTestFinished(() => reader.close());
  const state = () => heard["live.state"];
  const storing = async () => {
    const before = reader.runs().at(-1)?.samples ?? 0;
    await until(() =>
      reader.runs().some(({ status, samples }) => status === "recording" && samples !== before && samples > 0),
    );
  };
  return {
    app,
    engine,
    heard,
    reader,
    state,
    storing,
    async connect(name: string) {
      await engine.call("live.connect", { name });
      await until(() => state().connection?.link === "streaming");
    },
    async recordBriefly() {
      await engine.call("live.start", undefined);
      await storing();
      await engine.call("live.stop", undefined);
      return reader.runs().at(-1)!;
    },
  };
}

async function startConnected(context: TestContext) {
  const [live, device] = [await startLive(), await plugInDevice(context)];
  await live.engine.call("rigs.save", { ...device.rig, axes: "y,x,-z" });
  await live.connect("Lab");
  const recordHolding = async (what: "cut" | "air") => {
    device.volts = what === "cut" ? toothed(1) : () => [0, 0, 0];
    const from = device.printed;
    await until(() => device.printed > from + 100);
    await live.engine.call("live.start", undefined);
    await until(() => live.reader.runs().some(({ status, samples }) => status === "recording" && samples > 200));
    await live.engine.call("live.stop", undefined);
    return live.reader.runs().at(-1)!;
  };
  return { ...live, device, recordHolding };
}

describe("a run recorded by hand", () => {
  it("keeps raw samples, with the zero and a copy of the rig beside them", async (context) => {
    const { engine, device, reader, recordBriefly } = await startConnected(context);
    device.volts = () => [1, -2, 0.5];
    await engine.call("live.zero", undefined);
    const run = await recordBriefly();
    await engine.call("rigs.delete", { name: "Lab" });
    expect(reader.run(run.id)).toMatchObject({ name: "Run 1", status: "complete", axes: "y,x,-z", rig: device.rig });
    expect(reader.readRaw(run).channels.map((values) => values.at(-1))).toEqual([1, -2, 0.5]);
    expect(reader.readChannels(run).channels.map((values) => values.at(-1))).toEqual([0, 0, 0]);
  });

  it("refuses what would spoil it, and is complete when the app closes", async (context) => {
    const { app, engine, reader, storing } = await startConnected(context);
    await engine.call("live.start", undefined);
    expect(engine.session.activity).toBe("recording");
    await expect(engine.call("live.zero", undefined)).rejects.toThrow("Stop the recording before zeroing");
    await expect(engine.call("live.start", undefined)).rejects.toThrow("Stop it first");
    await expect(engine.call("live.connect", { name: SIMULATED_RIG.name })).rejects.toThrow("Stop the recording");
    await storing();
    await app.close();
    expect(reader.runs()).toMatchObject([{ status: "complete", lost: 0 }]);
  });

  it("is marked by one sample at the rail, which stays latched until it is cleared", async (context) => {
    const { engine, device, reader, state, storing } = await startConnected(context);
    await engine.call("live.start", undefined);
    const spike = device.printed + 50;
    device.volts = (sample) => [0, sample === spike ? -10 : 0, 0];
    await until(() => state().connection?.overloads.length);
    await storing();
    await engine.call("live.stop", undefined);
    const [run] = reader.runs();
    const at = reader.readRaw(run).channels[1].indexOf(-10);
    expect(run.marks).toEqual([{ kind: "overload", from: at, to: at + 1 }]);
    expect(state().connection?.overloads).toEqual(["Fy"]);
    await engine.call("live.clearOverload", undefined);
    expect(state().connection?.overloads).toEqual([]);
  });

  it("is interrupted, with the reason, if it is stopped while the cable is out", async (context) => {
    const { engine, device, reader, state, storing } = await startConnected(context);
    await engine.call("live.start", undefined);
    await storing();
    device.pullOut();
    await until(() => state().connection?.link === "reconnecting");
    await engine.call("live.stop", undefined);
    expect(reader.runs()).toMatchObject([{ status: "interrupted", warnings: [{ code: "interrupted" }] }]);
    await expect(engine.call("live.zero", undefined)).rejects.toThrow("No samples are coming");
  });
});

describe("a test plan", () => {
  it("is recorded hands-free, each run holding exactly its cut and the air around it", async (context) => {
    const { engine, device, reader, state } = await startConnected(context);
    await engine.call("plans.save", PLAN);
    await engine.call("live.setTrigger", { level: 20, before: 0.1, after: 0.3, shortest: 0.05 });
    await engine.call("live.arm", true);
    await until(() => state().triggerPhase === "waiting");
    // Four cuts of 0.2 s, one more than the plan holds, each stronger than the last.
    const first = device.printed + 200;
    device.volts = (sample) => {
      const cut = Math.floor((sample - first) / 700);
      return cut >= 0 && cut < 4 && (sample - first) % 700 < 200 ? [cut + 1, toothed(0.5)(sample)[1], 0] : [0, 0, 0];
    };
    await until(() => reader.runs()[3]?.status === "complete");

    const runs = reader.runs();
    expect(runs.map(({ name }) => name)).toEqual(["Slots f0.05", "Slots f0.1", "Slots f0.1 (2)", "Run 1"]);
    expect(runs[0].conditions).toMatchObject({ tool: PLAN.tool, cut: { ...PLAN.cut, feed: 0.05 }, material: "1045" });
    expect(runs[3].conditions).toEqual({});
    runs.forEach((run, cut) => {
      const expected = new Float64Array(600).fill(100 * (cut + 1), 100, 300);
      expect(reader.readChannels(run).channels[0]).toEqual(expected);
    });
  });

  it("repeats a bad run in its place, and keeps the old one among the deleted", async (context) => {
    const { engine, reader, state, recordHolding } = await startConnected(context);
    await engine.call("plans.save", PLAN);
    const [bad, good] = [await recordHolding("cut"), await recordHolding("cut")];
    await engine.call("live.chooseNext", { repeat: bad.id });
    // Air takes the place of nothing, and the repeat is still to come.
    expect(await recordHolding("air")).toMatchObject({ name: "Slots (no cut)", tags: [] });
    expect(state().next).toMatchObject({ step: 0, replaces: bad.id });
    expect(await recordHolding("cut")).toMatchObject({ name: bad.name, conditions: bad.conditions });
    expect(reader.deletedRuns().map(({ id }) => id)).toEqual([bad.id]);
    expect(state().next.step).toBe(2);

    await engine.call("runs.delete", { ids: [good.id] });
    await until(() => state().next.step === 1);
  });

  it("goes on where it stood when the project is opened again, and a rehearsal does not count", async (context) => {
    const { app, engine, recordHolding } = await startConnected(context);
    await engine.call("plans.save", PLAN);
    await recordHolding("cut");
    await app.close();
    const again = await startLive(engine.session.project.path);
    expect(again.state()).toMatchObject({ rigName: "Lab", plan: PLAN, next: { step: 1 } });
    await again.connect(SIMULATED_RIG.name);
    expect(again.state().next.step).toBe(0);
  });

  it("of the simulated rig is put away when a real rig connects", async (context) => {
    const { engine, state, connect } = await startConnected(context);
    await connect(SIMULATED_RIG.name);
    await engine.call("plans.save", SIMULATED_PLAN);
    await connect("Lab");
    expect(state().plan).toBeUndefined();
  });

  it("turns the trigger off and says why when the project cannot take a run", async () => {
    const path = join(scratchFolder(), "refusing.millforce");
    class Refusing extends ProjectWriter {
      refuseRuns() {
        this.database.exec("CREATE TRIGGER refuse BEFORE INSERT ON runs BEGIN SELECT RAISE(ABORT, 'no room'); END");
      }
    }
    const writer = new Refusing(path, { create: true });
    writer.refuseRuns();
    writer.close();
    const { engine, state, connect } = await startLive(path);
    await connect(SIMULATED_RIG.name);
    await engine.call("plans.save", PLAN);
    await engine.call("live.arm", true);
    await engine.call("live.simulate", "plan");
    await until(() => state().fault);
    expect(state().fault).toMatch(/"Slots f0.05" failed.*no room.*trigger is now off/);
    expect([state().triggerPhase, state().recording]).toEqual([undefined, undefined]);
  });
});

it("takes the amplifier out of reset to record, and latches its overload", async () => {
  const { engine, state, connect, recordBriefly } = await startLive();
  const amplifier = { ...KISTLER_5015, resetTime: 0.05, port: "Simulated" };
  // No limits of its own, so only the amplifier can tell.
  await engine.call("rigs.save", { ...SIMULATED_RIG, name: "Charge", converter: { readings: "scaled" }, amplifier });
  await connect("Charge");
  await engine.call("live.setAmplifier", "reset");
  expect(state().connection?.amplifier).toBe("reset");
  await recordBriefly();
  expect(state().connection?.amplifier).toBe("operate");
  await expect(engine.call("live.weigh", { axis: 2, load: 5000 })).rejects.toThrow("overloaded");
  await until(() => state().connection?.overloads[0] === "Amplifier");
});

it("shows a single sample's peak in a minute's picture, and a tone in the spectrum", async (context) => {
  const { engine, device, heard } = await startConnected(context);
  const spike = device.printed + 50;
  device.volts = (sample) => [sample === spike ? 7 : 0, 0.5 * Math.sin((2 * Math.PI * sample) / 8), 3];
  await until(() => device.printed > spike + 1000);
  await engine.call("live.watch", { span: 60, width: 300, spectrumTo: 500 });
  const { axes, frequencies } = (await until(() => heard["live.spectrum"])) as Events["live.spectrum"];
  expect(Math.max(...heard["live.picture"].axes[0]!.max)).toBe(700);
  expect(heard["live.meters"].channels[0].peak).toBe(700);
  const strongest = Math.max(...axes[1]!);
  expect([frequencies[axes[1]!.indexOf(strongest)], strongest]).toEqual([125, expect.closeTo(50, 0)]);
});

it("names a missing port and a missing rig, and stays idle", async () => {
  const { engine } = await startLive();
  const port = join(scratchFolder(), "ttyUSB9");
  await engine.call("rigs.save", { ...SIMULATED_RIG, name: "Gone", simulated: false, port });
  await expect(engine.call("live.connect", { name: "Gone" })).rejects.toThrow(port);
  await expect(engine.call("live.connect", { name: "Other" })).rejects.toThrow(/no rig named "Other".*"Gone"/);
  await expect(engine.call("live.start", undefined)).rejects.toThrow("Connect a rig first");
  expect(engine.session.activity).toBe("idle");
});
