/** A reason to doubt a result, which is still given. */
export interface Warning {
  /** Stable, lower-case and hyphenated, for programs to match on. */
  code: string;
  /** The plain reason. */
  message: string;
  /** What to do about it. */
  cure?: string;
  /** The run it is about, as an index in the study's order. */
  run?: number;
  /** With the code `axes`: the proposed mapping, such as `y,x,-z`. */
  axes?: string;
}
