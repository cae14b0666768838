// The README of a study's zip: enough for a stranger to use the data without millforce.
import type { Frame } from "../../calibration/model/axes.js";
import {
  factorNames,
  TOOL,
  unitOfFactor,
  PASS,
  WEAR,
  CUT_LENGTH,
  CUTTING_TIME,
} from "../../calibration/model/factors.js";
import type { CompleteStudy } from "../../calibration/study.js";
import type { RunSource } from "../contract/studies.js";
import { describeCut, describeTool } from "../presentation/conditions-text.js";
import { describeFactors } from "../presentation/factor-text.js";
import { counted } from "../presentation/numbers.js";
import { provenanceOf } from "../presentation/run-scales.js";
import { rigFacts } from "../report/rig-facts.js";
import { VERSION } from "../runtime/version.js";
import type { StoredRuns } from "./complete-study.js";

/** Users' words stay words, whatever shows the Markdown. */
const plain = (text: string): string => text.replaceAll(/[\\`*_[\]<>|#&~]/g, "\\$&").replaceAll(/\s+/g, " ");

const list = (facts: [name: string, text: string | undefined][]): string =>
  facts.flatMap(([name, text]) => (text ? `- **${plain(name)}:** ${plain(text)}` : [])).join("\n");

const table = (rows: string[][]): string =>
  rows
    .map((cells) => cells.map(plain))
    .toSpliced(
      1,
      0,
      rows[0].map(() => "---"),
    )
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");

const MEANINGS = new Map([
  [WEAR, "the width of the flank wear land after the run; absent where it was not measured"],
  [PASS, "the number of the pass in a tool's life"],
  [TOOL, "tells tools of one geometry apart"],
  [CUT_LENGTH, "how far the tool had been fed through the material by the end of the run"],
  [CUTTING_TIME, "how long the tool had cut by the end of the run"],
]);

const FRAMES: Record<Frame, string | undefined> = {
  spindle: undefined,
  surface: "its z is the normal of the surface, and not the spindle's axis",
  rotating: "it turns with the tool, and so do its x and y",
};

const FORMAT = `- \`study.json\` holds the tool, the axes, each run's cut and factors, and the settings of the fit.
- Each \`.csv\` is one recording in UTF-8, with a line of headings that give the units, commas between the columns and a
  decimal point. Its first columns are the time in s and the forces Fx, Fy and Fz in N. They are in the dynamometer's own
  axes, with its scale and zero, and with no filter or correction of drift. An empty cell is a lost sample or a channel
  that was not measured.
- The \`.csv.json\` beside it describes that recording: its conditions, rig, notes, gaps, overloads and warnings.

Lengths are in mm, angles in degrees, speeds in rpm and feeds in mm per tooth. The axes name the measured channels that
give the force on the tool along the feed (x), to the left of it (y) and up the spindle (z).`;

/** `files` has the recording of each run, where it has one. */
export function studyReadme(study: CompleteStudy, stored: StoredRuns, files: (string | undefined)[]): string {
  const { runs, tool } = study;
  const sources = stored.map((run): RunSource =>
    run
      ? { kind: "stored", simulated: run.simulated, rate: run.rate, ...provenanceOf(run) }
      : { kind: "means", simulated: false },
  );
  const simulated = runs.filter((run) => run.simulated).length;
  const factors = factorNames(runs);
  const rows = runs.map((run, i) => [
    run.name ?? "",
    files[i] ?? "mean forces in study.json",
    describeCut(run),
    ...(factors.length > 0 ? [describeFactors(run.factors)] : []),
    [run.role ?? "fit", run.simulated && "simulated", stored[i]?.status === "interrupted" && "interrupted"]
      .filter(Boolean)
      .join(", "),
  ]);
  const explained = factors.filter((name) => MEANINGS.has(name));
  const parts = [
    `# ${plain(study.name ?? `Milling forces${study.material ? ` in ${study.material}` : ""}`)}`,
    `The cutting forces of ${counted(runs.length, "milling run")}, with the conditions of each.`,
    simulated > 0 &&
      `**${simulated === runs.length ? "All" : simulated} of these runs ${simulated === 1 && runs.length > 1 ? "is" : "are"} simulated, and no measurement.**`,
    list([
      ["Made by", study.operator ?? "not stated"],
      ["Machine", study.machine],
      ["Material", study.material],
      ["Tool", describeTool(tool)],
      ["Axes", study.axes],
      ["Dynamometer", study.frame && FRAMES[study.frame]],
      ["Packed", `${new Date().toISOString().slice(0, 10)}, with millforce ${VERSION}`],
    ]),
    ...(study.comments?.split(/\n\s*\n/).map(plain) ?? []),
    "## Measurement",
    ...rigFacts({ runs: runs.map(({ name = "", role = "fit" }) => ({ name, role })), sources }).map(list),
    "## Files",
    FORMAT,
    "## Runs",
    table([["Run", "File", "Cut", ...(factors.length > 0 ? ["Factors"] : []), "Use"], ...rows]),
    "A run whose use is `check` is only predicted, and one that is `excluded` takes no part.",
    list(
      explained.map((name) => [unitOfFactor(name) ? `${name}, in ${unitOfFactor(name)}` : name, MEANINGS.get(name)]),
    ),
    "## Repeating the fit",
    "Unpack this zip and run `millforce calibrate study.json`, or open the zip on the Calibrate screen of millforce.",
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
