import { useId, useMemo, useState, type KeyboardEvent } from "react";
import { AgentLabel } from "../ui/AgentLink";
import { Icon } from "../ui/Icon";
import { find, type Network } from "./network";

const mostShown = 7;

/** Suggests the agents on screen. It passes on a whole fingerprint or DID of any other as it is. */
export function AgentPicker({ label, network, onPick }: { label: string; network?: Network; onPick: (agent: string) => void }) {
  const id = useId();
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const [focused, setFocused] = useState(false);
  const open = focused && text.trim() !== "";
  const matches = useMemo(() => (open && network ? find(network, text).slice(0, mostShown) : []), [open, network, text]);
  const whole = /^(did:moltrust:[\da-f]{16}|[\da-f]{4}(-[\da-f]{4}){3})$/i.test(text.trim()) ? text.trim() : undefined;
  const pick = (agent?: string) => {
    if (!agent) return;
    setText("");
    onPick(agent);
  };
  const press = (event: KeyboardEvent) => {
    if (event.key === "Enter") pick(matches[active]?.fingerprint ?? whole);
    else if (event.key === "Escape") setText("");
    else if (event.key === "ArrowDown") setActive(Math.max(0, Math.min(active + 1, matches.length - 1)));
    else if (event.key === "ArrowUp") setActive(Math.max(active - 1, 0));
    else return;
    event.preventDefault();
  };
  return (
    <div className="search picker">
      <Icon name="search" />
      <input
        role="combobox"
        aria-label={label}
        aria-expanded={matches.length > 0}
        aria-controls={id}
        aria-activedescendant={matches.length > 0 ? `${id}-${active}` : undefined}
        placeholder={label}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setActive(0);
        }}
        onKeyDown={press}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      <ul
        id={id}
        role="listbox"
        aria-label="Agents"
        className="popup"
        hidden={matches.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {matches.map((member, i) => (
          <li
            key={member.did}
            id={`${id}-${i}`}
            role="option"
            aria-selected={i === active}
            className="agent"
            onClick={() => pick(member.fingerprint)}
          >
            <AgentLabel agent={member} />
          </li>
        ))}
      </ul>
      {open && matches.length === 0 && (
        <p className="popup muted small" role="status">
          {whole ? "Press Enter to look it up." : "No agent here matches."}
        </p>
      )}
    </div>
  );
}
