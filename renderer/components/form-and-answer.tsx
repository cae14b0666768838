import { type ComponentChildren, createContext, type JSX } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";

const FormFault = createContext(false);

/** Whether a field of the surrounding `FormAndAnswer` is faulty, so that its answer is to entries that are not on view. */
export const useFormFault = (): boolean => useContext(FormFault);

/**
 * A form at the side, and its answer beside it. A faulty field hands on no value, so meanwhile the answer is greyed and
 * out of use, unless it is `explained` already.
 */
export function FormAndAnswer(props: {
  inputs: ComponentChildren;
  explained?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const form = useRef<HTMLDivElement>(null);
  const [faulty, setFaulty] = useState(false);
  useLayoutEffect(() => {
    const look = (): void => setFaulty(Boolean(form.current?.querySelector('[aria-invalid="true"]:not(dialog *)')));
    const observer = new MutationObserver(look);
    if (form.current)
      observer.observe(form.current, { subtree: true, childList: true, attributeFilter: ["aria-invalid"] });
    look();
    return () => observer.disconnect();
  }, []);
  const outdated = faulty && !props.explained;
  return (
    <FormFault.Provider value={faulty}>
      <div class="screen split">
        <div ref={form} class="column">
          {props.inputs}
        </div>
        <div class="column">
          {outdated && (
            <p class="note warning" role="status">
              Mend the marked field. What is greyed below belongs to earlier entries.
            </p>
          )}
          <div class="answer" inert={outdated}>
            {props.children}
          </div>
        </div>
      </div>
    </FormFault.Provider>
  );
}
