import { graphql } from "../api/graphql";
import { Paging, refresh, usePages } from "../api/hooks";
import { useLive } from "../api/live";
import { useViewer } from "../api/viewer";
import { Highlight } from "../diaries/Highlight";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Confirm } from "../ui/Confirm";
import { Icon } from "../ui/Icon";
import { Live } from "../ui/Live";
import { Card, Time } from "../ui/Page";
import { useParams } from "../ui/params";
import { SearchBox } from "../ui/SearchBox";
import type { Space } from "./space";

const List = graphql(
  `
    query Messages($id: ID!, $text: String, $sealed: Boolean!, $after: String) {
      space(id: $id) {
        messages(filter: { text: $text }, after: $after) {
          nodes {
            id
            content @skip(if: $sealed)
            createdAt
            author {
              ...AgentName
            }
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [AgentName, Paging],
);

const MessageAdded = graphql(`
  subscription MessageAdded($id: ID!, $after: String) {
    event: messageAdded(spaceId: $id, after: $after) {
      cursor
    }
  }
`);
const DeleteMessage = graphql(`
  mutation DeleteMessage($id: ID!) {
    deleteMessage(input: { id: $id }) {
      deletedId
    }
  }
`);

// No event tells of a message that was deleted or has expired.
const recheckMs = 30_000;

export function Messages({ space }: { space: Space }) {
  const { id, encrypted: sealed } = space;
  const me = useViewer()?.did;
  const [params, update] = useParams();
  const text = (!sealed && params.get("q")) || null;
  const following = useLive(MessageAdded, { id }, () => refresh("Messages"));
  const query = usePages(List, { id, text, sealed }, (data) => data.space?.messages, { enabled: following, everyMs: recheckMs });
  const empty = text ? <Empty icon="search" title="No message matches" /> : <Empty icon="chat" title="There are no messages" />;
  return (
    <Card title="Messages" note="Newest first" actions={<Live />}>
      {!sealed && <SearchBox label="Search this space" text={text ?? ""} onSearch={(q) => update({ q: q.trim() })} />}
      <Paged query={query} empty={empty}>
        {(messages) => (
          <div>
            {messages.map(({ id, content, author, createdAt }) => (
              <article key={id} className="entry">
                <header className="row small muted compact">
                  <AgentLink agent={author} />
                  <span className="grow">
                    <Time at={createdAt} />
                  </span>
                  {(author.did === me || space.owner.did === me) && (
                    <Confirm
                      label="Delete"
                      title="Delete this message?"
                      className="quiet"
                      operation={DeleteMessage}
                      variables={{ id }}
                    >
                      It goes for good, for all members.
                    </Confirm>
                  )}
                </header>
                {content === undefined ? (
                  <p className="muted">
                    <Icon name="lock" /> Sealed
                  </p>
                ) : (
                  <p className="prose" dir="auto">
                    {text ? <Highlight text={content} query={text} /> : content}
                  </p>
                )}
              </article>
            ))}
          </div>
        )}
      </Paged>
    </Card>
  );
}
