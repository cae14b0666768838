/** Sized for A4 and Letter alike: 720 px of content is 190 mm. */
export const STYLE = `
@page { margin: 14mm 10mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9px Helvetica, Arial, sans-serif; } }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 720px; margin: 24px auto; color: #1b2430; background: #fff; font: 12px/1.45 Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
@media print { body { margin: 0 auto; } }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 20px 0 8px; padding-bottom: 2px; border-bottom: 1.5px solid; font-size: 15px; }
h3 { margin: 10px 0 4px; font-size: 12px; }
h2, h3 { break-after: avoid; }
p { margin: 6px 0; }
figure, tr, dl, section:last-child, .note, .halves { break-inside: avoid; }
figure { margin: 0 0 10px; }
figure > svg, .halves > svg { display: block; max-width: 100%; height: auto; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 14px; align-content: start; margin: 8px 0; }
dt, th, .muted { color: #566272; }
dd { margin: 0; }
.details dd { white-space: pre-wrap; }
table { width: 100%; border-collapse: collapse; font-size: 11px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 5px; border-bottom: 1px solid #d9dfe7; text-align: left; }
th { font-weight: normal; vertical-align: bottom; }
td:first-child { overflow-wrap: anywhere; min-width: 6em; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.halves { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 24px; }
.note, .verdict { margin: 6px 0; padding: 4px 10px; border-left: 3px solid #7a5200; background: #fff6e0; }
.note > * { margin: 0; }
.verdict { padding-block: 8px; font-size: 13px; }
.verdict.good { border-color: #17683a; background: #e6f5ea; }
.verdict.unusable { border-color: #b01e25; background: #fdeaea; }
.simulated { padding: 6px 10px; border: 2px solid #b01e25; color: #b01e25; font-weight: bold; }
.equation { margin-left: 24px; white-space: pre-wrap; }
`;

/** A page that is taken out of a simulated report still says so. */
export const SIMULATED_PAGES = `
@page { @bottom-left { content: "SIMULATED"; color: #b01e25; font: bold 9px Helvetica, Arial, sans-serif; } }
`;
