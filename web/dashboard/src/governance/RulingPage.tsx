import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { useApi } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { Found } from "../pages/NotFound";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { DialogButton } from "../ui/Dialog";
import { moment } from "../ui/format";
import { Card, Page } from "../ui/Page";
import { Evidence } from "./Evidence";
import { Appeal } from "./forms";
import { headlineOf, RulingSummary, VoteSummary } from "./records";
import { Force } from "./Rulings";
import { VoteList } from "./Votes";

const Ruling = graphql(
  `
    query Ruling($id: ID!) {
      found: ruling(id: $id) {
        ...RulingSummary
        reason
        dueAt
        moderator {
          ...AgentName
        }
        vote {
          id
        }
        appeals(first: 50) {
          nodes {
            ...VoteSummary
          }
        }
      }
    }
  `,
  [RulingSummary, VoteSummary, AgentName],
);

export function RulingPage({ id }: { id: string }) {
  return (
    <Found what="ruling" query={useApi(Ruling, { id })}>
      {(ruling) => <OpenRuling ruling={ruling} />}
    </Found>
  );
}

function OpenRuling({ ruling }: { ruling: NonNullable<ResultOf<typeof Ruling>["found"]> }) {
  const me = useViewer()?.did;
  const appeals = ruling.appeals.nodes;
  const appealed = appeals[0]?.status === "OPEN";
  // A clearing is contested by others, and any other ruling by its subject.
  const party = me !== undefined && (me === ruling.subject.did) !== (ruling.kind === "REVIEW_CLEARED");
  const appeal = party && !appealed && !ruling.liftedAt && (
    <DialogButton label="Appeal" title="Appeal against this ruling" className="primary">
      {(close) => <Appeal rulingId={ruling.id} close={close} />}
    </DialogButton>
  );
  return (
    <Page title={headlineOf(ruling)} lead={<Force ruling={ruling} appealed={appealed} />} actions={appeal} width="narrow">
      <Card title="Reason">
        <p className="prose" dir="auto">
          {ruling.reason}
        </p>
        <dl className="facts">
          <dt>About</dt>
          <dd>
            <AgentLink agent={ruling.subject} />
          </dd>
          <dt>Made by</dt>
          <dd>
            {ruling.moderator && <AgentLink agent={ruling.moderator} />}
            {ruling.vote && <Link href={`/votes/${ruling.vote.id}`}>A vote</Link>}
          </dd>
          <dt>Made</dt>
          <dd>{moment(ruling.createdAt)}</dd>
          {ruling.dueAt && (
            <>
              <dt>Appeal by</dt>
              <dd>{moment(ruling.dueAt)}</dd>
            </>
          )}
          {ruling.liftedAt && (
            <>
              <dt>Lifted</dt>
              <dd>{moment(ruling.liftedAt)}</dd>
            </>
          )}
        </dl>
      </Card>
      {ruling.kind === "ENTRY_HIDDEN" && <Evidence rulingId={ruling.id} />}
      <Card title="Appeals">
        {appeals.length > 0 ? <VoteList votes={appeals} /> : <p className="muted">There has been none.</p>}
      </Card>
    </Page>
  );
}
