// Every warning's code with its usual cure, in order of rank: of two warnings, the earlier is the likelier cause.
// Those that bear on a verdict also have their gist, which completes "because". docs/troubleshooting.md has the causes.
import { hasQuantity, type Phrase, say, textOf, type Words } from "./phrase.js";
import { NOTES } from "./warning-notes.js";

/** The study or a recording is wrong, so the coefficients are too. */
const FAULTS = {
  frame: ["the dynamometer's frame does not match the forces", "Set the frame as proposed."],
  "response-scale": [
    "the frequency response has the wrong scale",
    "Give it as measured over applied force, from well below the resonance.",
  ],
  clipping: ["a signal is clipped", "Choose a larger measuring range on the amplifier and record the cut again."],
  "short-cut": [
    "a cut is never steady",
    "Cut a block that is longer than the cutter's diameter, or use a smaller cutter.",
  ],
  chatter: ["a cut chatters", "Cut again with less depth, another speed or a shorter tool, or leave this run out."],
  flutes: ["the number of flutes does not match the forces", "Check the number of flutes, and the speed."],
  feed: ["one run's feed does not match its forces", "Correct its feed, or leave the run out."],
  swapped: ["two runs look swapped", "Swap their feeds."],
  axes: ["the axes look swapped or mirrored", "Set the axes as proposed, and check the mounting."],
  direction: ["up and down milling look swapped", "Check the direction of each run. The other one fits these forces."],
  width: ["the width of cut does not match the forces", "Measure the width of cut, and correct it."],
  offset: [
    "the cutter's place on the block does not match the forces",
    "Measure where the block lay, and enter its offset.",
  ],
  stock: [
    "the stock does not match the forces",
    "Measure the block and its place in the program's coordinates, and correct the stock.",
  ],
  lean: ["the cutter's lead or tilt does not match the forces", "Check the program, and enter the lead and the tilt."],
  "feed-per-revolution": ["the feeds look like feeds per revolution", "Divide each feed by the number of flutes."],
  wear: [
    "the edge wore from run to run",
    "Use a fresh edge and shorter cuts, with the feeds shuffled and the first repeated at the end. Or fit the first run alone, by waveform.",
  ],
  "mixed-simulated": [
    "simulated runs are mixed with real ones",
    "Leave them out: they say nothing about a real material.",
  ],
  "mixed-axes": [
    "the runs were recorded with different axes",
    "If the dynamometer was moved between them, calibrate them apart.",
  ],
};

/** The coefficients may be off by more than their intervals say. */
const DOUBTS = {
  "not-milling": [
    "the force is steady, as in turning, in drilling or behind a low filter",
    "Read the means of turning or drilling on Runs, since only milling is modelled. If this is milling, check the stated cut and the amplifier's filter.",
  ],
  ambiguous: ["the forces can be explained in more than one way", "Make the measurement that decides between them."],
  implausible: [
    "they are unlike those of usual materials",
    "Check the axes, and that the dynamometer lies square to the feed. If both are right, this material is unusual.",
  ],
  helix: ["the helix does not match the forces", "Enter the cutter's helix."],
  "part-misfit": [
    "the model misses the forces along the part",
    "Check the tools, the stock and the program. Look at the stretches with the largest errors.",
  ],
  "low-coefficient": [
    "they are too low for the material",
    "Check that the feeds are per tooth, and check the depth and the amplifier's scale.",
  ],
  "mixed-tools": [
    "a run is stored with another tool",
    "Correct the wrong one, or leave those runs out. The study's was used.",
  ],
  "mixed-scales": [
    "the runs were recorded with different scales",
    "Give the older runs the true scales with Scale… on Runs, or leave them out.",
  ],
  "mixed-materials": [
    "the runs name different materials",
    "Calibrate each by itself, or give them one name if they are one.",
  ],
  conditions: ["the study contradicts a stored run", "Correct the wrong one. The study's was used."],
  "helix-or-depth": [
    "the helix or the depth does not match the forces",
    "Check the depth of cut and the cutter's helix.",
  ],
  "repeated-run": ["one recording is used twice", "Name each once, or give each its own window."],
  "set-changed": ["they differ from the saved set", "Compare the two results. The saved set is as it was."],
  "force-unit": ["the unit of the forces is not sure", "If they are volts or kN, give the scale in N per unit."],
  "force-size": [
    "the forces are of an implausible size",
    "Check their unit. If the numbers are a converter's counts, give the scale in N per count.",
  ],
  "mixed-units": [
    "the forces are in different units",
    "If that is wrong, give three scales, each in N per number as written.",
  ],
  "decimal-mark": [
    "a file's decimal mark is not sure",
    "Check the size of the forces. To leave no doubt, write the numbers with no thousands separator.",
  ],
  "mostly-lost": ["most samples of a recording were lost", "Check the columns, the cable and the baud rate."],
  "layout-changed": [
    "a device's lines changed their layout",
    "The samples before that may be start-up lines. Leave them out of the window, or record again.",
  ],
  "channel-time": ["the channels were not sampled together", "Export the channels at one rate, with one time column."],
  "mixed-cells": ["a spreadsheet mixes numbers and text", "Check the values, or import the original text file."],
  "assumed-columns": ["a file's columns were guessed", "If that is wrong, name the columns in order, such as t,x,y,z."],
  "label-mismatch": ["a label contradicts its column", "Name the columns in the order of the line."],
  "six-axis-error": ["the sensor reported an error", "See the device's manual."],
  "integer-coding": [
    "a device's integers may be misread",
    "Connect with no load on the dynamometer, or have the device send floats.",
  ],
  "rate-mismatch": ["the sample rate is not sure", "Check the rate: times and spindle speeds depend on it."],
  "samples-missing": [
    "samples went missing on the way",
    "Plug the device straight into the computer, close other programs, and record the cut again.",
  ],
  "time-unit": ["the unit of time is not sure", "If it is not in seconds, give its unit or the rate."],
  "time-constant": [
    "the amplifier does not hold a steady force",
    "Choose the amplifier's long time constant and cut again, or use the refined coefficients.",
  ],
  "interrupted-cut": ["the cut is interrupted", "Cut solid material, or use the refined coefficients."],
  unexplained: [
    "a misfit is unexplained",
    "Compare the model with each run on Validate, and check that run's conditions, the cutter and the rig.",
  ],
  speed: [
    "the spindle did not turn at the stated speed",
    "Check the speed, the spindle override, the flute count and the sample rate. At another speed the feed per tooth differs too.",
  ],
  "several-cuts": [
    "a recording holds several cuts",
    "Split the recording into runs, or set the window on the cut that these conditions belong to.",
  ],
  "several-recordings": ["a file holds several recordings", 'Choose one with "table".'],
  "missing-tooth": [
    "one tooth hardly cuts",
    "Look for a broken edge or a missing insert, measure the runout, and check the flute count and the speed.",
  ],
  "zero-step": [
    "the zero stepped during a cut",
    "Move the zero to the air that is like the cut, and start the coolant well before it.",
  ],
  drift: [
    "the zero drifted far",
    "Clean and dry the connectors, let the amplifier warm up, and reset it just before the cut.",
  ],
  unsteady: ["a window is not steady", "Move the window off the entry and exit, or record a longer cut."],
  "few-revolutions": [
    "few revolutions were averaged",
    "Record a longer cut or widen the window, to 8 revolutions or more.",
  ],
  "no-ripple": [
    "no tooth shows in a recording",
    "Check that the window lies on the cut, and not on an offset such as coolant. Only teeth that overlap evenly, or a low-pass filter, give a cut with no ripple.",
  ],
  undersampled: [
    "the teeth pass too fast for the sample rate",
    "Record at a higher sample rate, or cut at a lower speed.",
  ],
  "minimum-chip": ["a chip is too thin to be cut", "Raise the feed, or leave this run out of the fit."],
  runout: ["runout biases them", "Identify the runout in the fit, or clamp the tool truer."],
  trochoid: [
    "the true chip differs from the plain model's",
    "Use the refined coefficients, or calibrate with a wider cut and lower feeds.",
  ],
  bending: [
    "the cut is not as wide as stated",
    "Use the refined coefficients, or calibrate with a stiffer tool or a wider cut.",
  ],
  rubbing: [
    "the cutter's end rubs on the floor",
    "Use the refined coefficients, or calibrate with the tip below the material.",
  ],
  "channels-mix": ["the channels read each other", "Check the rig with known weights, and enter its crosstalk."],
  "factor-text": ["a factor holds text among its numbers", "Give it a plain number, or leave it empty."],
  "no-level": ["some runs lack a factor, and were left out", "Give those runs the factor, spelt as in the others."],
  "unfitted-group": ["a group could not be fitted", "Check the factors of its runs, or add runs to it."],
  "tool-life": [
    "they change as the edge wears",
    "Fit each pass by itself, or let the coefficients vary with VB. Wear is then the finding.",
  ],
  torque: [
    "the torque does not match the forces",
    "Check the scales of the torque and of the forces, and that the dynamometer lies square to the feed.",
  ],
  "cutting-speed": [
    "they change with the speed",
    "Fit each speed by itself, or let the coefficients vary with the speed. The refined ones hold in the middle.",
  ],
  "tip-effect": [
    "they change along the edge",
    "Let them vary along the edge, or calibrate at the depth that you will cut at.",
  ],
  nonlinear: [
    "the force is not linear in the chip thickness",
    "Use the Kienzle law if its leave-one-run-out error is lower, or calibrate over a narrower range of feeds.",
  ],
  "no-air": [
    "no air confirms the zero",
    "Record a second of air before and after each cut. An offset goes straight into the edge coefficients.",
  ],
  ringing: [
    "the dynamometer rings",
    "Compensate the ringing, or lower the spindle speed, or mount a lighter workpiece.",
  ],
  "low-pass": [
    "a filter rounds the forces",
    "Turn the amplifier's low-pass filter off, or raise it to ten times the teeth's frequency.",
  ],
  pitch: ["the flutes are unequally spaced", "Enter the cutter's pitch."],
  blow: [
    "the fit uses an empirical blow",
    "Compare them with the mean method's, or compensate with a tap test's response.",
  ],
  "missing-axis": ["an axis was not measured", "Record all three axes if you need them."],
  "too-few-runs": ["there are too few runs for intervals", "Add runs; five feeds give useful intervals."],
  "amplifier-silent": [
    "overloads may have gone unseen",
    "Check the amplifier's cable, and look at the peaks of that run.",
  ],
  "amplifier-reset": ["an amplifier went to reset", "Zero the rig, and record the cut again."],
  "mean-not-held": [
    "the amplifier may not hold a mean force",
    "Choose the long time constant, the live signal and no high-pass. Check with a weight that a load holds.",
  ],
  "cut-short": ["a file was cut short", "If the file was copied or saved only in part, get it again."],
  "corrupt-block": [
    "stored samples are damaged",
    "Check the disk, or take this run from a backup. The rest of the run is whole.",
  ],
  interrupted: [
    "a recording was interrupted",
    "Check that it holds the whole cut. The samples up to the fault are kept.",
  ],
};

/** What a fault or a doubt brings about. Alone, each is a doubt. */
const SYMPTOMS = {
  outlier: [
    "one run disagrees with the others",
    "Check its feed, depth, window and zero. Then repeat the cut, or leave it out of the fit.",
  ],
  "negative-coefficient": [
    "one is clearly negative",
    "Check that each run has its own feed, and that the forces were zeroed in air.",
  ],
  "poor-fit": [
    "the model misses the shape of the forces",
    "Check the cutter, the depth and the width. If the flutes cut unequally, identify the runout.",
  ],
  "poor-prediction": [
    "the model misses a check run",
    "Check this run's conditions. If they are right, calibrate with cuts more like it.",
  ],
  inseparable: ["the runs hardly separate them", "Add runs over a wider range of feeds, at least three to one."],
};

const RANKED = { fault: FAULTS, doubt: DOUBTS, symptom: SYMPTOMS, note: NOTES };

/** Stable, lower-case and hyphenated, for programs to match on. */
export type WarningCode = keyof (typeof FAULTS & typeof DOUBTS & typeof SYMPTOMS & typeof NOTES);

interface Listing {
  kind: keyof typeof RANKED;
  rank: number;
  gist: string;
  cure: string;
}

export const WARNINGS = Object.fromEntries(
  Object.entries(RANKED)
    .flatMap(([kind, codes]) =>
      Object.entries<string | string[]>(codes).map(([code, words]) => ({ kind, code, words })),
    )
    .map(({ kind, code, words }, rank) => {
      const [gist, cure] = typeof words === "string" ? ["", words] : words;
      return [code, { kind, rank, gist, cure }];
    }),
) as Record<WarningCode, Listing>;

/** With the flutes put right, such a feed fits every force and leaves the cutting coefficients wrong in proportion. */
export const FEED_FOLLOWS_FLUTES = "A feed per tooth that you worked out with the wrong number must be corrected too.";

/** The change to a study that the signal speaks for. Lengths are in mm and angles in degrees. */
export interface Proposal {
  axes?: string;
  frame?: "spindle" | "surface" | "rotating";
  fit?: { bending: true };
  tool?: { flutes?: number; helix?: number };
  /** Each `run` is an index in the study's order. */
  cuts?: {
    run: number;
    feed?: number;
    width?: number;
    direction?: "up" | "down";
    offset?: number;
    lead?: number;
    tilt?: number;
  }[];
}

/** A reason to doubt a result, which is still given. */
export interface Warning<Code extends string = WarningCode> {
  code: Code;
  /** The plain reason. */
  message: string;
  /** What to do about it. A warning that was stored long ago may have none. */
  cure?: string;
  /** The message and the cure with their quantities as values, where they have any. */
  wording?: { message?: Phrase; cure?: Phrase };
  /** The run it is about, as an index in the study's order. */
  run?: number;
  /** In place of `run`, where the same is said of several. */
  runs?: number[];
  /** The code of an earlier warning, of which this one is likely a consequence. */
  causedBy?: Code;
  /** Where this case is graver or slighter than its code usually is. A fault makes a result unusable; a note leaves it good. */
  severity?: "fault" | "doubt" | "note";
  /** How far its cause moves the coefficients, as a share of Ktc, where that is known and matters. */
  moves?: number;
  /** The explanation of the forces that it speaks of, by name. With the code `ambiguous`, those that tie. */
  explanations?: string[];
  proposal?: Proposal;
  /** With the code `axes`: the proposed mapping, such as `y,x,-z`. */
  axes?: string;
}

export type WarningDetails = Omit<Warning, "code" | "message" | "cure" | "wording"> & { cure?: string | Phrase };

/** A warning with its code's usual cure, unless `details` hold one that fits the case better. */
export function warning(code: WarningCode, message: string | Phrase, details: WarningDetails = {}): Warning {
  const { cure = WARNINGS[code].cure, ...rest } = details;
  const wording = { ...(hasQuantity(message) && { message }), ...(hasQuantity(cure) && { cure }) };
  const plain = { code, message: textOf(message), cure: textOf(cure), ...rest };
  return wording.message || wording.cure ? { ...plain, wording } : plain;
}

export const messageOf = ({ message, wording }: Warning): Words => wording?.message ?? message;
export const cureOf = ({ cure = "", wording }: Warning): Words => wording?.cure ?? cure;

/** The same warning, said of a run or a file. */
export function warningAbout(subject: string, raised: Warning): Warning {
  const message = say`${subject}: ${messageOf(raised)}`;
  return {
    ...raised,
    message: textOf(message),
    ...(hasQuantity(message) && { wording: { ...raised.wording, message } }),
  };
}
