import { join } from "node:path";
import { rigSchema, SIMULATED_RIG } from "../../app/rig/rig.js";
import type { AppWindow } from "./app-window.js";
import { type Desk, giveToUser, putAhead, until } from "./desk.js";
import { CHECKOUT } from "./runtime.js";

type Engine = Pick<AppWindow, "call">;

/** Saves a rig whose device another process plays on a pseudo-terminal. Like a real one, it does not wait to be read. */
async function plugIn(desk: Desk, { call }: Engine, driver: "text" | "di-2108", rate: number) {
  const words = [join(CHECKOUT, "dist/app/cli/millforce.js"), "simulate", "--driver", driver, "--rate", `${rate}`];
  // The checkout may be closed to the desk's user.
  const simulator = desk.start(process.execPath, [...words, "--json"], { uid: undefined, gid: undefined });
  // Hardware does not wait for a core, and a simulator that did would overflow by its own fault.
  putAhead(simulator.pid);
  const played = JSON.parse((await simulator.printed(/^\{.*\}$(?=\n(?![ }]))/ms))[0]);
  const converter = driver === "text" ? SIMULATED_RIG.converter : undefined;
  const { port, device } = played;
  const rig = rigSchema.parse({
    name: "Mill",
    port: giveToUser(port),
    device,
    converter,
    inputs: SIMULATED_RIG.inputs,
  });
  await call("rigs.save", rig);
  return rig;
}

/** Of the latest run. */
export async function samplesStored({ call }: Engine): Promise<number> {
  return (await call("runs.list")).at(-1)?.samples ?? 0;
}

export async function storesMore(app: Engine, count: number): Promise<void> {
  const before = await samplesStored(app);
  await until("more samples", async () => (await samplesStored(app)) > before + count);
}

export async function startRecording(desk: Desk, app: Engine, driver: "text" | "di-2108", rate: number): Promise<void> {
  await app.call("live.connect", { name: (await plugIn(desk, app, driver, rate)).name });
  await until("the rig to stream", () => app.call("live.start").then(() => true));
  await storesMore(app, rate / 2);
}
