import { basename } from "node:path";
import type { ResponseTable } from "../../../calibration/dynamics/dynamometer/response-table.js";
import { DELIMITED_TEXT } from "../csv/index.js";
import { detectFormat } from "../reading/detect-format.js";
import { aboutFile } from "../table/about-file.js";
import { readSmallTable } from "../text/small-table.js";
import { readUff } from "../uff/index.js";
import { readAnalyserText } from "./analyser-text.js";
import { type Channel, tableOfColumns, tableOfFunctions } from "./dynamometer-table.js";
import { tablesIn } from "./tap-file.js";
import { withUffFunctions } from "./uff-taps.js";

/** A dynamometer's finished response. A plain text is read strictly, as there is nowhere to show a warning. */
export function readResponseFile({ path, channel }: { path: string; channel?: Channel }): ResponseTable {
  const quiet = { progress: (): void => undefined, warn: (): void => undefined };
  const { name, read } = aboutFile(path, () => detectFormat(path));
  if (read === readUff)
    return aboutFile(path, () => withUffFunctions(path, (responses) => tableOfFunctions(responses, channel)));
  const tables = aboutFile(path, () =>
    name === DELIMITED_TEXT ? readAnalyserText(path, basename(path), quiet.warn) : tablesIn(path, quiet),
  );
  const columns = tables?.flatMap((table, i) => table.columns.slice(Math.min(i, 1))) ?? readSmallTable(path);
  return aboutFile(path, () => tableOfColumns(columns, channel));
}
