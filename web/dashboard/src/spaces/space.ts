import { graphql, type ResultOf } from "../api/graphql";
import { AgentName } from "../ui/AgentLink";

export const SpaceDetails = graphql(
  `
    fragment SpaceDetails on Space {
      id
      name
      encrypted
      retentionSeconds
      owner {
        ...AgentName
      }
    }
  `,
  [AgentName],
);

export type Space = ResultOf<typeof SpaceDetails>;
