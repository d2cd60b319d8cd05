/** How many things wait behind a link of the menu. */
export function Count({ waiting }: { waiting?: number }) {
  if (!waiting) return null;
  return (
    <span className="count">
      {waiting}
      <span className="unseen"> waiting</span>
    </span>
  );
}
