import { z } from "zod";
import { InputError } from "../../../calibration/input-error.js";
import { newtonsPer } from "../../samples/units.js";
import type { Driver } from "../device.js";
import { printable } from "../printable.js";
import { labAmpControl } from "./amplifier.js";
import { LabAmpApi, unlessRefusal } from "./api.js";
import { LabAmpDecoder, type LabAmpMemory, type ScanLayout } from "./decoder.js";
import { filterWarnings, identify, readInputs, setInputs } from "./inputs.js";
import { type LabAmpSettings, RATES } from "./settings.js";
import { LabAmpSimulator } from "./simulator.js";

const MEASUREMENT = { measurementId: 1 };
const ON_REQUEST = { triggerUpon: "request" };

const signal = z.object({
  source: z.coerce.string(),
  unit: z.string(),
  offset: z.int().min(0),
  dataType: z.literal("FLOAT32"),
});
const provided = z.object({
  signalProvider: z.object({ samplingRate: z.coerce.number(), signals: z.array(signal).min(1) }),
});
/** The manuals' reference table has the first form, and their chapter on streaming the second. */
const metadata = z.object({
  metadata: z.union([provided, z.object({ measurement: provided }).transform(({ measurement }) => measurement)]),
});
const client = z.object({ clientId: z.string() });
const stream = z.object({ streamId: z.int(), port: z.int().min(1).max(65_535) });

interface Memory extends LabAmpMemory {
  /** What the amplifier holds for this link. It has only three streams to give, so none may be left behind. */
  held?: { clientId: string; streamId?: number };
}

async function release(api: LabAmpApi, memory: Memory): Promise<void> {
  const { held } = memory;
  if (!held) return;
  // One that has restarted knows none of these any more.
  const tell = (path: string, body: object): Promise<unknown> =>
    api.call(`daq/${path}`, body).catch(unlessRefusal(undefined));
  await tell("measurement/stop", MEASUREMENT);
  if (held.streamId !== undefined) await tell("stream/close", held);
  await tell("stream/unregister", { clientId: held.clientId });
  memory.held = undefined;
}

/** Streams the wanted inputs alone. Those that are not wanted go first, since only so many can stream at once. */
async function chooseSignals(
  api: LabAmpApi,
  { channels }: LabAmpSettings,
  counts: { input: number; virtual: number },
): Promise<void> {
  const flags = (kind: string, numbers: number[], value: string): object =>
    Object.fromEntries(numbers.map((number) => [`/${kind}/${number}/daq/enabled`, value]));
  const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i + 1);
  const unwanted = upTo(counts.input).filter((channel) => !channels.includes(channel));
  // A sum that cannot be turned off does no harm while there is room for it.
  if (counts.virtual > 0)
    await api.set({ ...flags("virtChannel", upTo(counts.virtual), "0") }).catch(unlessRefusal(undefined));
  if (unwanted.length > 0) await api.set({ ...flags("measChannel", unwanted, "0") });
  await api.set({ ...flags("measChannel", channels, "1") });
}

/** Where each channel stands in a scan, and what makes newtons of it, by the amplifier's own account. */
async function readLayout(
  api: LabAmpApi,
  { channels, rate }: LabAmpSettings,
  { forces, scales }: Memory,
): Promise<Omit<ScanLayout, "ranges">> {
  const { samplingRate, signals } = (await api.call("daq/measurement/metadata/get", MEASUREMENT, metadata)).metadata
    .signalProvider;
  if (Math.abs(samplingRate - rate) >= 1)
    throw new InputError(`The amplifier samples at ${samplingRate} Hz, not ${rate} Hz. Set the rate to that.`);
  const sources = await api.getIfKnown(...channels.map((channel) => `/measChannel/${channel}/daq/source`));
  const inOrder = signals.length === channels.length ? signals.toSorted((a, b) => a.offset - b.offset) : [];
  const stride = 4 * signals.length;
  const found = channels.map((channel, place) => {
    const rank = channels.filter((other) => other < channel).length;
    const match = sources.length > 0 ? signals.find(({ source }) => source === sources[place]) : inOrder[rank];
    if (!match || match.offset + 4 > stride)
      throw new InputError(`The amplifier does not list input ${channel} in its stream. Restart it.`);
    const newtons = newtonsPer(match.unit);
    if (!newtons && forces?.[place] !== false && Math.abs(scales?.[place] ?? 1) === 1) {
      throw new InputError(
        `Input ${channel} measures in “${printable(match.unit, 20)}”, which is no force. Give its sensitivity in pC/N, or its scale.`,
      );
    }
    return { offset: match.offset, factor: newtons ?? 1 };
  });
  return { stride, offsets: found.map(({ offset }) => offset), factors: found.map(({ factor }) => factor) };
}

export const driver: Driver<LabAmpSettings> = {
  async reserve(transport, settings, memory: Memory) {
    const api = new LabAmpApi(transport);
    const counts = await identify(api, settings);
    await release(api, memory);
    // While the measurement is enabled, its triggers cannot be changed.
    const disable = (): Promise<unknown> => api.call("daq/measurement/enabled/set", { ...MEASUREMENT, enabled: false });
    // No manual says whether one that is running can be disabled.
    if (!(await disable().catch(unlessRefusal(undefined)))) {
      await api.call("daq/measurement/stop", MEASUREMENT).catch(unlessRefusal(undefined));
      await disable();
    }
    await setInputs(api, settings);
    await chooseSignals(api, settings, counts);
    await api.set({ "/daq/samplingRate": settings.rate });
    const inputs = (memory.reported = await readInputs(api, settings));
    const warnings = await filterWarnings(
      api,
      settings,
      settings.channels.filter((_, place) => memory.forces?.[place] !== false),
    );
    const triggers = { startTrigger: ON_REQUEST, stopTrigger: ON_REQUEST };
    await api.call("daq/measurement/configuration/set", {
      ...MEASUREMENT,
      ...triggers,
      signalProvider: "daq-provider",
      enabled: true,
    });
    const ranges = inputs.measuringRange.map((range, place) => (memory.forces?.[place] === false ? null : range));
    memory.layout = { ...(await readLayout(api, settings, memory)), ranges };

    const { clientId } = (memory.held = await api.call("daq/stream/register", {}, client));
    const letGo = (): Promise<void> => release(api, memory).catch(() => undefined);
    try {
      const { streamId, port } = await api.call(
        "daq/stream/open",
        { clientId, measurementIds: [MEASUREMENT.measurementId] },
        stream,
      );
      memory.held = { clientId, streamId };
      return {
        port,
        warnings,
        start: async () => void (await api.call("daq/measurement/start", MEASUREMENT)),
        release: letGo,
      };
    } catch (error) {
      await letGo();
      throw error;
    }
  },
  async readSettings(transport, settings) {
    const api = new LabAmpApi(transport);
    await identify(api, settings);
    const [rate] = (await api.get("/daq/samplingRate")).map(Number);
    return { ...(RATES[settings.driver].includes(rate) && { rate }), ...(await readInputs(api, settings)) };
  },
  createAmplifier: (transport, settings) => labAmpControl(new LabAmpApi(transport), settings),
  createDecoder: (settings, memory) => new LabAmpDecoder(settings, memory),
  // Between them, the two simulated models play both forms.
  createSimulator: (settings, rig) =>
    new LabAmpSimulator(settings, rig, { nestsMetadata: settings.driver === "labamp-5165a" }),
};
