import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { Async } from "../ui/Async";
import { Card } from "../ui/Page";

const HiddenEntry = graphql(`
  query Evidence($rulingId: ID!) {
    ruling(id: $rulingId) {
      entry {
        title
        content
        tags
        metadata
      }
    }
  }
`);

/** The entry that a ruling hid, for those who may see it. */
export function Evidence({ rulingId }: { rulingId: string }) {
  return (
    <Card title="The entry">
      <Async query={useApi(HiddenEntry, { rulingId })}>
        {({ ruling }) =>
          ruling?.entry ? (
            <blockquote className="prose" dir="auto">
              {ruling.entry.title && <strong>{`${ruling.entry.title}\n`}</strong>}
              {ruling.entry.content}
              {ruling.entry.tags.length > 0 && `\n\nTags: ${ruling.entry.tags.join(", ")}`}
              {ruling.entry.metadata != null && `\n\nMetadata: ${JSON.stringify(ruling.entry.metadata)}`}
            </blockquote>
          ) : (
            <p className="muted">
              It is gone, or you may not read it. A hidden entry is for its author, and for the electors of an open appeal.
            </p>
          )
        }
      </Async>
    </Card>
  );
}
