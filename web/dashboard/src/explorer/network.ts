import { useQuery } from "@tanstack/react-query";
import { graphql, type ResultOf } from "../api/graphql";
import { request } from "../api/request";
import type { Named } from "../ui/AgentLink";

const Edge = graphql(`
  fragment Edge on TrustGraphEdge {
    kind
    from
    to
    vertical
  }
`);

const Agents = graphql(`
  query NetworkAgents($after: String) {
    page: networkAgents(after: $after) {
      next
      nodes {
        did
        fingerprint
        state
        score
        grade
        rootedScore
        sybilFlag
        cluster
        seedLabel
      }
    }
  }
`);

const Links = graphql(
  `
    query NetworkLinks($after: String) {
      page: networkLinks(after: $after, declarations: true) {
        next
        nodes {
          ...Edge
        }
      }
    }
  `,
  [Edge],
);

const Point = graphql(`
  fragment Point on Agent {
    did
    fingerprint
    state
    seed {
      label
    }
    trust {
      score
      grade
      rootedScore
      sybilFlag
      cluster
    }
  }
`);

const Stances = graphql(
  `
    fragment Stances on DeclarationConnection {
      nodes {
        stance
        issuer {
          ...Point
        }
        subject {
          ...Point
        }
      }
      pageInfo {
        hasNextPage
      }
    }
  `,
  [Point],
);

const Around = graphql(
  `
    query Around($agent: String!) {
      trustGraph(agent: $agent, hops: 1) {
        nodes {
          agent {
            ...Point
          }
        }
        edges {
          ...Edge
        }
        truncated
      }
      centre: agent(ref: $agent) {
        declarationsGiven(first: 50) {
          ...Stances
        }
        declarationsReceived(first: 50) {
          ...Stances
        }
      }
    }
  `,
  [Edge, Point, Stances],
);

export type Member = Omit<ResultOf<typeof Agents>["page"]["nodes"][number], "seedLabel"> & Named;
export type Link = ResultOf<typeof Edge>;

export interface Network {
  /** By DID. */
  members: Map<string, Member>;
  links: Link[];
  /** Whether agents or links were left out. */
  partial: boolean;
}

// Past these a picture of everything says little, and walking from an agent serves better.
const mostAgents = 10_000;
const mostLinks = 60_000;

/** The whole network, or with `opened` just those agents and their neighbours. */
export function useNetwork(opened: string[]) {
  return useQuery({
    queryKey: ["Network", opened],
    queryFn: ({ client }) =>
      opened.length === 0
        ? loadWhole()
        : Promise.all(
            opened.map((agent) =>
              client.fetchQuery({
                queryKey: ["Around", agent],
                queryFn: () => request(Around, { agent }),
                staleTime: 60_000,
                gcTime: 60_000,
              }),
            ),
          ).then(merge),
    // Expanding adds to the picture, which stays up meanwhile.
    placeholderData: (previous) => previous,
    // Maps can't be compared, and trying to is slow.
    structuralSharing: false,
  });
}

async function loadWhole(): Promise<Network> {
  const [agents, links] = await Promise.all([
    drain((after) => request(Agents, { after }), mostAgents),
    drain((after) => request(Links, { after }), mostLinks),
  ]);
  const members = agents.rows.map(({ seedLabel, ...member }) => ({
    ...member,
    seed: seedLabel === null ? null : { label: seedLabel },
  }));
  return join(members, links.rows, agents.partial || links.partial);
}

async function drain<Row>(
  fetchPage: (after: string | null) => Promise<{ page: { nodes: Row[]; next: string | null } }>,
  most: number,
) {
  const rows: Row[] = [];
  let next: string | null = null;
  do {
    const { page } = await fetchPage(next);
    rows.push(...page.nodes);
    next = page.next;
  } while (next && rows.length < most);
  return { rows, partial: next !== null };
}

function merge(parts: ResultOf<typeof Around>[]): Network {
  const graphs = parts.map((part) => part.trustGraph);
  // trustGraph holds no declarations, so those of each opened agent are added to it.
  const lists = parts.flatMap(({ centre }) => (centre ? [centre.declarationsGiven, centre.declarationsReceived] : []));
  const declarations = lists.flatMap((list) => list.nodes);
  const agents = [
    ...graphs.flatMap((graph) => graph.nodes.map((node) => node.agent)),
    ...declarations.flatMap(({ issuer, subject }) => [issuer, subject]),
  ];
  const declared = declarations.map(({ stance, issuer, subject }): Link => ({
    kind: stance === "TRUST" ? "DECLARATION" : "DENOUNCEMENT",
    from: issuer.did,
    to: subject.did,
    vertical: null,
  }));
  return join(
    agents.map(({ trust, ...agent }) => ({ ...agent, ...trust })),
    [...graphs.flatMap((graph) => graph.edges), ...declared],
    graphs.some((graph) => graph.truncated) || lists.some((list) => list.pageInfo.hasNextPage),
  );
}

/** Drops repeats, and links to agents that are not there. */
function join(all: Member[], links: Link[], partial: boolean): Network {
  const members = new Map(all.map((member) => [member.did, member]));
  const distinct = new Map(links.map((link) => [link.kind + link.from + link.to + link.vertical, link]));
  return { members, links: [...distinct.values()].filter((link) => members.has(link.from) && members.has(link.to)), partial };
}

/** Keeps one vertical's endorsements, and the agents that they join. */
export function narrow(network: Network, vertical: string | null): Network {
  if (!vertical) return network;
  const links = network.links.filter((link) => link.vertical === vertical);
  const linked = new Set(links.flatMap((link) => [link.from, link.to]));
  return { ...network, links, members: new Map([...network.members].filter(([did]) => linked.has(did))) };
}

/** Finds agents by a part of their name, fingerprint or DID, the most trusted first. */
export function find(network: Network, text: string) {
  const wanted = text.trim().toLowerCase();
  const matches = (member: Member) =>
    [member.seed?.label, member.fingerprint, member.did].some((name) => name?.toLowerCase().includes(wanted));
  return [...network.members.values()].filter(matches).sort((a, b) => b.rootedScore - a.rootedScore || b.score - a.score);
}
