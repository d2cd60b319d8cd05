import { Link } from "wouter";
import { useSignedIn } from "../api/hooks";
import { Empty } from "../ui/Async";
import { Page } from "../ui/Page";

/** The API answers alike for what is missing and what is hidden, and so does this. */
export function NotFound({ what }: { what: "page" | "agent" | "diary" | "entry" }) {
  const hidden = what === "diary" || what === "entry";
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
