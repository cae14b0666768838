import { randomUUID } from "node:crypto";
import { newtonsPer } from "../../samples/units.js";
import type { DeviceSimulator } from "../../simulator/device-simulator.js";
import { type SimulatedRig, wireInputs } from "../../simulator/simulated-rig.js";
import { SIMULATED } from "../../simulator/truth.js";
import { EVENTS } from "./frames.js";
import { type LabAmpSettings, modelOf, RATES } from "./settings.js";
import { SimulatedStream } from "./simulated-stream.js";

/** Of every sensor of the simulated dynamometer, pC/N. */
const TRUE_SENSITIVITY = 8;
const MOST_STREAMS = 3;

/** What a call holds, of those that are understood. */
interface Request {
  params: (string & { name: string; value: string })[];
  mode: string;
  channels: number[];
  enabled: boolean;
  startTrigger?: { triggerUpon: string };
  clientId: string;
  streamId: number;
  measurements?: { scansPerFrame: number }[];
}

/** Where the manuals and the public clients disagree, or are silent. Each default is the manuals' tables'. */
export interface LabAmpDialect {
  /** The metadata lie under `measurement`, as in the chapter on streaming. */
  nestsMetadata?: boolean;
  /** The parameters lie under `data`, as one client finds them. */
  nestsParameters?: boolean;
  /** The mode's path has `status` in it, as in the manuals' examples. */
  modeUnderStatus?: boolean;
  /** The measurement that was left running must be stopped before it is disabled, and tells the next stream so. */
  mustBeStopped?: boolean;
}

function refuse(reason: string, detail = ""): never {
  throw Object.assign(new Error(reason), { detail });
}

const charge = (channel: number, name: string): string => `/measChannel/${channel}/sensor/type/charge/${name}`;

/**
 * A LabAmp 5167A8 or 5165A4, as another program might leave it: streaming its first input and a sum, at 1 kHz. Assumed, for
 * want of documents: the words of its refusals, and their HTTP status of 200; a signal clips at its range; an overload
 * stays in the status until that is read; a measurement ends on a whole frame; a stream keeps its place until it is closed.
 */
export class LabAmpSimulator implements DeviceSimulator {
  /** Its parameter tree. */
  readonly parameters = new Map<string, string>();
  private readonly is5167: boolean;
  private readonly inputs: number[];
  private readonly sums: number[];
  private mode = "MEASURE";
  private measurement = { enabled: true, onRequest: false };
  private readonly clients = new Set<string>();
  private readonly streams = new Map<number, SimulatedStream>();
  private isLeftRunning = true;
  private streamsOpened = 0;
  private waiting?: SimulatedStream;
  private connected?: SimulatedStream;
  private readonly overloaded = new Set<number>();

  constructor(
    private readonly settings: Pick<LabAmpSettings, "driver">,
    private readonly rig: SimulatedRig,
    private readonly dialect: LabAmpDialect = {},
  ) {
    const is5167 = (this.is5167 = modelOf(settings) === "5167A");
    [this.inputs, this.sums] = (is5167 ? [8, 6] : [4, 2]).map((length) => Array.from({ length }, (_, i) => i + 1));
    const add = (prefix: string, values: object): void =>
      Object.entries(values).forEach(([name, value]) => this.parameters.set(`${prefix}/${name}`, String(value)));
    add("", { "deviceInformation/type": is5167 ? "5167A81" : "5165A4", "daq/samplingRate": 1000 });
    if (is5167) add("/deviceSetup", { remoteControl: 0 });
    for (const n of this.sums) add(`/virtChannel/${n}/daq`, { enabled: Number(n === 1), source: `Virtual-${n}` });
    for (const n of this.inputs) {
      const physicalRange = SIMULATED.adc.range * SIMULATED.newtonsPerVolt;
      add(`/measChannel/${n}`, {
        name: `Sensor ${n}`,
        "daq/enabled": Number(n === 1),
        "daq/source": `Sensor-${n}`,
        "signalMode/output": 0,
      });
      add(`/measChannel/${n}/filter`, {
        enabled: 0,
        "hp/enabled": 0,
        "notch/enabled": 0,
        "lp/enabled": 0,
        "lp/cutoffFrequency": 10_000,
      });
      add(`/measChannel/${n}/sensor/type`, is5167 ? { "charge/timeConstant": 0 } : { selected: 0 });
      add(`/measChannel/${n}/sensor/type/charge`, {
        sensitivity: TRUE_SENSITIVITY,
        sensorUnit: "pC/N",
        physicalUnit: "N",
        physicalRange,
      });
    }
  }

  /** Its stream takes no commands. */
  receive(): void {}

  setConnected(connected: boolean): void {
    this.connected = connected ? this.waiting : undefined;
    if (connected) this.waiting = undefined;
  }

  overflow(): void {
    this.connected?.overflow();
  }

  advance(time: number): Uint8Array {
    return this.connected?.advance(time, (count, rate) => this.sample(count, rate)) ?? new Uint8Array();
  }

  post(path: string, body: string, port: number): string {
    try {
      return JSON.stringify({ result: 0, ...this.answer(path, JSON.parse(body), port) });
    } catch (error) {
      const { message: reason, detail = "" } = error as Error & { detail?: string };
      return JSON.stringify({ result: 1, error: { namespace: path.split("/")[2], reason, detail } });
    }
  }

  private value(name: string): string {
    return this.parameters.get(name) ?? refuse("unknown_parameter", name);
  }

  private streamed(kind: string, numbers: number[]): number[] {
    return numbers.filter((n) => this.value(`/${kind}/${n}/daq/enabled`) === "1");
  }

  private get signals(): { name: string; source: string; unit: string }[] {
    return [
      ...this.streamed("measChannel", this.inputs).map((n) => ({
        name: `Sensor ${n}`,
        source: `Sensor-${n}`,
        unit: this.value(charge(n, "physicalUnit")),
      })),
      ...this.streamed("virtChannel", this.sums).map((n) => ({ name: `Sum ${n}`, source: `Virtual-${n}`, unit: "N" })),
    ];
  }

  private sample(count: number, rate: number): Float64Array[] {
    const channels = this.streamed("measChannel", this.inputs);
    const wired = wireInputs(this.rig.sample(count, rate), channels.length);
    const signals = channels.map((n) => {
      const [sensitivity, range] = ["sensitivity", "physicalRange"].map((name) => Number(this.value(charge(n, name))));
      const gain =
        (SIMULATED.newtonsPerVolt * TRUE_SENSITIVITY) /
        sensitivity /
        (newtonsPer(this.value(charge(n, "physicalUnit"))) ?? 1);
      const values = new Float64Array(count);
      for (let i = 0; i < count; i++) {
        values[i] = gain * wired[n - 1][i];
        if (Math.abs(values[i]) < range) continue;
        values[i] = Math.sign(values[i]) * range;
        this.overloaded.add(n);
      }
      return values;
    });
    return [...signals, ...this.streamed("virtChannel", this.sums).map(() => new Float64Array(count))];
  }

  /** Gives the value that it takes, which may be another. */
  private set(name: string, value: string): string {
    const before = this.value(name);
    if (typeof value !== "string") refuse("invalid_value", name);
    if (name === "/daq/samplingRate" && !RATES[this.settings.driver].includes(Number(value)))
      refuse("invalid_value", name);
    if (name.endsWith("/daq/enabled") && value > before && this.signals.length === this.inputs.length)
      refuse("too_many_channels", name);
    const taken = name.endsWith("/physicalRange") ? String(Math.min(100_000, Math.max(1, Number(value)))) : value;
    if (name.endsWith("/sensitivity")) {
      const range = name.replace("sensitivity", "physicalRange");
      this.parameters.set(range, String(Math.abs((Number(this.value(range)) * Number(before)) / Number(value))));
    }
    this.parameters.set(name, taken);
    if (taken !== before) this.connected?.end(EVENTS.reconfigured);
    return taken;
  }

  private answer(path: string, request: Request, port: number): object | undefined {
    if (/operationMode|license/.test(path) && !this.is5167) refuse("not_found", path);
    const { nestsParameters, modeUnderStatus = false } = this.dialect;
    if (path.includes("operationMode") && path.includes("/status/") !== modeUnderStatus) refuse("not_found", path);
    switch (path.replace("status/operationMode", "operationMode")) {
      case "/api/param/get": {
        const params = request.params.map((name) => ({ name, value: this.value(name) }));
        return nestsParameters ? { data: { params } } : { params };
      }
      case "/api/param/set": {
        const altered = request.params.filter(({ name, value }) => this.set(name, value) !== value);
        return altered.length > 0
          ? { however: altered.map(({ name }) => ({ name, value: this.value(name) })) }
          : undefined;
      }
      case "/api/$/system/channels":
        return { data: { input: this.inputs.length, virtual: this.sums.length, output: this.inputs.length } };
      case "/api/$/license/get":
        return { data: { features: [{ name: "DAQ", enabled: true }] } };
      case "/api/$/operationMode/get":
        return { data: { mode: this.mode } };
      case "/api/$/operationMode/set":
        if (this.value("/deviceSetup/remoteControl") === "1") refuse("remote_control_active");
        if (request.mode !== "RESET" && request.mode !== "MEASURE") refuse("invalid_value", "mode");
        return void this.rig.setOperating((this.mode = request.mode) === "MEASURE");
      case "/api/$/status/channel": {
        const items = request.channels.map((channel) => ({
          channel,
          status: this.overloaded.delete(channel) ? "OR_INPUT" : "OK",
        }));
        return { data: { type: "SENSOR", items } };
      }
      default:
        return path.startsWith("/api/daq/stream/")
          ? this.answerOfStream(path, request, port)
          : this.answerOfMeasurement(path, request);
    }
  }

  private answerOfMeasurement(path: string, { enabled, startTrigger }: Request): object | undefined {
    const samplingRate = Number(this.value("/daq/samplingRate"));
    switch (path.replace("/api/daq/measurement/", "")) {
      case "enabled/set":
        if (this.dialect.mustBeStopped && this.isLeftRunning) refuse("measurement_running");
        return void (this.measurement.enabled = enabled);
      case "configuration/set":
        if (!this.measurement.enabled) this.measurement.onRequest = startTrigger?.triggerUpon === "request";
        return void (this.measurement.enabled = enabled);
      case "metadata/get": {
        const signals = this.signals.map((signal, place) => ({ ...signal, offset: 4 * place, dataType: "FLOAT32" }));
        const provided = { signalProvider: { samplingRate, signals } };
        return { metadata: this.dialect.nestsMetadata ? { measurement: provided } : provided };
      }
      case "start":
        if (!this.measurement.enabled || !this.measurement.onRequest) refuse("not_waiting_for_request");
        if (this.dialect.mustBeStopped) this.connected?.end(EVENTS.stopped);
        return void this.connected?.start(samplingRate);
      case "stop":
        this.isLeftRunning = false;
        return void this.connected?.end(EVENTS.stopped);
      default:
        return refuse("not_found", path);
    }
  }

  private answerOfStream(
    path: string,
    { clientId, streamId, measurements }: Request,
    port: number,
  ): object | undefined {
    const verb = path.replace("/api/daq/stream/", "");
    if (verb === "register") return { clientId: [...this.clients.add(randomUUID())].at(-1) };
    if (!this.clients.has(clientId)) refuse("unknown_client");
    switch (verb) {
      case "open":
        if (this.waiting) refuse("already_waiting");
        if (this.streams.size === MOST_STREAMS) refuse("no_open_stream");
        this.streams.set(++this.streamsOpened, (this.waiting = new SimulatedStream(measurements?.[0].scansPerFrame)));
        return { port, streamId: this.streamsOpened };
      case "close": {
        const stream = this.streams.get(streamId) ?? refuse("unknown_stream");
        if (stream === this.waiting) this.waiting = undefined;
        stream.end(EVENTS.closed);
        return void this.streams.delete(streamId);
      }
      case "unregister":
        return void this.clients.delete(clientId);
      default:
        return refuse("not_found", path);
    }
  }
}
