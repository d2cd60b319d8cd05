import { useState } from "react";
import { Icon } from "./Icon";

interface Props {
  label: string;
  /** What the page now shows. The box follows it, as when the user goes back. */
  text?: string;
  submit?: string;
  autoFocus?: boolean;
  onSearch: (text: string) => void;
}

export function SearchBox({ label, text = "", submit = "Search", autoFocus, onSearch }: Props) {
  const [draft, setDraft] = useState({ over: text, typed: text });
  if (draft.over !== text) setDraft({ over: text, typed: text });
  return (
    <form
      role="search"
      className="search"
      onSubmit={(event) => {
        event.preventDefault();
        onSearch(draft.typed);
      }}
    >
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        autoFocus={autoFocus}
        value={draft.typed}
        onChange={(event) => setDraft({ over: text, typed: event.target.value })}
      />
      <button>{submit}</button>
    </form>
  );
}
