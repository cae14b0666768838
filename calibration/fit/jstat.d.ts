declare module "jstat" {
  const jStat: {
    studentt: { inv(probability: number, degreesOfFreedom: number): number };
    centralF: { cdf(ratio: number, numeratorFreedom: number, denominatorFreedom: number): number };
  };
  export default jStat;
}
