import { LAW_KEYS, LAWS } from "../../calibration/model/laws/index.js";
import { leans } from "../../calibration/model/lean.js";
import type { StudyResult } from "../contract/studies.js";
import { textElement } from "./markup.js";
import { OVERLAY, PART_FIT } from "./part.js";

const FRAME =
  "Forces act on the tool. x is the feed direction, z points up the spindle, and the spindle turns clockwise seen " +
  "from above. The immersion angle φ runs clockwise from +y; θ is that of the first flute's tip. An element of the " +
  "edge with axial immersion angle κ, at a feed f per tooth, takes tangential, radial and axial forces (q = t, r, a):";
const EQUATION = "dFq = Kqc·h·db + Kqe·ds,      h = f·sin φ·sin κ,      db = dz / sin κ";
const EDGE_LENGTH = {
  projected: "The edge length ds is taken as the chip width db.",
  helical: "The edge length ds is the true length of the helical edge.",
};
const AXIAL_SIGN = {
  standard: "On a cylinder, Fz = −Fa.",
  textbook: "On a cylinder, Fz = +Fa, as in textbook formulas for flat end mills.",
};
const LEAN =
  "With a lead λ, the chip is h = f·(cos λ·sin φ·sin κ − sin λ·cos κ), and the depth runs along the surface's normal.";
const ON_SURFACE = "Forces are given along the feed, its left and that normal.";
const BENDING =
  "The tool's steady bending under these forces, from its modes across the feed, changes the width of cut.";
const ROTATING =
  "The dynamometer turns with the tool. Each run was aligned with the model in the dynamometer's own axes, and its " +
  "forces were then turned back. Their intervals take the mounting angle as known.";
const SIGNALS =
  "In each recording the steady cut was found, unless its window was given. Offset and drift were taken from the level " +
  "air beside the cut, where the recording holds any. The spindle speed was measured from the tachometer or the forces, and whole " +
  "revolutions were averaged by angle, with no filter. A run with no measured speed gave only its mean forces.";
const FITS = {
  mean:
    "The six coefficients were fitted by least squares to the mean forces of all fitted runs at once (after " +
    "Gradišek, Kalveram and Weinert, 2004). Their 95 % intervals follow from the scatter of those means, with " +
    "Student's t.",
  waveform:
    "The six coefficients and each run's phase were fitted by least squares to the averaged revolutions. " +
    "Neighbouring angles share their errors, so the 95 % intervals come from a jackknife over groups of revolutions " +
    "and over runs.",
};
const RUNOUT = "Each flute's radius was fitted too; a flute removes what all earlier ones left.";
const RINGING =
  "The model was passed through the dynamometer's response before it was compared with a measurement. Means are " +
  "not changed by this.";
const BLOW = "Each tooth also strikes the mode with a blow, an empirical term that the force law lacks.";
const REFINED =
  "The refined coefficients come from the means and the revolutions together, each weighted by its own misfit, with " +
  "every effect that lowers a penalised likelihood. All plots and errors are those of the plain fit.";
const GROUPS =
  "Each group was fitted and checked by itself, and predicts its own runs. A ratio's interval is Fieller's. A factor " +
  "was tested by Wilks's Λ on the mean forces, with each run as one observation of all its axes.";
const FUNCTIONS =
  "The functions' terms were added for as long as they predicted runs that were left out better, by more than the " +
  "standard error of that gain. The intervals take the chosen terms as given.";
const ERRORS =
  "Errors are model less measurement, over the size of the measurement. A peak is the largest magnitude in the " +
  "averaged revolution. nrmse is the RMS difference between that revolution and the phase-aligned model, over the " +
  "measured peak-to-peak. Check runs took no part in the fit. A dash marks what the data cannot tell.";

/** How these very numbers were reached. */
export function methodText(result: StudyResult): string {
  const { method, conventions, runs, runout, ringing } = result;
  const laws = LAW_KEYS.map(
    (key) => result[key] && `${LAWS[key].title}, ${LAWS[key].equation}, was fitted to the same mean forces.`,
  );
  const paragraph = (...sentences: (string | false | null)[]): string =>
    textElement("p", sentences.filter(Boolean).join(" "));
  const isLeaning = runs.some(({ cut }) => leans(cut));
  const isStruck = ringing?.source === "modes" && Object.values(ringing.modes).some(({ blow }) => blow);
  return [
    paragraph(FRAME),
    textElement("p", EQUATION, "equation"),
    paragraph(
      EDGE_LENGTH[conventions.edgeLength],
      AXIAL_SIGN[conventions.axialSign],
      isLeaning && LEAN,
      isLeaning && result.frame === "surface" && ON_SURFACE,
      result.bending === true && BENDING,
      result.mounting !== undefined && ROTATING,
    ),
    runs.every(({ part }) => part)
      ? ""
      : paragraph(runs.some(({ revolutions }) => revolutions) ? SIGNALS : "The mean forces were typed in."),
    runs.some(({ part }) => part)
      ? paragraph(OVERLAY, runs.some(({ part, role }) => part && role === "fit") && PART_FIT)
      : "",
    paragraph(FITS[method], runout !== null && RUNOUT, ringing && RINGING, isStruck && BLOW, ...laws),
    result.groups || result.model.terms
      ? paragraph(result.groups ? GROUPS : null, result.model.terms ? FUNCTIONS : null)
      : "",
    result.refined?.allowsFor.length ? paragraph(REFINED) : "",
    paragraph(ERRORS),
  ].join("\n");
}
