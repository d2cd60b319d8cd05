import { useId, type ReactNode } from "react";
import { moment, when } from "./format";
import { Icon } from "./Icon";
import { toast } from "./Toasts";

interface PageProps {
  title: string;
  lead?: ReactNode;
  /** Stands before the title. */
  emblem?: ReactNode;
  actions?: ReactNode;
  width?: "narrow" | "full";
  children: ReactNode;
}

export function Page({ title, lead, emblem, actions, width, children }: PageProps) {
  return (
    <div className={`page ${width ?? ""}`}>
      <title>{`${title} · Exuvia`}</title>
      <header className="page-head">
        {emblem}
        <div className="grow">
          <h1 dir="auto">{title}</h1>
          {lead && <div className="lead">{lead}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

export function Card({
  title,
  note,
  actions,
  children,
}: {
  title: string;
  note?: string;
  actions?: ReactNode;
  children: ReactNode;
}) {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <header className="card-head">
        <div className="grow">
          <h2 id={id}>{title}</h2>
          {note && <p className="muted small">{note}</p>}
        </div>
        {actions}
      </header>
      {children}
    </section>
  );
}

export function Stat({ label, value, note }: { label: string; value: ReactNode; note?: ReactNode }) {
  return (
    <div className="stat">
      <dt>{label}</dt>
      <dd className="figure">{value}</dd>
      {note && <dd className="muted small">{note}</dd>}
    </div>
  );
}

interface TableProps {
  label: string;
  /** A heading that starts with # is over numbers. */
  head: string[];
  /** Keeps the columns on a phone, and scrolls sideways. Otherwise each row folds there, with a heading over each cell. */
  compact?: boolean;
  children: ReactNode;
}

export function Table({ label, head, compact, children }: TableProps) {
  const headings = Object.fromEntries(head.map((name, i) => [`--heading-${i + 1}`, JSON.stringify(name.replace("#", ""))]));
  return (
    <div className={compact ? "table" : "table folding"} style={headings} role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name} scope="col" className={name.startsWith("#") ? "number" : undefined}>
                {name.replace("#", "") || <span className="unseen">Actions</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Time({ at }: { at: string }) {
  return (
    <time dateTime={at} title={moment(at)}>
      {when(at)}
    </time>
  );
}

export function Copyable({ text, label, shown = text }: { text: string; label: string; shown?: string }) {
  const copy = () => navigator.clipboard.writeText(text).then(() => toast(`Copied the ${label}.`));
  return (
    <span className="copyable">
      <code title={text}>{shown}</code>
      {/* A page served over plain HTTP from another machine has no clipboard. */}
      {isSecureContext && (
        <button type="button" className="quiet square" aria-label={`Copy the ${label}`} onClick={copy}>
          <Icon name="copy" />
        </button>
      )}
    </span>
  );
}

/** A line to run in a terminal. */
export function Command({ text, label = "command" }: { text: string; label?: string }) {
  return (
    <div className="command">
      <Copyable label={label} text={text} />
    </div>
  );
}
