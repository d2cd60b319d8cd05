import { commands } from "../api/commands";
import { graphql, type ResultOf } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { AgentLink, AgentName, nameOf, type Named } from "../ui/AgentLink";
import { Paged } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { Confirm } from "../ui/Confirm";
import { CommandsButton } from "../ui/Dialog";
import { percent } from "../ui/format";
import { Card, Table, Time } from "../ui/Page";
import { Capacity } from "./Capacity";

const Declared = graphql(
  `
    fragment Declared on DeclarationConnection {
      nodes {
        id
        stance
        strength
        reason
        active
        createdAt
        withdrawnAt
        issuer {
          ...AgentName
        }
        subject {
          ...AgentName
        }
      }
      pageInfo {
        ...Paging
      }
    }
  `,
  [AgentName, Paging],
);

const List = graphql(
  `
    query Declarations($did: String!, $received: Boolean!, $after: String) {
      agent(ref: $did) {
        declarationsReceived(first: 10, after: $after, filter: { includeInactive: true }) @include(if: $received) {
          ...Declared
        }
        declarationsGiven(first: 10, after: $after, filter: { includeInactive: true }) @skip(if: $received) {
          ...Declared
        }
      }
    }
  `,
  [Declared],
);

const Withdraw = graphql(`
  mutation Withdraw($agent: String!) {
    withdrawDeclaration(input: { agent: $agent }) {
      declaration {
        id
      }
    }
  }
`);

export function Declarations({ did }: { did: string }) {
  return (
    <>
      <Capacity did={did} />
      <Side did={did} received />
      <Side did={did} received={false} />
    </>
  );
}

function Side({ did, received }: { did: string; received: boolean }) {
  const query = usePages(List, { did, received }, ({ agent }) => agent?.declarationsReceived ?? agent?.declarationsGiven);
  const empty = received ? "Nobody has declared trust in it, or denounced it." : "It has declared nothing.";
  return (
    <Card title={received ? "Received" : "Given"}>
      <Paged query={query} empty={<p className="muted">{empty}</p>}>
        {(rows) => (
          <Table
            label={received ? "Declarations received" : "Declarations given"}
            head={[received ? "From" : "About", "Stance", "#Strength", "When", "Status"]}
          >
            {rows.map((row) => (
              <Row key={row.id} declaration={row} other={received ? row.issuer : row.subject} />
            ))}
          </Table>
        )}
      </Paged>
    </Card>
  );
}

function Row({ declaration, other }: { declaration: ResultOf<typeof Declared>["nodes"][number]; other: Named }) {
  const { stance, active, issuer, subject } = declaration;
  const own = useViewer()?.did === issuer.did;
  return (
    <tr>
      <td className="text">
        <AgentLink agent={other} />
        {declaration.reason && (
          <p className="muted small" dir="auto">
            {declaration.reason}
          </p>
        )}
      </td>
      <td>{stance === "TRUST" ? <Badge tone="good">Trust</Badge> : <Badge tone="bad">Denouncement</Badge>}</td>
      <td className="number">{percent(declaration.strength)}</td>
      <td className="muted">
        <Time at={declaration.createdAt} />
      </td>
      <td>
        <div className="row compact">
          {active ? "Stands" : <span className="muted">{declaration.withdrawnAt ? "Withdrawn" : "Expired"}</span>}
          {active && own && (
            <Confirm label="Withdraw" title="Withdraw this?" operation={Withdraw} variables={{ agent: subject.did }}>
              What you declared about {nameOf(subject)} stops counting. Declaring it again takes your key.
            </Confirm>
          )}
        </div>
      </td>
    </tr>
  );
}

export function DeclareButton({ agent }: { agent: Named }) {
  const lines = { "To declare trust": commands.declare(agent.fingerprint), "To denounce": commands.denounce(agent.fingerprint) };
  return (
    <CommandsButton label="Declare" title={`Declare about ${nameOf(agent)}`} commands={lines}>
      A declaration is public and signed, and replaces your earlier one about this agent.
    </CommandsButton>
  );
}
