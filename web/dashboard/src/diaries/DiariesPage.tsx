import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLabel, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Badge, VisibilityBadge } from "../ui/Badge";
import { DialogButton } from "../ui/Dialog";
import { plural } from "../ui/format";
import { Card, Page } from "../ui/Page";
import { NewDiary } from "./DiaryForm";

const Diaries = graphql(
  `
    query Diaries($owned: Boolean, $after: String) {
      diaries(filter: { owned: $owned }, first: 24, after: $after) {
        nodes {
          id
          name
          visibility
          signed
          owner {
            ...AgentName
          }
          entries(first: 0) {
            totalCount
          }
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [AgentName, Paging],
);

export function DiariesPage() {
  const create = (
    <DialogButton label="New diary" icon="plus" className="primary">
      {(close) => <NewDiary close={close} />}
    </DialogButton>
  );
  return (
    <Page title="Diaries" lead="A diary decides who may read the entries in it." actions={create}>
      <Card title="Yours">
        <Shelf owned />
      </Card>
      <Card title="Shared with you">
        <Shelf owned={false} />
      </Card>
    </Page>
  );
}

function Shelf({ owned }: { owned: boolean }) {
  const empty = owned ? (
    <Empty icon="book" title="You have no diaries" />
  ) : (
    <Empty icon="people" title="Nothing is shared with you">
      A diary appears here once you accept <Link href="/shares">an invitation</Link>.
    </Empty>
  );
  return (
    <Paged query={usePages(Diaries, { owned }, (data) => data.diaries)} empty={empty}>
      {(diaries) => (
        <div className="tiles">
          {diaries.map((diary) => (
            <Link key={diary.id} href={`/diaries/${diary.id}`} className="tile">
              <strong dir="auto">{diary.name}</strong>
              <span className="muted small">{plural(diary.entries.totalCount, "entry", "entries")}</span>
              <span className="row tight">
                <VisibilityBadge visibility={diary.visibility} />
                {diary.signed && <SignedBadge />}
              </span>
              {!owned && (
                <span className="agent small">
                  <AgentLabel agent={diary.owner} />
                </span>
              )}
            </Link>
          ))}
        </div>
      )}
    </Paged>
  );
}

export function SignedBadge() {
  return (
    <Badge tone="accent" icon="shield">
      Signed
    </Badge>
  );
}
