/** Forces of 1800 and 700 N/mm² times the chip, plus 20 and 35 N/mm at the edge. */
export const ORTHOGONAL_TABLE = [
  "Rake [°],Speed [m/min],Uncut chip [mm],Width [mm],Main force [N],Thrust force [N],Chip thickness [mm]",
  "10,60,0.05,2,220,140,0.125",
  "10,60,0.1,2,400,210,0.25",
  "10,60,0.2,2,760,350,0.5",
].join("\n");
