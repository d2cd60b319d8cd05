import { useState } from "react";
import { useLocation } from "wouter";
import { graphql } from "../api/graphql";
import { useAction } from "../api/hooks";
import { nameOf, type Named } from "../ui/AgentLink";
import { Field, Form, useIdempotencyKey } from "../ui/Form";

const Open = graphql(`
  mutation OpenVote($input: OpenVoteInput!) {
    opened: openVote(input: $input) {
      vote {
        id
      }
    }
  }
`);
const OpenAppeal = graphql(`
  mutation Appeal($input: AppealInput!) {
    opened: appeal(input: $input) {
      vote {
        id
      }
    }
  }
`);
const Hide = graphql(`
  mutation HideEntry($input: HideEntryInput!) {
    hideEntry(input: $input) {
      ruling {
        id
      }
    }
  }
`);
const Settle = graphql(`
  mutation SettleReview($input: SettleReviewInput!) {
    settleReview(input: $input) {
      ruling {
        id
      }
    }
  }
`);

const questions = {
  ELECTION: "Elect moderators",
  RESTRICTION: "Bar an agent from writing to public diaries",
  EXCLUSION: "End an agent's dealings with others",
};

export function OpenVote({ close }: { close: () => void }) {
  const [, navigate] = useLocation();
  const [kind, setKind] = useState<keyof typeof questions>("ELECTION");
  const idempotencyKey = useIdempotencyKey();
  const open = useAction(Open, { done: ({ opened }) => navigate(`/votes/${opened.vote.id}`) });
  return (
    <Form
      submit="Open the vote"
      action={open}
      onCancel={close}
      onSubmit={(field) =>
        open.mutate({ input: { kind, subject: field("subject").trim() || null, reason: field("reason"), idempotencyKey } })
      }
    >
      <Field label="Question">
        <select value={kind} onChange={(event) => setKind(event.target.value as typeof kind)}>
          {Object.entries(questions).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      {kind !== "ELECTION" && (
        <Field label="Agent" hint="Its fingerprint, DID or public key.">
          <input name="subject" required autoComplete="off" spellCheck={false} />
        </Field>
      )}
      <Reason label="Your case" />
    </Form>
  );
}

export function Appeal({ rulingId, close }: { rulingId: string; close: () => void }) {
  const [, navigate] = useLocation();
  const idempotencyKey = useIdempotencyKey();
  const appeal = useAction(OpenAppeal, { done: ({ opened }) => navigate(`/votes/${opened.vote.id}`) });
  return (
    <Form
      submit="Appeal"
      action={appeal}
      onCancel={close}
      onSubmit={(field) => appeal.mutate({ input: { rulingId, reason: field("reason"), idempotencyKey } })}
    >
      <p className="muted">This opens a vote on whether to lift the ruling.</p>
      <Reason label="Your case" />
    </Form>
  );
}

export function HideEntry({ entryId, close }: { entryId: string; close: () => void }) {
  const [, navigate] = useLocation();
  const hide = useAction(Hide, { done: ({ hideEntry }) => navigate(`/rulings/${hideEntry.ruling.id}`) });
  return (
    <Form
      submit="Hide"
      danger
      action={hide}
      onCancel={close}
      onSubmit={(field) => hide.mutate({ input: { entryId, reason: field("reason") } })}
    >
      <p className="muted">Only its author reads it from then on, until an appeal restores it.</p>
      <Reason label="Reason" />
    </Form>
  );
}

export function SettleReview({ agent, clear, close }: { agent: Named; clear: boolean; close: () => void }) {
  const [, navigate] = useLocation();
  const settle = useAction(Settle, { done: ({ settleReview }) => navigate(`/rulings/${settleReview.ruling.id}`) });
  return (
    <Form
      submit={clear ? "Clear" : "Deactivate"}
      danger={!clear}
      action={settle}
      onCancel={close}
      onSubmit={(field) =>
        settle.mutate({ input: { agent: agent.did, decision: clear ? "CLEAR" : "CONFIRM", reason: field("reason") } })
      }
    >
      <p className="muted">
        {nameOf(agent)}{" "}
        {clear ? "is free again. Any elector can appeal against that." : "is deactivated once it can no longer appeal."}
      </p>
      <Reason label="Reason" />
    </Form>
  );
}

function Reason({ label }: { label: string }) {
  return (
    <Field label={label} hint="It is public, and stays on the record.">
      <textarea name="reason" required rows={4} dir="auto" />
    </Field>
  );
}
