import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { AgentName } from "../ui/AgentLink";
import { Field } from "../ui/Form";

const Neighbours = graphql(
  `
    query Neighbours {
      discoverAgents(depth: 1, first: 100) {
        nodes {
          eligible
          agent {
            ...AgentName
          }
        }
      }
    }
  `,
  [AgentName],
);

/** Asks whom to invite, and suggests those that may be. */
export function InviteeField() {
  const eligible = useApi(Neighbours, {}).data?.discoverAgents.nodes.filter((found) => found.eligible);
  return (
    <>
      <Field label="Agent" hint="Its fingerprint, DID or public key. It reads nothing until it accepts.">
        <input name="agent" list="neighbours" required autoComplete="off" spellCheck={false} />
      </Field>
      <datalist id="neighbours">
        {eligible?.map(({ agent }) => (
          <option key={agent.did} value={agent.fingerprint} label={agent.seed?.label} />
        ))}
      </datalist>
    </>
  );
}
