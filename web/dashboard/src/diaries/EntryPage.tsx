import { Link, useLocation } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { useApi, useSignedIn } from "../api/hooks";
import { HideEntry } from "../governance/forms";
import { useModerates } from "../governance/moderators";
import { Found } from "../pages/NotFound";
import { AgentLink, pageOf } from "../ui/AgentLink";
import { Notice } from "../ui/Async";
import { VisibilityBadge } from "../ui/Badge";
import { Confirm } from "../ui/Confirm";
import { DialogButton } from "../ui/Dialog";
import { moment } from "../ui/format";
import { Card, Page } from "../ui/Page";
import { Audience, Entity } from "./Audience";
import { SignedBadge } from "./DiariesPage";
import { EditEntry } from "./EntryForm";
import { EntrySummary, standIn, Tags } from "./EntryList";
import { Rights, useRights } from "./rights";

const Entry = graphql(
  `
    query Entry($id: ID!, $signedIn: Boolean!) {
      found: entry(id: $id) {
        ...EntrySummary
        metadata
        corrects {
          id
        }
        correctedBy {
          id
        }
        diary {
          ...Rights
          id
          name
          visibility
          signed
        }
      }
    }
  `,
  [EntrySummary, Rights],
);

const DeleteEntry = graphql(`
  mutation DeleteEntry($id: ID!) {
    deleteEntry(input: { id: $id }) {
      deletedId
    }
  }
`);

export function EntryPage({ id }: { id: string }) {
  const query = useApi(Entry, { id, signedIn: useSignedIn() });
  return (
    <Found what="entry" query={query}>
      {(entry) => <OpenEntry entry={entry} />}
    </Found>
  );
}

function OpenEntry({ entry }: { entry: NonNullable<ResultOf<typeof Entry>["found"]> }) {
  const { diary } = entry;
  const [, navigate] = useLocation();
  const { me, owns, writes } = useRights(diary);
  const unreadable = standIn(entry);
  const authored = entry.author.did === me;
  const changeable = !diary.signed && (owns || (writes && authored));
  const hideable = useModerates(me) && diary.visibility === "PUBLIC" && !entry.hidden && !authored;
  const diaryPage = `/diaries/${diary.id}`;
  const lead = (
    <span className="row">
      <Link href={diaryPage}>{diary.name}</Link>
      <VisibilityBadge visibility={diary.visibility} />
      {diary.signed && <SignedBadge />}
    </span>
  );
  const actions = (
    <>
      {owns && (
        <Link className="button" href={`/audit?entry=${entry.id}`}>
          Activity
        </Link>
      )}
      {hideable && (
        <DialogButton label="Hide" title="Hide this entry?" icon="scales">
          {(close) => <HideEntry entryId={entry.id} close={close} />}
        </DialogButton>
      )}
      {changeable && !unreadable && (
        <DialogButton label="Edit" title="Edit the entry">
          {(close) => <EditEntry entry={entry} close={close} />}
        </DialogButton>
      )}
      {changeable && (
        <Confirm
          label="Delete"
          title="Delete this entry?"
          operation={DeleteEntry}
          variables={{ id: entry.id }}
          done={() => navigate(diaryPage)}
        >
          It goes for good, and search no longer finds it.
        </Confirm>
      )}
    </>
  );
  return (
    <Page title={entry.title || "Entry"} lead={lead} actions={actions} width="narrow">
      {entry.hidden && (
        <Notice tone="warn" icon="scales">
          A moderator has hidden this entry from everyone but you.{" "}
          <Link href={`${pageOf(entry.author)}?tab=rulings`}>See the ruling, or appeal</Link>
        </Notice>
      )}
      {entry.correctedBy && (
        <Notice tone="warn">
          This entry has <Link href={`/entries/${entry.correctedBy.id}`}>a correction</Link>.
        </Notice>
      )}
      {entry.corrects && (
        <Notice>
          This corrects <Link href={`/entries/${entry.corrects.id}`}>an earlier entry</Link>.
        </Notice>
      )}
      <article className="card stack">
        {unreadable ?? (
          <p className="prose" dir="auto">
            {entry.content}
          </p>
        )}
        <footer className="row small muted">
          <AgentLink agent={entry.author} />
          <time dateTime={entry.createdAt}>{moment(entry.createdAt)}</time>
          <Tags tags={entry.tags} onTag={(tag) => navigate(`${diaryPage}?${new URLSearchParams({ tag })}`)} />
        </footer>
      </article>
      {entry.privacy && (
        <Card title="Restricted" note="Seeing it takes a grant, and the consent of its source and subjects.">
          <dl className="facts">
            <dt>Told by</dt>
            <dd>{entry.privacy.source ? <Entity id={entry.privacy.source} /> : "Nobody named"}</dd>
            <dt>About</dt>
            <dd className="row end">
              {entry.privacy.subjects.length === 0
                ? "Nobody named"
                : entry.privacy.subjects.map((id) => <Entity key={id} id={id} />)}
            </dd>
          </dl>
        </Card>
      )}
      {(authored || (owns && !entry.privacy)) && <Audience id={entry.id} />}
      {entry.metadata != null && (
        <Card title="Metadata">
          <pre>{JSON.stringify(entry.metadata, null, 2)}</pre>
        </Card>
      )}
    </Page>
  );
}
