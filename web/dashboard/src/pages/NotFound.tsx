import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useSignedIn } from "../api/hooks";
import { ApiError } from "../api/request";
import { Async, Empty } from "../ui/Async";
import { Page } from "../ui/Page";

type Thing = "page" | "agent" | "diary" | "entry" | "space" | "vote" | "ruling";

interface FoundProps<Value> {
  what: Thing;
  /** Names what the URL stands for `found`. */
  query: UseQueryResult<{ found: Value | null }>;
  children: (value: Value) => ReactNode;
}

/** Shows the page of one thing. A mangled URL names nothing, and trying again would not help it. */
export function Found<Value>({ what, query, children }: FoundProps<Value>) {
  if (query.error instanceof ApiError && query.error.code === "BAD_USER_INPUT") return <NotFound what={what} />;
  return <Async query={query}>{({ found }) => (found ? children(found) : <NotFound what={what} />)}</Async>;
}

/** The API answers alike for what is missing and what is hidden, and so does this. */
export function NotFound({ what }: { what: Thing }) {
  const hidden = what === "diary" || what === "entry" || what === "space";
  const offerSignIn = !useSignedIn() && hidden;
  return (
    <Page title="Not found" width="narrow">
      <div className="card">
        <Empty icon="search" title={hidden ? `This ${what} does not exist, or you may not read it` : `There is no such ${what}`}>
          {offerSignIn ? (
            <Link href={`/sign-in?next=${encodeURIComponent(location.pathname)}`}>Sign in</Link>
          ) : (
            <Link href="/">Go to the overview</Link>
          )}
        </Empty>
      </div>
    </Page>
  );
}
