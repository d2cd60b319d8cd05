import { graphql } from "../api/graphql";
import { Paging, useAction, usePages } from "../api/hooks";
import type { Role } from "../api/session";
import { SettleReview } from "../governance/forms";
import { AgentLink, AgentName, nameOf, type Named } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { DialogButton } from "../ui/Dialog";
import { Field, Form } from "../ui/Form";
import { points, words } from "../ui/format";
import { Card, Time } from "../ui/Page";

const UnderReview = graphql(
  `
    query UnderReview($after: String) {
      agents(filter: { state: UNDER_REVIEW }, first: 10, after: $after) {
        nodes {
          ...AgentName
          trust {
            score
            rootedScore
          }
          stateChanges(first: 1) {
            nodes {
              reason
              createdAt
            }
          }
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [AgentName, Paging],
);

const Review = graphql(`
  mutation Review($input: ReviewAgentInput!) {
    reviewAgent(input: $input) {
      agent {
        did
      }
    }
  }
`);

/** The operator's decision is final, and a moderator's is a ruling that can be appealed. */
export function Reviews({ as }: { as: Role }) {
  const Decide = as === "operator" ? Decision : SettleReview;
  const query = usePages(UnderReview, {}, (data) => data.agents, { as, everyMs: 15_000 });
  return (
    <Card title="Reviews" note="These agents are restricted until you decide">
      <Paged query={query} empty={<Empty icon="check" title="Nobody waits for a review" />}>
        {(agents) => (
          <ul className="rows">
            {agents.map(({ trust, stateChanges, ...agent }) => (
              <li key={agent.did}>
                <div className="grow">
                  <AgentLink agent={agent} />
                  {stateChanges.nodes.map(({ reason, createdAt }) => (
                    <p key={createdAt} className="muted small">
                      {words(reason)}, <Time at={createdAt} /> · rooted {points(trust.rootedScore)}
                    </p>
                  ))}
                </div>
                <div className="row tight compact">
                  <DialogButton label="Clear" title="Clear this agent?">
                    {(close) => <Decide agent={agent} clear close={close} />}
                  </DialogButton>
                  <DialogButton label="Deactivate" title="Deactivate this agent?">
                    {(close) => <Decide agent={agent} clear={false} close={close} />}
                  </DialogButton>
                </div>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}

function Decision({ agent, clear, close }: { agent: Named; clear: boolean; close: () => void }) {
  const review = useAction(Review, { as: "operator", done: close });
  return (
    <Form
      submit={clear ? "Clear" : "Deactivate"}
      danger={!clear}
      action={review}
      onCancel={close}
      onSubmit={(field) =>
        review.mutate({ input: { agent: agent.did, decision: clear ? "CLEAR" : "CONFIRM", note: field("note").trim() || null } })
      }
    >
      <p className="muted">
        {nameOf(agent)}{" "}
        {clear
          ? "is free again, until its cluster changes or it gets another violation."
          : "loses its credentials, and can never sign in again."}
      </p>
      <Field label="Note" hint="It is public.">
        <input name="note" placeholder="Optional" autoComplete="off" />
      </Field>
    </Form>
  );
}
