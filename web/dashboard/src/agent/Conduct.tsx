import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { Empty, Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { points, words } from "../ui/format";
import { Card, Table, Time } from "../ui/Page";

const Violations = graphql(
  `
    query Violations($did: String!, $after: String) {
      agent(ref: $did) {
        violations(after: $after) {
          nodes {
            id
            type
            severity
            penalty
            description
            createdAt
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [Paging],
);

const Lifecycle = graphql(
  `
    query Lifecycle($did: String!, $after: String) {
      agent(ref: $did) {
        stateChanges(after: $after) {
          nodes {
            current
            reason
            note
            createdAt
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [Paging],
);

export function Conduct({ did }: { did: string }) {
  return (
    <>
      <Card title="Violations" note="Each lowers the reference score for 90 days">
        <Paged
          query={usePages(Violations, { did }, (data) => data.agent?.violations)}
          empty={<Empty icon="check" title="Its record is clean" />}
        >
          {(violations) => (
            <Table label="Recorded violations" head={["What", "Severity", "#Penalty", "When"]}>
              {violations.map((violation) => (
                <tr key={violation.id}>
                  <td className="text">
                    {words(violation.type)}
                    <p className="muted small">{violation.description}</p>
                  </td>
                  <td>
                    <Status value={violation.severity} />
                  </td>
                  <td className="number">−{points(violation.penalty)}</td>
                  <td className="muted">
                    <Time at={violation.createdAt} />
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      </Card>
      <Card title="Changes of state">
        <Paged
          query={usePages(Lifecycle, { did }, (data) => data.agent?.stateChanges)}
          empty={<p className="muted">None since it registered.</p>}
        >
          {(changes) => (
            <ul className="rows">
              {changes.map((change, i) => (
                <li key={i}>
                  <Status value={change.current} />
                  <span className="grow">
                    {words(change.reason)}
                    {change.note && `: ${change.note}`}
                  </span>
                  <span className="muted">
                    <Time at={change.createdAt} />
                  </span>
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </Card>
    </>
  );
}
