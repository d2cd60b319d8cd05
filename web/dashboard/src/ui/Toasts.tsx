import { Store, useStore } from "../api/store";

const lifetimeMs = 6000;
const shown = new Store<{ id: number; text: string }[]>([]);
let nextId = 0;

/** Says something in passing, to screen readers too. */
export function toast(text: string) {
  const id = nextId++;
  shown.set([...shown.get().slice(-2), { id, text }]);
  setTimeout(() => shown.set(shown.get().filter((other) => other.id !== id)), lifetimeMs);
}

export function Toasts() {
  return (
    <div className="toasts" role="status" aria-label="Notifications">
      {useStore(shown).map(({ id, text }) => (
        <p key={id}>{text}</p>
      ))}
    </div>
  );
}
