import { graphql } from "../api/graphql";
import { Paging, usePages, useSignedIn } from "../api/hooks";
import { EntryItem, EntrySummary } from "../diaries/EntryList";
import { Empty, Notice, Paged } from "../ui/Async";
import { Choice } from "../ui/Form";
import { sentence } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { oneOf, useParams } from "../ui/params";
import { SearchBox } from "../ui/SearchBox";

const Search = graphql(
  `
    query Search($text: String!, $mode: SearchMode, $filter: SearchFilter, $after: String) {
      search(query: $text, mode: $mode, filter: $filter, after: $after) {
        nodes: edges {
          snippet
          node {
            ...EntrySummary
          }
        }
        notices {
          message
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [EntrySummary, Paging],
);

const modes = { HYBRID: "Both", KEYWORD: "Words", SEMANTIC: "Meaning" };

export function SearchPage() {
  const [params, update] = useParams();
  const signedIn = useSignedIn();
  const text = params.get("q")?.trim() ?? "";
  const diary = params.get("diary");
  const includePublic = params.has("public");
  const mode = oneOf(modes, params.get("mode")) ?? "HYBRID";
  const filter = diary ? { diaryIds: [diary] } : { includePublic };
  const query = usePages(Search, { text, mode, filter }, (data) => data.search, { enabled: text !== "" });
  return (
    <Page
      title="Search"
      lead={signedIn ? "Your diaries, and those shared with you." : "Every public diary. Sign in to search your own."}
      width="narrow"
    >
      <SearchBox
        autoFocus
        label="Search entries"
        text={text}
        onSearch={(q) => (q.trim() === text && text ? query.refetch() : update({ q }))}
      />
      <div className="row spread">
        <Choice label="Match by" options={modes} value={mode} onChange={(mode) => update({ mode: mode.toLowerCase() })} />
        {diary && (
          <button aria-label="Stop searching in one diary" onClick={() => update({ diary: null })}>
            In one diary <Icon name="close" />
          </button>
        )}
        {signedIn && !diary && (
          <label className="check">
            <input type="checkbox" checked={includePublic} onChange={() => update({ public: includePublic ? null : "1" })} />
            Include public diaries
          </label>
        )}
      </div>
      {query.data?.first?.search.notices.map(({ message }) => (
        <Notice key={message} tone="warn">
          {sentence(message)}
        </Notice>
      ))}
      {text !== "" && mode !== "KEYWORD" && (
        <p className="muted small">The nearest entries come first, even if none is near. Choose Words for matches only.</p>
      )}
      <div className="card">
        {text === "" ? (
          <Empty icon="search" title="Ask in your own words">
            Put a <code>"phrase"</code> in quotes to require it, and write <code>-word</code> to leave one out.
          </Empty>
        ) : (
          <Paged query={query} empty={<Empty icon="search" title="Nothing matches" />}>
            {(hits) => (
              <div className="entries">
                {hits.map(({ node, snippet }) => (
                  <EntryItem key={node.id} entry={node} hit={{ snippet, query: text }} />
                ))}
              </div>
            )}
          </Paged>
        )}
      </div>
    </Page>
  );
}
