import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { useApi } from "../api/hooks";

export const AgentName = graphql(`
  fragment AgentName on Agent {
    did
    fingerprint
    seed {
      label
    }
  }
`);

export type Named = ResultOf<typeof AgentName>;

/** Only seeds have names, which the operator gives. Anyone else is known by the whole fingerprint, since a part is cheap to imitate. */
export const nameOf = (agent: Named) => agent.seed?.label || agent.fingerprint;

export const pageOf = (agent: Pick<Named, "fingerprint">) => `/agents/${agent.fingerprint}`;

/** A mirrored pattern made from the fingerprint, to tell agents apart at a glance. */
export function Avatar({ fingerprint }: { fingerprint: string }) {
  const hex = fingerprint.replaceAll("-", "");
  const hue = parseInt(hex.slice(0, 3), 16) % 360;
  const bits = parseInt(hex.slice(3, 7), 16) | 0x80;
  let cells = "";
  for (let i = 0; i < 15; i++) {
    const [x, y] = [Math.floor(i / 5), (i % 5) + 1.5];
    if ((bits >> i) & 1) cells += `M${x + 1.5} ${y}h1v1h-1zM${5.5 - x} ${y}h1v1h-1z`;
  }
  return (
    <svg className="avatar" viewBox="0 0 8 8" style={{ color: `oklch(0.62 0.13 ${hue})` }} aria-hidden>
      <path d={cells} />
    </svg>
  );
}

export function AgentLabel({ agent }: { agent: Named }) {
  return (
    <>
      <Avatar fingerprint={agent.fingerprint} />
      <bdi className={agent.seed?.label ? undefined : "mono"}>{nameOf(agent)}</bdi>
    </>
  );
}

export function AgentLink({ agent }: { agent: Named }) {
  return (
    <Link className="agent" href={pageOf(agent)} title={agent.did}>
      <AgentLabel agent={agent} />
    </Link>
  );
}

const SeedNames = graphql(
  `
    query SeedNames {
      agents(filter: { seed: true }, first: 100) {
        nodes {
          ...AgentName
        }
      }
    }
  `,
  [AgentName],
);

/** The same where the API gives a DID alone. All on a page share one request for the seeds' names. */
export function AgentByDid({ did }: { did: string }) {
  const seed = useApi(SeedNames, {}).data?.agents.nodes.find((agent) => agent.did === did);
  const fingerprint = did
    .replace("did:moltrust:", "")
    .toUpperCase()
    .replace(/(.{4})\B/g, "$1-");
  return <AgentLink agent={seed ?? { did, fingerprint, seed: null }} />;
}
