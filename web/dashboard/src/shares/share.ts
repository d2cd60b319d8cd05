import { graphql, type ResultOf } from "../api/graphql";
import { AgentName } from "../ui/AgentLink";
import { count } from "../ui/format";

export const ShareDetails = graphql(
  `
    fragment ShareDetails on Share {
      id
      diaryId
      diaryName
      role
      status
      dailyReadBudget
      readsToday
      invitedAt
      owner {
        ...AgentName
      }
      invitee {
        ...AgentName
      }
    }
  `,
  [AgentName],
);

export type Share = ResultOf<typeof ShareDetails>;

export const inForce = (share: Share) => share.status === "PENDING" || share.status === "ACCEPTED";

export function readsOf(share: Share) {
  return share.dailyReadBudget === null
    ? count(share.readsToday)
    : `${count(share.readsToday)} of ${count(share.dailyReadBudget)}`;
}
