import { type ReactElement, useId } from "react";

interface Props {
  label: string;
  name: string;
  problem?: string;
  /** Renders the control, with the attributes that tie it to its label and its problem. */
  children: (props: { id: string; name: string; "aria-invalid": boolean; "aria-describedby": string }) => ReactElement;
}

export function Field({ label, name, problem, children }: Props): ReactElement {
  const id = useId();
  return (
    <div className={`field ${name}`}>
      <label htmlFor={id}>{label}</label>
      {children({ id, name, "aria-invalid": problem !== undefined, "aria-describedby": `${id}-problem` })}
      <small id={`${id}-problem`} aria-live="polite">
        {problem}
      </small>
    </div>
  );
}
