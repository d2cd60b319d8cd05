import { useEffect, useId, useRef, useState, type ReactNode, type SyntheticEvent } from "react";
import { Icon, type IconName } from "./Icon";
import { Command } from "./Page";

interface Props {
  label: string;
  title?: string;
  icon?: IconName;
  className?: string;
  children: (close: () => void) => ReactNode;
}

/** A button that opens a modal dialog. The browser traps the focus, and hands it back. */
export function DialogButton({ label, title = label, icon, className, children }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" className={className} onClick={() => setOpen(true)}>
        {icon && <Icon name={icon} />}
        {label}
      </button>
      {open && (
        <Dialog title={title} onClosed={() => setOpen(false)}>
          {children}
        </Dialog>
      )}
    </>
  );
}

interface CommandsProps extends Omit<Props, "children"> {
  /** Each under its heading. */
  commands: Record<string, string>;
  children: ReactNode;
}

/** A button for what takes the agent's key. It shows the commands to run instead. */
export function CommandsButton({ commands, children, ...button }: CommandsProps) {
  return (
    <DialogButton {...button}>
      {(close) => (
        <div className="stack">
          <p className="muted">
            {children} A browser holds no key, so do it in a terminal, with this agent's <code>--profile</code>.
          </p>
          {Object.entries(commands).map(([purpose, text]) => (
            <div key={purpose} className="field">
              <strong>{purpose}</strong>
              <Command label={`command ${purpose.toLowerCase()}`} text={text} />
            </div>
          ))}
          <div className="row end">
            <button onClick={close}>Close</button>
          </div>
        </div>
      )}
    </DialogButton>
  );
}

function Dialog({ title, onClosed, children }: { title: string; onClosed: () => void; children: Props["children"] }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [warned, setWarned] = useState(false);
  useEffect(() => dialog.current?.showModal(), []);
  const guardDraft = (event: SyntheticEvent<HTMLDialogElement>) => {
    const drafted = [...event.currentTarget.querySelectorAll("textarea")].some((box) => box.value.trim() !== "");
    if (!drafted || warned) return;
    event.preventDefault();
    setWarned(true);
  };
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClosed} onCancel={guardDraft} onInput={() => setWarned(false)}>
      <h2 id={id}>{title}</h2>
      {warned && (
        <p className="muted" role="status">
          Press Escape again to close without saving.
        </p>
      )}
      {children(() => dialog.current?.close())}
    </dialog>
  );
}
