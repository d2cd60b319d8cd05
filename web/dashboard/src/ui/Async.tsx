import type { UseInfiniteQueryResult, UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { passes } from "../api/request";
import { Icon, type IconName } from "./Icon";

export function Loading() {
  return (
    <div className="skeleton" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({ icon, title, children }: { icon: IconName; title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Failed({ error, retry }: { error: Error; retry: () => unknown }) {
  return (
    <div className="empty failed" role="alert">
      <Icon name="alert" />
      <strong>This could not be loaded</strong>
      <div>{error.message}</div>
      <button onClick={() => retry()}>Try again</button>
    </div>
  );
}

/** Shows a query's data, or else that it is loading or has failed. An outage leaves what is shown, and what was typed into it. */
export function Async<Data>({ query, children }: { query: UseQueryResult<Data>; children: (data: Data) => ReactNode }) {
  if (query.isError && !(query.isRefetchError && passes(query.error)))
    return <Failed error={query.error} retry={query.refetch} />;
  if (query.data === undefined) return <Loading />;
  return (
    <>
      <Problem error={query.error} />
      {children(query.data)}
    </>
  );
}

interface PagedProps<Row> {
  query: UseInfiniteQueryResult<{ rows: Row[] }>;
  empty: ReactNode;
  children: (rows: Row[]) => ReactNode;
}

/** The same for a list, with a button for its next page. */
export function Paged<Row>({ query, empty, children }: PagedProps<Row>) {
  if (query.isError && !query.isFetchNextPageError) return <Failed error={query.error} retry={query.refetch} />;
  if (!query.data) return <Loading />;
  if (query.data.rows.length === 0) return empty;
  return (
    <>
      {children(query.data.rows)}
      <Problem error={query.error} />
      {query.hasNextPage && (
        <button
          className="more"
          aria-busy={query.isFetchingNextPage}
          onClick={() => query.fetchNextPage({ cancelRefetch: false })}
        >
          Show more
        </button>
      )}
    </>
  );
}

/** Why an action failed, next to what the user typed. */
export function Problem({ error }: { error: Error | null }) {
  return error && <Notice tone="bad">{error.message}</Notice>;
}

export function Notice({
  tone = "plain",
  icon,
  children,
}: {
  tone?: "plain" | "good" | "warn" | "bad";
  icon?: IconName;
  children: ReactNode;
}) {
  return (
    <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={icon ?? "alert"} />
      <div>{children}</div>
    </div>
  );
}
