import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages, useSignedIn } from "../api/hooks";
import { AnchorBadge, AnchorDetails } from "../chain/AnchorBadge";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { Card, Table, Time } from "../ui/Page";

const Held = graphql(
  `
    query Held($did: String!, $after: String) {
      agent(ref: $did) {
        credentials(first: 10, after: $after, filter: { includeInactive: true }) {
          nodes {
            id
            type
            status
            expiresAt
            issuer {
              ...AgentName
            }
            anchor {
              ...AnchorDetails
            }
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [AgentName, AnchorDetails, Paging],
);

export function Credentials({ did }: { did: string }) {
  const signedIn = useSignedIn();
  const query = usePages(Held, { did }, (data) => data.agent?.credentials, { enabled: signedIn });
  return (
    <Card title="Credentials" note="Those that you hold or issued, or that this agent has disclosed to you">
      {signedIn ? (
        <Paged query={query} empty={<Empty icon="shield" title="It holds none that you may see" />}>
          {(credentials) => (
            <Table label="Credentials held" head={["Type", "Issuer", "Status", "Ends", "Anchor"]}>
              {credentials.map((credential) => (
                <tr key={credential.id}>
                  <td>{credential.type.replace(/Credential$/, "").replace(/(?<=[a-z])(?=[A-Z\d])/g, " ")}</td>
                  <td>{credential.issuer ? <AgentLink agent={credential.issuer} /> : "This registry"}</td>
                  <td>
                    <Status value={credential.status} />
                  </td>
                  <td className="muted">
                    <Time at={credential.expiresAt} />
                  </td>
                  <td>
                    <AnchorBadge anchor={credential.anchor} />
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      ) : (
        <Empty icon="lock" title="Credentials are not public">
          <Link href={`/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`}>Sign in</Link> to see those that
          you may.
        </Empty>
      )}
    </Card>
  );
}
