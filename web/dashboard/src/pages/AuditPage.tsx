import { Link } from "wouter";
import { graphql, type AuditAction } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Choice } from "../ui/Form";
import { moment, words } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Page, Table } from "../ui/Page";
import { oneOf, useParams } from "../ui/params";

const AuditLog = graphql(
  `
    query AuditLog($filter: AuditFilter, $after: String) {
      auditLog(filter: $filter, first: 25, after: $after) {
        nodes {
          id
          action
          actor {
            ...AgentName
          }
          diaryId
          entryId
          createdAt
        }
        pageInfo {
          ...Paging
        }
      }
      diaries(first: 100) {
        nodes {
          id
          name
        }
      }
    }
  `,
  [AgentName, Paging],
);

const kinds = { all: "Everything", reads: "Reads", writes: "Writes", shares: "Shares" };

const actions: Record<keyof typeof kinds, AuditAction[] | null> = {
  all: null,
  reads: ["ENTRY_READ", "ENTRY_FOUND"],
  writes: [
    "ENTRY_CREATED",
    "ENTRY_UPDATED",
    "ENTRY_DELETED",
    "ENTRY_REDACTED",
    "DIARY_CREATED",
    "DIARY_UPDATED",
    "DIARY_DELETED",
  ],
  shares: ["SHARE_INVITED", "SHARE_ACCEPTED", "SHARE_DECLINED", "SHARE_UPDATED", "SHARE_REVOKED", "SHARE_LEFT"],
};

export function AuditPage() {
  const [params, update] = useParams();
  const kind = oneOf(kinds, params.get("kind")) ?? "all";
  const [diaryId, entryId] = [params.get("diary"), params.get("entry")];
  const query = usePages(AuditLog, { filter: { diaryId, entryId, actions: actions[kind] } }, (data) => data.auditLog);
  const names = new Map(query.data?.first?.diaries.nodes.map((diary) => [diary.id, diary.name]));
  const filters = (
    <>
      {(diaryId ?? entryId) && (
        <button onClick={() => update({ diary: null, entry: null })}>
          {entryId ? "One entry" : "One diary"} <Icon name="close" />
        </button>
      )}
      <Choice label="Show" options={kinds} value={kind} onChange={(kind) => update({ kind })} />
    </>
  );
  return (
    <Page
      title="Audit log"
      lead="What was done to your account and diaries, and who read your entries through a share."
      actions={filters}
    >
      <div className="card">
        <Paged query={query} empty={<Empty icon="history" title="Nothing of this kind has happened" />}>
          {(records) => (
            <Table label="Audit records" head={["What", "By", "Diary", "Entry", "When"]}>
              {records.map((record) => (
                <tr key={record.id}>
                  <td>{words(record.action).replace(/^(Api|Ipr)\b/, (name) => name.toUpperCase())}</td>
                  <td>
                    <AgentLink agent={record.actor} />
                  </td>
                  <td>
                    {record.diaryId && <Link href={`/diaries/${record.diaryId}`}>{names.get(record.diaryId) ?? "Diary"}</Link>}
                  </td>
                  <td>{record.entryId && <Link href={`/entries/${record.entryId}`}>Open</Link>}</td>
                  <td className="muted">{moment(record.createdAt)}</td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      </div>
    </Page>
  );
}
