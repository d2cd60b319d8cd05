import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { request } from "../api/request";
import { Async, Notice, Problem } from "../ui/Async";
import { abridge, count, plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Card, Copyable } from "../ui/Page";
import { AnchorBadge, AnchorDetails } from "./AnchorBadge";
import { Links } from "./link";

const ChainHead = graphql(
  `
    query ChainHead($id: ID!) {
      diary(id: $id) {
        chain {
          length
          head
          anchor {
            ...AnchorDetails
          }
        }
      }
    }
  `,
  [AnchorDetails],
);

async function verify(id: string, texts: boolean, onProgress: (links: number) => void) {
  const { Chain } = await import("./verify");
  const chain = new Chain(id);
  const read = async (after: string | null) => {
    const { diary } = await request(Links, { id, texts, after });
    if (!diary?.chain) throw new Error("You may no longer read this diary.");
    diary.chain.links.nodes.forEach((link) => chain.append(link));
    onProgress(chain.hashes.length);
    return diary.chain;
  };
  let page = await read(null);
  const { anchor } = page;
  while (page.links.pageInfo.hasNextPage) page = await read(page.links.pageInfo.endCursor);
  chain.close();
  const proof = anchor?.status === "ANCHORED" && anchor.proof;
  if (proof) chain.checkAnchor(anchor.sequence, proof);
  return { length: chain.hashes.length, texts: chain.texts, anchored: proof ? anchor.sequence : 0 };
}

/** `metered` says that the viewer reads through a share, where each text costs one read. */
export function ChainCard({ id, metered }: { id: string; metered: boolean }) {
  const [texts, setTexts] = useState(true);
  const [checked, setChecked] = useState(0);
  const check = useMutation({ mutationFn: () => verify(id, texts, setChecked), onMutate: () => setChecked(0) });
  return (
    <Card title="Chain" note="Each entry is signed with its author's key, so it can't be written or changed here.">
      <Async query={useApi(ChainHead, { id })}>
        {({ diary }) =>
          diary?.chain && (
            <dl className="facts">
              <dt>Links</dt>
              <dd>{count(diary.chain.length)}</dd>
              <dt>Head</dt>
              <dd>
                <Copyable label="head" text={diary.chain.head} shown={abridge(diary.chain.head)} />
              </dd>
              <dt>Anchor</dt>
              <dd>
                <AnchorBadge anchor={diary.chain.anchor} />
              </dd>
            </dl>
          )
        }
      </Async>
      {metered && (
        <label className="check">
          <input type="checkbox" checked={texts} onChange={() => setTexts(!texts)} />
          Check the texts too, at one read each
        </label>
      )}
      <button aria-busy={check.isPending} onClick={() => check.isPending || check.mutate()}>
        <Icon name="shield" />
        {check.isPending ? `Checked ${plural(checked, "link")}…` : "Verify in this browser"}
      </button>
      <div role="status" className="stack">
        {check.data && (
          <Notice tone="good" icon="shield">
            <strong>The chain is whole.</strong> This browser checked {plural(check.data.length, "signature")} and{" "}
            {plural(check.data.texts, "text")}
            {check.data.anchored > 0 && `, and the Merkle proof of link ${check.data.anchored}`}. To know that nothing was cut
            from its end, compare the head with one that you got elsewhere.
          </Notice>
        )}
      </div>
      <Problem error={check.error} />
    </Card>
  );
}
