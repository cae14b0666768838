// The report of a part, and a calibration's section on each part that it rests on.
import type { CalibratedRun } from "../../calibration/fit/result.js";
import type { PartResult } from "../contract/part.js";
import { coefficientTable } from "../presentation/calibration-tables.js";
import type { Fact } from "../presentation/calibration-text.js";
import { describeTool } from "../presentation/conditions-text.js";
import { ALONG_PATH, partMap, pathPlot } from "../presentation/part-plots.js";
import { markTable, partFacts, recordingFacts, stretchTable } from "../presentation/part-tables.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import type { PlotSpec } from "../presentation/plot.js";
import { factList, section, table, textElement } from "./markup.js";
import { page, warningNotes, WIDTH } from "./page.js";

const CUTTING =
  "Forces act on the tool, along the machine's axes. The program's cutters were taken through the stock in short steps. " +
  "At each, the arcs of the edge that lie in the material went to the same force model as a straight cut's. The tool is " +
  "taken as rigid. A flat end takes no force, and plunges and drilling are given none.";
export const OVERLAY =
  "A part's recording was averaged over whole revolutions, zeroed on the air between its cuts, and laid over the path by " +
  "its forces alone. That gave the start, the feed override and the slowing in corners. The path was then parted into " +
  "stretches, each with its measured mean force.";
export const PART_FIT =
  "Those stretches were fitted like runs. A part counts as eight runs at most, and the intervals also allow for what its " +
  "stretches share: the zero, the override, the spindle's speed and the grain of the stock's model.";
/** A program may have thousands. */
const MOST_ROWS = 200;

const figure = (plot: PlotSpec, height: number): string => `<figure>${plotToSvg(plot, WIDTH, height)}</figure>`;
const more = (rows: unknown[]): string =>
  rows.length > MOST_ROWS ? textElement("p", `The first ${MOST_ROWS} of ${rows.length} are shown.`, "muted") : "";

export function partSection({ name, part, meanVectorError }: CalibratedRun): string {
  if (!part) return "";
  const { stretches } = part;
  return section(
    `The part ${name}`,
    factList(recordingFacts(part, meanVectorError)),
    table(stretchTable(stretches.slice(0, MOST_ROWS))),
    more(stretches),
  );
}

export function partReportHtml(result: PartResult): string {
  const { name, stock, tools, marked, recording, fit, warnings } = result;
  const conditions: Fact[] = [
    ["Stock", `${["X", "Y", "Z"].map((axis, i) => `${axis} ${stock.from[i]} to ${stock.to[i]}`).join(", ")} mm`],
    ...tools.map(({ number, tool }): Fact => [number ? `T${number}` : "Tool", describeTool(tool)]),
    ["Forces from", result.source],
  ];
  return page(
    `Forces of ${name}`,
    "Part report",
    result.simulated && "This rests on simulated data, and describes no real cut.",
    [
      section("Summary", factList(partFacts(result)), figure(partMap(result, "Peak force"), 440)),
      section("Warnings", warningNotes(warnings)),
      section("Along the path", ...ALONG_PATH.map((shown, i) => figure(pathPlot(result, shown), i < 2 ? 300 : 190))),
      marked.length > 0 && section("Marked stretches", table(markTable(marked.slice(0, MOST_ROWS))), more(marked)),
      fit &&
        section(
          "Coefficients from the recording",
          textElement("p", fit.verdict.summary, `verdict ${fit.verdict.level}`),
          table(coefficientTable(fit)),
        ),
      recording &&
        section(
          "The recording",
          factList([["Run", recording.name], ["Axes", recording.axes], ...recordingFacts(recording, recording.error)]),
          figure(partMap(result, "Error"), 440),
          table(stretchTable(recording.stretches.slice(0, MOST_ROWS))),
          more(recording.stretches),
        ),
      section("Conditions", factList(conditions)),
      section(
        "Method",
        ...[CUTTING, recording && OVERLAY, fit && PART_FIT].map((text) => text && textElement("p", text)),
      ),
    ],
  );
}
