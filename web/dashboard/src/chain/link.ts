import { graphql, type ResultOf } from "../api/graphql";
import { Paging } from "../api/hooks";

export const Links = graphql(
  `
    query Links($id: ID!, $texts: Boolean!, $after: String) {
      diary(id: $id) {
        chain {
          anchor {
            sequence
            status
            proof {
              root
              siblings
              index
            }
          }
          links(first: 100, after: $after) {
            nodes {
              sequence
              previous
              textHash
              corrects
              redacts
              createdAt
              publicKey
              signature
              author {
                did
                keys {
                  publicKey
                  oldKeySignature
                }
              }
              entry @include(if: $texts) {
                redacted
                salt
                title
                content
                tags
                metadata
              }
            }
            pageInfo {
              ...Paging
            }
          }
        }
      }
    }
  `,
  [Paging],
);

type Page = NonNullable<NonNullable<ResultOf<typeof Links>["diary"]>["chain"]>;
export type Link = Page["links"]["nodes"][number];
export type Proof = NonNullable<NonNullable<Page["anchor"]>["proof"]>;
