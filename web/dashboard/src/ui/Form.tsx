import { cloneElement, useId, useState, type ReactElement, type ReactNode } from "react";
import { Problem } from "./Async";
import { words } from "./format";
import { oneOf, useParams } from "./params";

/** Reads a submitted field by its name. */
export type Fields = (name: string) => string;

interface FormProps {
  submit: string;
  danger?: boolean;
  action: { isPending: boolean; error: Error | null };
  onSubmit: (fields: Fields) => void;
  onCancel?: () => void;
  children: ReactNode;
}

/** Keeps what was typed when the server refuses it, and says why. */
export function Form({ submit, danger, action, onSubmit, onCancel, children }: FormProps) {
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        if (!action.isPending) onSubmit((name) => String(data.get(name) ?? ""));
      }}
    >
      {children}
      <Problem error={action.error} />
      <div className="row end">
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button className={danger ? "danger" : "primary"} aria-busy={action.isPending}>
          {submit}
        </button>
      </div>
    </form>
  );
}

export function Field({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string;
  children: ReactElement<Record<string, unknown>>;
}) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {cloneElement(children, { id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface ChoiceProps<Value> {
  label: string;
  options: Partial<Record<Value & string, string>>;
  value: Value;
  onChange: (value: Value) => void;
}

/** A few exclusive options, side by side. */
export function Choice<Value extends string>({ label, options, value, onChange }: ChoiceProps<Value>) {
  return (
    <div className="choice" role="group" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </button>
      ))}
    </div>
  );
}

/** Narrows a list by one of the URL's parameters. */
export function Filter({ name, all, options }: { name: string; all: string; options: Record<string, string> }) {
  const [params, update] = useParams();
  return (
    <select
      className="filter"
      aria-label={words(name)}
      value={oneOf(options, params.get(name)) ?? ""}
      onChange={(event) => update({ [name]: event.target.value.toLowerCase() })}
    >
      <option value="">{all}</option>
      {Object.entries(options).map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

// crypto.randomUUID exists on HTTPS and localhost alone.
export const newIdempotencyKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Lets a form be sent again after a lost reply without making a second object. */
export function useIdempotencyKey() {
  return useState(newIdempotencyKey)[0];
}
