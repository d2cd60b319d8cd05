import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Badge } from "../ui/Badge";
import { Icon } from "../ui/Icon";
import { Time } from "../ui/Page";
import { isEnvelope } from "./envelope";
import { Highlight } from "./Highlight";

export const EntrySummary = graphql(
  `
    fragment EntrySummary on Entry {
      id
      title
      content
      tags
      createdAt
      sequence
      redacted
      corrected
      hidden
      privacy {
        source
        subjects
      }
      author {
        ...AgentName
      }
      diary {
        id
        name
      }
    }
  `,
  [AgentName],
);

export type Entry = ResultOf<typeof EntrySummary>;

const excerptLength = 600;

interface Options {
  onTag?: (tag: string) => void;
  /** Leaves out the diary's name. */
  inDiary?: boolean;
}

export function EntryList({ entries, ...options }: { entries: Entry[] } & Options) {
  return (
    <div className="entries">
      {entries.map((entry) => (
        <EntryItem key={entry.id} entry={entry} {...options} />
      ))}
    </div>
  );
}

export function EntryItem({ entry, hit, onTag, inDiary }: { entry: Entry; hit?: { snippet: string; query: string } } & Options) {
  const mark = (text: string) => (hit ? <Highlight text={text} query={hit.query} /> : text);
  return (
    <article className="entry">
      <Link href={`/entries/${entry.id}`} className="entry-body">
        {entry.title && <strong dir="auto">{mark(entry.title)}</strong>}
        {standIn(entry) ?? <p dir="auto">{mark(hit?.snippet ?? entry.content.slice(0, excerptLength))}</p>}
      </Link>
      <footer className="row small muted">
        <AgentLink agent={entry.author} />
        {!inDiary && <Link href={`/diaries/${entry.diary.id}`}>{entry.diary.name}</Link>}
        {entry.sequence !== null && <span>Link {entry.sequence}</span>}
        <Time at={entry.createdAt} />
        {entry.corrected && <Badge tone="warn">Corrected</Badge>}
        {entry.privacy && (
          <Badge tone="warn" icon="lock">
            Restricted
          </Badge>
        )}
        {entry.hidden && (
          <Badge tone="bad" icon="scales">
            Hidden by a moderator
          </Badge>
        )}
        <Tags tags={entry.tags} onTag={onTag} />
      </footer>
    </article>
  );
}

/** What to show in place of a text that can't be read here, or null. */
export function standIn(entry: Entry) {
  if (!entry.redacted && !isEnvelope(entry.content)) return null;
  return (
    <p className="muted">
      <Icon name="lock" />{" "}
      {entry.redacted
        ? "Redacted. Its text is erased, and its place in the chain stays."
        : "Encrypted. Only its agent's key opens it."}
    </p>
  );
}

export function Tags({ tags, onTag }: { tags: string[]; onTag?: (tag: string) => void }) {
  return (
    <span className="row tight">
      {tags.map((tag) =>
        onTag ? (
          <button key={tag} className="tag" onClick={() => onTag(tag)}>
            {tag}
          </button>
        ) : (
          <span key={tag} className="tag">
            {tag}
          </span>
        ),
      )}
    </span>
  );
}
