declare module "jstat" {
  const jStat: {
    /** The regularised incomplete beta function. */
    ibeta(x: number, a: number, b: number): number;
    studentt: { inv(probability: number, degreesOfFreedom: number): number };
    centralF: { cdf(ratio: number, numeratorFreedom: number, denominatorFreedom: number): number };
  };
  export default jStat;
}
