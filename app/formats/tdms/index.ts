import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { BinaryFile } from "../binary/binary-file.js";
import { type LoneChannel, type NextValues, rateOfStep, tablesOfGroups, valuesOf } from "../binary/channel-tables.js";
import { readNumbers, type StoredNumbers } from "../binary/stored-numbers.js";
import { checkColumnCount, checkTableCount } from "../table/limits.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { scaled, scalesOf } from "./scales.js";
import { type Extent, TdmsContents, type TdmsObject } from "./segments.js";
import { secondsSince, timestampType } from "./timestamp.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import type { Format } from "../format.js";

interface TdmsChannel extends LoneChannel {
  group: string;
  object: TdmsObject;
}

/** `/'group'/'channel'`, with a quote in a name doubled. */
const CHANNEL_PATH = /^(\/'((?:[^']|'')*)')\/'((?:[^']|'')*)'$/s;
/** The share of the progress that goes to finding the segments. */
const SURVEY = 0.1;

function rateOf({ properties }: TdmsObject): number | undefined {
  const unit = String(properties.get("wf_xunit_string") || "s");
  const step = Number(properties.get("wf_increment")) * (secondsPer(unit) ?? NaN);
  // LabVIEW writes a step of 1 for values that were given no timing.
  return step === 1 ? undefined : rateOfStep(step);
}

function channelsIn({ objects }: TdmsContents, leaveOut: (reason: string) => void): TdmsChannel[] {
  return [...objects].flatMap(([path, object]) => {
    if (object.samples === 0 && !object.unreadable) return [];
    const [, groupPath, group, name] = CHANNEL_PATH.exec(path) ?? [];
    const levels = [path, groupPath, "/"].flatMap((level) => objects.get(level)?.properties ?? []);
    let scales = scalesOf(levels, Boolean(object.index?.daqmx));
    if (object.unreadable) scales = "its values are not plain real numbers";
    if (name === undefined) scales = "it is in no group";
    if (typeof scales === "string") {
      leaveOut(`The channel ${path} was left out: ${scales}.`);
      return [];
    }
    const isTime = object.extents[0].type === timestampType;
    const unit = isTime ? "s" : object.properties.get("unit_string") || object.properties.get("NI_UnitDescription");
    const [groupName, channelName] = [group, name].map((text) => text.replaceAll("''", "'"));
    const open = (): NextValues =>
      valuesOf(stretchesOf(object.extents), scales.length > 0 ? (raw) => scaled(scales, raw) : undefined);
    const [{ samples }, rate] = [object, rateOf(object)];
    return [{ group: groupName, name: channelName, unit: String(unit ?? ""), object, samples, rate, open }];
  });
}

/** Channels of one group make a table if they were sampled together: at one rate from one start, or equally often. */
function tablesOf(channels: TdmsChannel[]): TdmsChannel[][] {
  const tables = new Map<string, TdmsChannel[]>();
  for (const channel of channels) {
    const { group, rate, object } = channel;
    const firstSample = Math.round(Number(object.properties.get("wf_start_offset") ?? 0) * (rate ?? 0));
    const key = JSON.stringify([group, rate, rate ? firstSample : object.samples - object.samplesInCutChunk]);
    const table = tables.get(key) ?? [];
    checkColumnCount(table.push(channel));
    checkTableCount(tables.set(key, table).size);
  }
  return [...tables.values()];
}

function* stretchesOf(extents: Extent[]): Generator<StoredNumbers> {
  const first = new Float64Array(1);
  readNumbers(extents[0], 0, first);
  const elapsed = secondsSince(Math.floor(first[0]));
  for (const { file, type, littleEndian, start, stride, count, repeats, spacing } of extents) {
    const readAs = type === timestampType ? elapsed : type;
    for (let i = 0; i < repeats; i++)
      yield { file, type: readAs, littleEndian, start: start + i * spacing, stride, count };
  }
}

/** NI TDMS, versions 1 and 2. Each group is a table. */
export function readTdms(path: string, context: ReadContext): Generator<FileTable> {
  return BinaryFile.reading(path, function* (file) {
    const tag = file.read(0, Math.min(4, file.size)).toString("latin1");
    if (tag === "TDSh")
      throw new InputError("This is a TDMS index, which holds no values. Open the .tdms file beside it.");
    if (tag !== "TDSm") throw new InputError("This is not a TDMS file: it does not start with “TDSm”.");
    const contents = new TdmsContents(file, (fraction) => context.progress(fraction * SURVEY));
    if (contents.cutShort) {
      context.warn(warning("cut-short", "The file ends in the middle of a segment; it was read up to there."));
    }
    const cure = "In LabVIEW, read the channel and write its scaled values to a new file.";
    const leftOut: string[] = [];
    const tables = tablesOf(channelsIn(contents, (reason) => leftOut.push(reason)));
    if (tables.length === 0) {
      throw new InputError(
        leftOut.length > 0 ? `${leftOut[0]} ${cure}` : "The file holds no channel with numbers in it.",
      );
    }
    for (const message of leftOut) context.warn(warning("left-out", message, { cure }));

    for (const [first] of tables) {
      const shared = tables.some(([other]) => other !== first && other.group === first.group);
      first.table = shared ? `${first.group} ${first.name}` : first.group;
    }
    yield* tablesOfGroups(tables, context, SURVEY);
  });
}

export const tdms: Format = {
  extensions: ["tdms"],
  reader: { recognise: ({ signature }) => (signature.startsWith("TDSm") ? "NI TDMS" : undefined), read: readTdms },
};
