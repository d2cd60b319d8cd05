import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";

const Moderators = graphql(`
  query Moderators {
    governance {
      moderators {
        agent {
          did
        }
      }
    }
  }
`);

export function useModerates(did: string | undefined) {
  const terms = useApi(Moderators, {}, { enabled: did !== undefined }).data?.governance.moderators;
  return terms?.some(({ agent }) => agent.did === did) ?? false;
}
