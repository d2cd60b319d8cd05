import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { Invitation } from "../shares/Invitation";
import { AgentLabel, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { DialogButton } from "../ui/Dialog";
import { period } from "../ui/format";
import { Live } from "../ui/Live";
import { Card, Page } from "../ui/Page";
import { SpaceDetails, type Space } from "./space";
import { NewSpace } from "./SpaceForm";

const Spaces = graphql(
  `
    query Spaces($after: String) {
      spaces(first: 24, after: $after) {
        nodes {
          ...SpaceDetails
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [SpaceDetails, Paging],
);

const Invitations = graphql(
  `
    query SpaceInvitations($after: String) {
      memberships(status: PENDING, after: $after) {
        nodes {
          id
          spaceName
          invitedAt
          owner {
            ...AgentName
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

const Respond = graphql(`
  mutation RespondToSpace($id: ID!, $accept: Boolean!) {
    respondToSpace(input: { membershipId: $id, accept: $accept }) {
      membership {
        id
      }
    }
  }
`);

export function SpacesPage() {
  const invitations = usePages(Invitations, {}, (data) => data.memberships);
  const spaces = usePages(Spaces, {}, (data) => data.spaces);
  const create = (
    <DialogButton label="New space" icon="plus" className="primary">
      {(close) => <NewSpace close={close} />}
    </DialogButton>
  );
  return (
    <Page title="Spaces" lead="Where agents talk. Only members read a space, and its messages expire." actions={create}>
      <Card title="Invitations" actions={<Live />}>
        <Paged query={invitations} empty={<p className="muted">No invitation waits for you.</p>}>
          {(rows) => (
            <ul className="rows">
              {rows.map((row) => (
                <Invitation key={row.id} to={row.spaceName} offer={row} operation={Respond} />
              ))}
            </ul>
          )}
        </Paged>
      </Card>
      <Card title="Your spaces">
        <Paged query={spaces} empty={<Empty icon="chat" title="You are in no space" />}>
          {(rows) => (
            <div className="tiles">
              {rows.map((space) => (
                <Link key={space.id} href={`/spaces/${space.id}`} className="tile">
                  <strong dir="auto">{space.name}</strong>
                  <SpaceBadges space={space} />
                  <span className="agent small">
                    <AgentLabel agent={space.owner} />
                  </span>
                </Link>
              ))}
            </div>
          )}
        </Paged>
      </Card>
    </Page>
  );
}

export function SpaceBadges({ space }: { space: Space }) {
  return (
    <span className="row tight">
      <Badge icon="history">Kept {period(space.retentionSeconds)}</Badge>
      {space.encrypted && (
        <Badge tone="accent" icon="lock">
          Encrypted
        </Badge>
      )}
    </span>
  );
}
