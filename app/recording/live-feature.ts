import { writeFile } from "node:fs/promises";
import { InputError } from "../../calibration/input-error.js";
import { probeText } from "../../native-bridge/devices/text/probe.js";
import { listPorts } from "../../native-bridge/devices/list-ports.js";
import type { liveCalls } from "../contract/live.js";
import { loadDriver, type Rig, builtInRig } from "../rig/rig.js";
import { PLAN_KIND, testPlanSchema } from "../rig/test-plan.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import { Broadcast } from "./broadcast.js";
import { type CutFinder, LiveSession } from "./live-session.js";
import { deviceTransport } from "./rig-transports.js";
import { listRigs, RIG_KIND, rigNamed } from "./saved-rigs.js";

export function liveFeature(context: EngineContext, holdsCut: CutFinder): Handlers<typeof liveCalls> {
  const { read, write } = context.project;
  const session: LiveSession = new LiveSession(context, () => broadcast.state(), holdsCut);
  const broadcast = new Broadcast(context, session);
  context.onClose(() => session.disconnect().finally(() => broadcast.close()));

  /** A handler after which the windows hear of the change at once. */
  const changing =
    <Input>(work: (input: Input) => unknown) =>
    async (input: Input): Promise<void> => {
      try {
        await work(input);
      } finally {
        broadcast.state();
      }
    };

  const saveRig = (rig: Rig): Promise<void> => {
    if (builtInRig(rig.name)) throw new InputError(`"${rig.name}" is built in. Choose another name.`);
    return write.saveDocument(RIG_KIND, rig.name, rig);
  };

  return {
    "ports.list": () => listPorts(),
    "ports.probe": ({ port, settings }) =>
      session.withPort(port, () => probeText(deviceTransport(port, settings), settings)),
    "ports.readSettings": ({ port, settings }) =>
      session.withPort(
        port,
        async () =>
          (await (await loadDriver(settings)).readSettings?.(deviceTransport(port, settings), settings)) ?? {},
      ),
    "rigs.list": () => listRigs(read),
    "rigs.save": saveRig,
    "rigs.setAxes": changing(async ({ name, axes }) => {
      await saveRig({ ...rigNamed(read, name), axes: axes ?? undefined });
      if (session.capture?.source.rig.name === name) session.capture.source.setAxes(axes ?? undefined);
    }),
    "rigs.delete": changing(async ({ name }) => {
      if (session.capture?.source.rig.name === name) {
        session.idleRig("deleting its rig");
        await session.disconnect();
      }
      await write.deleteDocument(RIG_KIND, name);
    }),
    "plans.list": () => read.documents(PLAN_KIND).flatMap(({ body }) => testPlanSchema.safeParse(body).data ?? []),
    "plans.save": changing(async (plan) => {
      await write.saveDocument(PLAN_KIND, plan.name, plan);
      session.choosePlan(plan.name);
    }),
    "plans.choose": changing(({ name }) => session.choosePlan(name)),
    "plans.delete": changing(async ({ name }) => {
      await write.deleteDocument(PLAN_KIND, name);
      if (session.state.plan?.name === name) session.choosePlan(undefined);
    }),
    "live.announce": () => broadcast.state(true),
    "live.watch": (view) => broadcast.watch(view),
    "live.connect": changing(({ name }) => session.connect(name)),
    "live.disconnect": changing(() => session.disconnect()),
    "live.zero": changing(() => session.zero()),
    "live.setAmplifier": changing((mode) => session.idleRig("switching the amplifier").setAmplifier(mode)),
    "live.clearOverload": changing(() => session.connected.source.overloads.clear()),
    "live.start": changing(() => session.start()),
    "live.stop": changing(() => session.connected.stop()),
    "live.setTrigger": changing((trigger) => session.setTrigger(trigger)),
    "live.arm": changing((armed) => session.arm(armed)),
    "live.armForTaps": changing((level) => session.armForTaps(level)),
    "live.simulateTaps": changing((target) => session.simulateTaps(target)),
    "live.chooseNext": changing((choice) => session.chooseNext(choice ?? undefined)),
    "live.keepPlace": changing(() => session.keepPlace()),
    "live.weigh": ({ axis, load }) => session.idleRig("checking with weights").weigh(axis, load),
    "live.testRig": ({ name, seconds }, control) => session.testRig(name, seconds, control),
    "live.saveRigTest": () => {
      const test = session.lastTest;
      if (!test) throw new InputError("Test a rig first.");
      return context.transfers.offer(`${test.report.rig} test.jsonl`, (path) => writeFile(path, test.file()));
    },
    "live.simulate": changing((what) => session.simulate(what)),
  };
}
