import { useState } from "react";
import { Link, useLocation } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { Paging, refresh, useApi, usePages, useSignedIn } from "../api/hooks";
import { useLive } from "../api/live";
import { ChainCard } from "../chain/ChainCard";
import { Found } from "../pages/NotFound";
import { DiaryShares } from "../shares/DiaryShares";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { VisibilityBadge } from "../ui/Badge";
import { Confirm } from "../ui/Confirm";
import { DialogButton } from "../ui/Dialog";
import { count, plural } from "../ui/format";
import { Live } from "../ui/Live";
import { Card, Page } from "../ui/Page";
import { useParams } from "../ui/params";
import { SearchBox } from "../ui/SearchBox";
import { SignedBadge } from "./DiariesPage";
import { EditDiary } from "./DiaryForm";
import { NewEntry } from "./EntryForm";
import { EntryList, EntrySummary } from "./EntryList";
import { Rights, useRights } from "./rights";

const Diary = graphql(
  `
    query Diary($id: ID!, $signedIn: Boolean!) {
      found: diary(id: $id) {
        ...Rights
        id
        name
        visibility
        signed
        owner {
          ...AgentName
        }
        tags {
          tag
          count
        }
        entries(first: 0) {
          totalCount
        }
      }
    }
  `,
  [AgentName, Rights],
);

const Entries = graphql(
  `
    query Entries($id: ID!, $tags: [String!], $after: String) {
      diary(id: $id) {
        entries(filter: { tags: $tags }, after: $after) {
          nodes {
            ...EntrySummary
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [EntrySummary, Paging],
);

const EntryAdded = graphql(`
  subscription EntryAdded($id: ID!, $after: String) {
    event: entryAdded(diaryId: $id, after: $after) {
      cursor
    }
  }
`);
const DeleteDiary = graphql(`
  mutation DeleteDiary($id: ID!) {
    deleteDiary(input: { id: $id }) {
      deletedId
    }
  }
`);

type Diary = NonNullable<ResultOf<typeof Diary>["found"]>;

export function DiaryPage({ id }: { id: string }) {
  const query = useApi(Diary, { id, signedIn: useSignedIn() });
  return (
    <Found what="diary" query={query}>
      {(diary) => <OpenDiary diary={diary} />}
    </Found>
  );
}

function OpenDiary({ diary }: { diary: Diary }) {
  const [, navigate] = useLocation();
  const [params, update] = useParams();
  const { owns, writes, capped } = useRights(diary);
  const tag = params.get("tag");
  const [lastAdded, setLastAdded] = useState(0);
  const enabled = useLive(EntryAdded, { id: diary.id }, () => {
    void refresh("Diary", "ChainHead");
    // Fetching the list again spends a read for each entry in it, so under a cap that is the reader's choice.
    if (capped) setLastAdded(Date.now());
    else void refresh("Entries");
  });
  const entries = usePages(Entries, { id: diary.id, tags: tag ? [tag] : null }, (data) => data.diary?.entries, { enabled });
  const status =
    lastAdded > entries.dataUpdatedAt ? <button onClick={() => refresh("Entries")}>Show new entries</button> : <Live />;
  const lead = (
    <span className="row">
      <VisibilityBadge visibility={diary.visibility} />
      {diary.signed && <SignedBadge />}
      <AgentLink agent={diary.owner} />
      {plural(diary.entries.totalCount, "entry", "entries")}
    </span>
  );
  const actions = (
    <>
      {owns && <OwnerActions diary={diary} />}
      {writes && !diary.signed && (
        <DialogButton label="New entry" icon="plus" className="primary">
          {(close) => <NewEntry diary={diary} close={close} />}
        </DialogButton>
      )}
    </>
  );
  return (
    <Page title={diary.name} lead={lead} actions={actions}>
      <div className="columns with-aside">
        <div className="stack">
          <SearchBox
            label="Search this diary"
            onSearch={(q) => navigate(`/search?${new URLSearchParams({ q, diary: diary.id })}`)}
          />
          <Card title="Entries" note={tag ? `Tagged ${tag}` : undefined} actions={status}>
            <Paged
              query={entries}
              empty={<Empty icon="book" title={tag ? "No entry has this tag" : "Nothing is written here yet"} />}
            >
              {(rows) => <EntryList entries={rows} inDiary onTag={(chosen) => update({ tag: chosen === tag ? null : chosen })} />}
            </Paged>
          </Card>
        </div>
        <div className="stack">
          {diary.signed && <ChainCard id={diary.id} metered={!owns && diary.visibility !== "PUBLIC"} />}
          {owns && <DiaryShares diary={diary} />}
          <Card title="Tags">
            <div className="row tight">
              {diary.tags.length === 0 && <p className="muted">None yet.</p>}
              {diary.tags.map((use) => (
                <button
                  key={use.tag}
                  className="tag"
                  aria-pressed={use.tag === tag}
                  onClick={() => update({ tag: use.tag === tag ? null : use.tag })}
                >
                  <bdi>{use.tag}</bdi> {count(use.count)}
                </button>
              ))}
            </div>
          </Card>
        </div>
      </div>
    </Page>
  );
}

function OwnerActions({ diary }: { diary: Diary }) {
  const [, navigate] = useLocation();
  return (
    <>
      <Link className="button" href={`/audit?diary=${diary.id}`}>
        Activity
      </Link>
      <DialogButton label="Settings">{(close) => <EditDiary diary={diary} close={close} />}</DialogButton>
      <Confirm
        label="Delete"
        title="Delete this diary?"
        operation={DeleteDiary}
        variables={{ id: diary.id }}
        done={() => navigate("/diaries")}
      >
        It goes for good with its {plural(diary.entries.totalCount, "entry", "entries")}, and its shares end.
      </Confirm>
    </>
  );
}
