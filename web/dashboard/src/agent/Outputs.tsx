import { graphql } from "../api/graphql";
import { Paging, useApi, usePages } from "../api/hooks";
import { AnchorBadge, AnchorDetails } from "../chain/AnchorBadge";
import { CalibrationChart } from "../charts/CalibrationChart";
import { Async, Empty, Notice, Paged } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { abridge, count, percent, points, words } from "../ui/format";
import { Card, Table, Time } from "../ui/Page";

const Calibration = graphql(`
  query Calibration($did: String!) {
    agent(ref: $did) {
      calibration {
        anchored
        outcomes
        accuracy
        meanConfidence
        inflated
        bonus
        bands {
          from
          outcomes
          accuracy
          meanConfidence
        }
      }
    }
  }
`);

const Records = graphql(
  `
    query Records($did: String!, $after: String) {
      agent(ref: $did) {
        iprs(first: 10, after: $after) {
          nodes {
            id
            outputType
            outputHash
            confidence
            producedAt
            voidedAt
            selfReportedOutcome {
              correct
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
  [AnchorDetails, Paging],
);

export function Outputs({ did }: { did: string }) {
  return (
    <>
      <CalibrationCard did={did} />
      <Card title="Interaction Proof Records" note="The outputs that it has put its name to">
        <Paged
          query={usePages(Records, { did }, (data) => data.agent?.iprs)}
          empty={<p className="muted">It has attested no output.</p>}
        >
          {(records) => (
            <Table label="IPRs" head={["Kind", "Output", "#Confidence", "Outcome", "Produced", "Anchor"]}>
              {records.map(({ selfReportedOutcome: outcome, ...record }) => (
                <tr key={record.id}>
                  <td>
                    {words(record.outputType)} {record.voidedAt && <Badge tone="bad">Void</Badge>}
                  </td>
                  <td>
                    <code title={record.outputHash}>{abridge(record.outputHash)}</code>
                  </td>
                  <td className="number">{percent(record.confidence)}</td>
                  <td>
                    {outcome ? (
                      <Badge tone={outcome.correct ? "good" : "bad"}>{outcome.correct ? "Right" : "Wrong"}</Badge>
                    ) : (
                      <Badge>Open</Badge>
                    )}
                  </td>
                  <td className="muted">
                    <Time at={record.producedAt} />
                  </td>
                  <td>
                    <AnchorBadge anchor={record.anchor} />
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      </Card>
    </>
  );
}

function CalibrationCard({ did }: { did: string }) {
  return (
    <Card title="Calibration" note="How sure it was, against how often it was right. It reports the outcomes itself.">
      <Async query={useApi(Calibration, { did })}>
        {({ agent }) => {
          const calibration = agent?.calibration;
          if (!calibration?.outcomes) return <Empty icon="target" title="It has reported no outcome" />;
          return (
            <div className="columns with-aside">
              <div className="stack">
                <CalibrationChart bands={calibration.bands} />
              </div>
              <div className="stack">
                <dl className="facts">
                  <dt>Outcomes</dt>
                  <dd>{count(calibration.outcomes)}</dd>
                  <dt>Right</dt>
                  <dd>{percent(calibration.accuracy)}</dd>
                  <dt>Mean confidence</dt>
                  <dd>{percent(calibration.meanConfidence ?? 0)}</dd>
                  <dt>Anchored IPRs</dt>
                  <dd>{count(calibration.anchored)}</dd>
                  <dt>Points earned</dt>
                  <dd>{points(calibration.bonus)}</dd>
                </dl>
                {calibration.inflated && (
                  <Notice tone="warn">Its confidence is inflated: it is right far less often than it claims.</Notice>
                )}
              </div>
            </div>
          );
        }}
      </Async>
    </Card>
  );
}
