// The open dialogs, so that nothing takes one away from under the user's edits.

/** Asks the user, and answers true, if the dialog holds edits. It calls `leave` once they agree to lose them. */
export type EditGuard = (leave: () => void) => boolean;

/** The last is on top. */
export const editGuards: EditGuard[] = [];

/** Does `leave` at once, or after the user has agreed to lose what they entered. */
export function unlessEdited(leave: () => void): void {
  if (!editGuards.toReversed().some((asks) => asks(leave))) leave();
}
