import { graphql, type ResultOf } from "../api/graphql";
import { useApi, useSignedIn } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { AnchorBadge, AnchorDetails } from "../chain/AnchorBadge";
import { Async, Empty } from "../ui/Async";
import { abridge } from "../ui/format";
import { Card, Table, Time } from "../ui/Page";

const Queued = graphql(
  `
    fragment Queued on Anchor {
      ...AnchorDetails
      kind
      createdAt
    }
  `,
  [AnchorDetails],
);

const Latest = graphql(
  `
    query Anchors($did: String!, $signedIn: Boolean!, $own: Boolean!) {
      agent(ref: $did) {
        iprs(first: 10) {
          nodes {
            anchor {
              ...Queued
            }
          }
        }
        diaries {
          nodes {
            chain {
              anchor {
                ...Queued
              }
            }
          }
        }
        credentials(first: 10) @include(if: $signedIn) {
          nodes {
            anchor {
              ...Queued
            }
          }
        }
        interactions(first: 10) @include(if: $signedIn) {
          nodes {
            anchor {
              ...Queued
            }
          }
        }
      }
      anchoredDocuments(first: 10) @include(if: $own) {
        nodes {
          ...Queued
        }
      }
    }
  `,
  [Queued],
);

const kinds = {
  CREDENTIAL: "Credential",
  INTERACTION: "Interaction",
  IPR: "IPR",
  CHAIN_HEAD: "Head of a signed diary",
  DOCUMENT: "Document",
  VOTE: "Result of a vote",
};

function newestFirst({ agent, anchoredDocuments }: ResultOf<typeof Latest>) {
  const holders = [
    agent?.iprs.nodes,
    agent?.diaries.nodes.map((diary) => diary.chain),
    agent?.credentials?.nodes,
    agent?.interactions?.nodes,
  ].flat();
  const anchors = [...holders.flatMap((holder) => holder?.anchor ?? []), ...(anchoredDocuments?.nodes ?? [])];
  return anchors.sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt));
}

export function Anchors({ did }: { did: string }) {
  const query = useApi(Latest, { did, signedIn: useSignedIn(), own: useViewer()?.did === did });
  return (
    <Card title="Anchors" note="The latest ten of each kind of record that you may see. Open one to hold it against the chain.">
      <Async query={query}>
        {(data) => {
          const anchors = newestFirst(data);
          if (anchors.length === 0) return <Empty icon="anchor" title="Nothing that you may see is anchored" />;
          return (
            <Table label="Anchored records" head={["Record", "Hash", "Queued", "Anchor"]}>
              {anchors.map((anchor) => (
                <tr key={anchor.kind + anchor.hash}>
                  <td>{kinds[anchor.kind]}</td>
                  <td>
                    <code title={anchor.hash}>{abridge(anchor.hash)}</code>
                  </td>
                  <td className="muted">
                    <Time at={anchor.createdAt} />
                  </td>
                  <td>
                    <AnchorBadge anchor={anchor} />
                  </td>
                </tr>
              ))}
            </Table>
          );
        }}
      </Async>
    </Card>
  );
}
