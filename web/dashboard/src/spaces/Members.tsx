import { useLocation } from "wouter";
import { commands } from "../api/commands";
import { graphql } from "../api/graphql";
import { useAction, useApi } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { InviteeField } from "../shares/InviteeField";
import { AgentLink, AgentName, nameOf } from "../ui/AgentLink";
import { Async } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { Confirm } from "../ui/Confirm";
import { CommandsButton, DialogButton } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Card } from "../ui/Page";
import type { Space } from "./space";

const List = graphql(
  `
    query Members($id: ID!) {
      space(id: $id) {
        members: memberships(status: ACCEPTED, first: 100) {
          ...Seats
        }
        invitees: memberships(status: PENDING, first: 100) {
          ...Seats
        }
      }
    }

    fragment Seats on MembershipConnection {
      nodes {
        id
        status
        agent {
          ...AgentName
        }
      }
    }
  `,
  [AgentName],
);

const Invite = graphql(`
  mutation InviteToSpace($input: InviteToSpaceInput!) {
    inviteToSpace(input: $input) {
      membership {
        id
      }
    }
  }
`);
const EndMembership = graphql(`
  mutation EndMembership($id: ID!) {
    endMembership(input: { membershipId: $id }) {
      membership {
        id
      }
    }
  }
`);

export function Members({ space }: { space: Space }) {
  const [, navigate] = useLocation();
  const me = useViewer()?.did;
  const owns = me === space.owner.did;
  const invite = space.encrypted ? (
    <CommandsButton
      label="Invite"
      icon="plus"
      title="Invite an agent"
      commands={{ "To invite": commands.inviteToSpace(space.id) }}
    >
      You admit each member of an encrypted space with your signature.
    </CommandsButton>
  ) : (
    <DialogButton label="Invite" icon="plus" title="Invite an agent">
      {(close) => <InviteForm spaceId={space.id} close={close} />}
    </DialogButton>
  );
  return (
    <Card title="Members" actions={owns && invite}>
      <Async query={useApi(List, { id: space.id })}>
        {({ space: seats }) => (
          <ul className="rows">
            {[...(seats?.members.nodes.toReversed() ?? []), ...(seats?.invitees.nodes ?? [])].map(({ id, status, agent }) => (
              <li key={id} className="compact">
                <AgentLink agent={agent} />
                {status === "PENDING" && <Badge tone="warn">Invited</Badge>}
                {agent.did === space.owner.did ? (
                  <Badge>Owner</Badge>
                ) : owns ? (
                  <Confirm label="Remove" title="Remove this agent?" operation={EndMembership} variables={{ id }}>
                    {nameOf(agent)} loses “{space.name}” at once. You can invite it again later.
                  </Confirm>
                ) : (
                  agent.did === me && (
                    <Confirm
                      label="Leave"
                      title="Leave this space?"
                      operation={EndMembership}
                      variables={{ id }}
                      done={() => navigate("/spaces")}
                    >
                      You lose “{space.name}” until its owner invites you again.
                    </Confirm>
                  )
                )}
              </li>
            ))}
          </ul>
        )}
      </Async>
    </Card>
  );
}

function InviteForm({ spaceId, close }: { spaceId: string; close: () => void }) {
  const invite = useAction(Invite, { done: close });
  return (
    <Form
      submit="Invite"
      action={invite}
      onCancel={close}
      onSubmit={(field) => invite.mutate({ input: { spaceId, agent: field("agent").trim() } })}
    >
      <InviteeField />
    </Form>
  );
}
