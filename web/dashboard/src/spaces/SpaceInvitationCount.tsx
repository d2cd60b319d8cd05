import { graphql } from "../api/graphql";
import { refresh, useApi } from "../api/hooks";
import { useLive } from "../api/live";
import { useViewer } from "../api/viewer";
import { AgentName, nameOf } from "../ui/AgentLink";
import { Count } from "../ui/Count";
import { toast } from "../ui/Toasts";

const Waiting = graphql(`
  query WaitingSpaces {
    memberships(status: PENDING, first: 0) {
      totalCount
    }
  }
`);

const MembershipChanges = graphql(
  `
    subscription MembershipChanges($after: String) {
      event: membershipChanges(after: $after) {
        cursor
        status
        membership {
          spaceName
          owner {
            ...AgentName
          }
        }
      }
    }
  `,
  [AgentName],
);

/** Counts the invitations to spaces that wait. It is on every page, so it also keeps each in step with memberships. */
export function SpaceInvitationCount() {
  const me = useViewer()?.did;
  useLive(MembershipChanges, {}, ({ status, membership: { owner, spaceName } }) => {
    if (status === "PENDING" && owner.did !== me) toast(`${nameOf(owner)} invites you to the space “${spaceName}”.`);
    void refresh("WaitingSpaces", "SpaceInvitations", "Spaces", "Space", "Members");
  });
  return <Count waiting={useApi(Waiting, {}).data?.memberships.totalCount} />;
}
