/** A short length of cutting edge, as a force law sees it. */
export interface EdgeElement {
  /** mm from the tool axis. */
  radius: number;
  /** Axial immersion angle κ in degrees: 90 on a cylinder, 0 at a ball's tip. */
  kappa: number;
  /** Local helix angle in degrees. */
  helix: number;
  /** Cutting speed in m/min. */
  speed: number;
}
