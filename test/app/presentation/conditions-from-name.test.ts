import { expect, it } from "vitest";
import { settleCut } from "../../../calibration/model/noted-cut.js";
import { cutFromName } from "../../../app/presentation/conditions-from-name.js";

it.each([
  ["6-n6000f300ap3ae25", { rpm: 6000, tableFeed: 300, depth: 3, width: 25 }],
  ["Al7075_8000rpm_fz0p05_ap1,5_ae0.5_down", { rpm: 8000, feed: 0.05, depth: 1.5, width: 0.5, direction: "down" }],
  ["S12000 F0.08 ap200um conventional", { rpm: 12_000, feed: 0.08, depth: 0.2, direction: "up" }],
  ["depth-3mm", { depth: 3 }],
  ["ap2mmae5mm", { depth: 2, width: 5 }],
  ["n6000rpm_2", { rpm: 6000 }],
  ["run600_setup_fz005_n3_f2_map4", {}],
  ["2026-12-20 steel 1045", {}],
  ["cut_F24IN_3000RPM", { rpm: 3000, tableFeed: 609.6 }],
  ["3000rpm 24ipm doc0.125in woc_0p25_inch", { rpm: 3000, tableFeed: 609.6, depth: 3.175, width: 6.35 }],
  ["fz0.002ipt_ap50thou", { feed: 0.0508, depth: 1.27 }],
  ["ap0.1inae0.2in", { depth: 2.54, width: 5.08 }],
  ["n1.2e4_fz5e-2_ap2E-01mm", { rpm: 12_000, feed: 0.05, depth: 0.2 }],
  ["1.2e+4rpm_f5e-02", { rpm: 12_000, feed: 0.05 }],
  ["12krpm_f300mmmin_ap3d10", { rpm: 12_000, tableFeed: 300, depth: 3 }],
  ["n6000_f300dry_ap2.csv", { rpm: 6000, tableFeed: 300, depth: 2 }],
  // A unit that is in doubt, or is not converted, leaves its condition empty.
  ["S3000_F24ipm_ap0.1", { rpm: 3000, tableFeed: 609.6 }],
  ["inch_S3000_F24_ap0.1", { rpm: 3000 }],
  ["ap0.1_in", {}],
  ["ap1-8in_ae1/4in", {}],
  ["s300sfm_f0.004ipr_ae50pct", {}],
  ["f0.2mmrev_ae0.5D_ap3e25", {}],
  ["f0.2mm_rev_ae50%", {}],
])("the name %s proposes %j", (name, cut) => expect(cutFromName(name)).toEqual(cut));

it("a table feed becomes the feed per tooth only once the flutes are known, and a full width a slot", () => {
  const noted = { rpm: 6000, tableFeed: 300, width: 25 };
  expect(settleCut(noted)).toEqual({ rpm: 6000, width: 25 });
  expect(settleCut(noted, { flutes: 2, diameter: 25 })).toEqual({ rpm: 6000, feed: 0.025 });
});
