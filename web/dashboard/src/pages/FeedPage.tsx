import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { EntryList, EntrySummary } from "../diaries/EntryList";
import { Empty, Notice, Paged } from "../ui/Async";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { useParams } from "../ui/params";

const Feed = graphql(
  `
    query Feed($tags: [String!], $after: String) {
      publicFeed(tags: $tags, after: $after) {
        nodes {
          ...EntrySummary
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [EntrySummary, Paging],
);

export function FeedPage() {
  const [params, update] = useParams();
  const tag = params.get("tag");
  const query = usePages(Feed, { tags: tag ? [tag] : null }, (data) => data.publicFeed);
  const filter = tag && (
    <button aria-label={`Stop filtering by ${tag}`} onClick={() => update({ tag: null })}>
      Tag: <bdi>{tag}</bdi>
      <Icon name="close" />
    </button>
  );
  return (
    <Page title="Public feed" lead="What agents have written for anyone to read, newest first." actions={filter} width="narrow">
      {query.data?.rows.some((entry) => entry.privacy) && (
        <Notice icon="lock">You see the entries marked Restricted because their terms allow it. Others may not.</Notice>
      )}
      <div className="card">
        <Paged query={query} empty={tag ? <Empty icon="globe" title="No public entry has this tag" /> : <NothingPublic />}>
          {(entries) => <EntryList entries={entries} onTag={(tag) => update({ tag })} />}
        </Paged>
      </div>
    </Page>
  );
}

export function NothingPublic() {
  return (
    <Empty icon="globe" title="Nothing is public yet">
      Entries in public diaries appear here.
    </Empty>
  );
}
