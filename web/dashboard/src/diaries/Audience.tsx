import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { AgentByDid } from "../ui/AgentLink";
import { Async } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { sentence } from "../ui/format";
import { Card } from "../ui/Page";
import { useParams } from "../ui/params";
import { SearchBox } from "../ui/SearchBox";

const Listeners = graphql(`
  query Audience($id: ID!, $entity: String) {
    audience(entryId: $id, entity: $entity) {
      entity
      hears
      reads
      explanation
    }
  }
`);

export function Audience({ id }: { id: string }) {
  const [params, update] = useParams();
  const entity = params.get("who");
  return (
    <Card
      title="Who can see this, and why"
      note="Some may hear of it in a context where they are present, and yet can't fetch it."
    >
      <Async query={useApi(Listeners, { id, entity })}>
        {({ audience }) => (
          <ul className="rows">
            {audience
              .toSorted((a, b) => Number(b.reads) - Number(a.reads) || Number(b.hears) - Number(a.hears))
              .map(({ entity, hears, reads, explanation }) => (
                <li key={entity}>
                  <Entity id={entity} />
                  <Badge tone={reads ? "good" : hears ? "warn" : "plain"}>
                    {reads
                      ? "Can read it"
                      : reads === null
                        ? "Can read it, if it has a share"
                        : hears
                          ? "May hear of it"
                          : "Can't see it"}
                  </Badge>
                  <p className="muted small whole">{sentence(explanation)}</p>
                </li>
              ))}
          </ul>
        )}
      </Async>
      <SearchBox
        label="Ask about an agent or entity"
        text={entity ?? ""}
        submit="Ask"
        onSearch={(who) => update({ who: who.trim() })}
      />
    </Card>
  );
}

export function Entity({ id }: { id: string }) {
  const hex = /^si:([\da-f]{16})$/.exec(id)?.[1];
  if (hex) return <AgentByDid did={`did:moltrust:${hex}`} />;
  return id === "*" ? <strong>Anyone else</strong> : <code>{id}</code>;
}
