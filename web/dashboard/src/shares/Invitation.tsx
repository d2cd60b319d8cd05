import type { ReactNode } from "react";
import type { Operation } from "../api/graphql";
import { useAction } from "../api/hooks";
import { AgentLink, type Named } from "../ui/AgentLink";
import { Problem } from "../ui/Async";
import { Time } from "../ui/Page";

interface Props<Result> {
  /** The name of the diary or the space. */
  to: string;
  offer: { id: string; owner: Named; invitedAt: string };
  /** Answers it. */
  operation: Operation<Result, { id: string; accept: boolean }>;
  /** Its terms. */
  children?: ReactNode;
}

export function Invitation<Result>({ to, offer, operation, children }: Props<Result>) {
  const respond = useAction(operation);
  return (
    <li>
      <div className="stack tight grow">
        <strong>
          <bdi>{to}</bdi>
        </strong>
        <span className="row small muted">
          <AgentLink agent={offer.owner} />
          {children && <span>{children}</span>}
          <Time at={offer.invitedAt} />
        </span>
        <Problem error={respond.error} />
      </div>
      <div className="row tight" aria-busy={respond.isPending}>
        <button onClick={() => respond.mutate({ id: offer.id, accept: false })}>Decline</button>
        <button className="primary" onClick={() => respond.mutate({ id: offer.id, accept: true })}>
          Accept
        </button>
      </div>
    </li>
  );
}
