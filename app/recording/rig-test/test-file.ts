// A rig test's file is JSON Lines: a heading, and then one line for each thing that happened on a port.
import { readFile, stat } from "node:fs/promises";
import { z } from "zod";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { loadDriver } from "../../../native-bridge/devices/devices.js";
import { replayTransport, tapeEntrySchema } from "../../../native-bridge/serial/tape.js";
import type { RigTestReport } from "../../contract/rig-test.js";
import { rigSchema } from "../../rig/rig.js";
import { VERSION } from "../../runtime/version.js";

const FORMAT = "millforce rig test 1";
const LARGEST_FILE = 200_000_000;

const headingSchema = z.object({
  rig: rigSchema,
  /** The name of the device's port in the lines that follow. */
  port: z.string(),
  scaled: z.boolean().optional(),
  patience: z.number().positive().optional(),
});
type Heading = z.infer<typeof headingSchema>;

export type TestFile = Heading & { transport: ReturnType<typeof replayTransport> };

export function testFileText(heading: Heading, report: RigTestReport, lines: string[]): string {
  const system = `${process.platform} ${process.arch}, Node ${process.version}`;
  const first = JSON.stringify({ format: FORMAT, millforce: VERSION, system, date: new Date(), ...heading, report });
  return `${[first, ...lines].join("\n")}\n`;
}

async function textOf(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new InputError(`There is no file ${path}.`);
  const bytes = found.size > LARGEST_FILE ? Buffer.alloc(0) : await readFile(path);
  // Windows' tools may have saved it again as UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

export async function readTestFile(path: string): Promise<TestFile> {
  const lines = (await textOf(path)).split(/\r\n|[\r\n]/);
  const first = lines.findIndex((line) => line.trim());
  if (!lines[first]?.includes(FORMAT))
    throw new InputError(`${path} is not a saved rig test. Make one with test-rig --save.`);
  const read = <Schema extends z.ZodType>(schema: Schema, place: number): z.output<Schema> => {
    const where = `Line ${place + 1} of ${path}`;
    try {
      return parseInput(schema, JSON.parse(lines[place].trim()), where);
    } catch (error) {
      throw error instanceof SyntaxError
        ? new InputError(`${where} is cut short or damaged. Get the file again.`)
        : error;
    }
  };
  const heading = read(headingSchema, first);
  const entries = lines.flatMap((line, place) => (place > first && line.trim() ? read(tapeEntrySchema, place) : []));
  const own = entries.filter(({ port }) => port === heading.port);
  const driver = await loadDriver(heading.rig.device);
  return { ...heading, transport: replayTransport(heading.port, driver.renewTape?.(own) ?? own) };
}
