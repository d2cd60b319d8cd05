import { AgentName } from "../ui/AgentLink";
import { graphql } from "./graphql";
import { useApi, useSignedIn } from "./hooks";

const Viewer = graphql(
  `
    query Viewer {
      viewer {
        ...AgentName
        publishingRestricted
        excluded
      }
    }
  `,
  [AgentName],
);

/** The signed-in agent, once it is known. */
export function useViewer() {
  return useApi(Viewer, {}, { enabled: useSignedIn() }).data?.viewer;
}
