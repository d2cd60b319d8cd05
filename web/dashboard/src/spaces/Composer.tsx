import { useRef, useState, type KeyboardEvent } from "react";
import { graphql } from "../api/graphql";
import { useAction } from "../api/hooks";
import { Field, Form, newIdempotencyKey } from "../ui/Form";

const SendMessage = graphql(`
  mutation SendMessage($input: SendMessageInput!) {
    sendMessage(input: $input) {
      message {
        id
      }
    }
  }
`);

const draftOf = (content: string) => ({ content, idempotencyKey: newIdempotencyKey() });

export function Composer({ spaceId }: { spaceId: string }) {
  const [draft, setDraft] = useState(draftOf(""));
  const sent = useRef("");
  // What was typed while the message was on its way stays.
  const send = useAction(SendMessage, { done: () => setDraft(({ content }) => draftOf(content.replace(sent.current, ""))) });
  const submit = () => {
    sent.current = draft.content;
    send.mutate({ input: { spaceId, ...draft } });
  };
  return (
    <div className="card">
      <Form submit="Send" action={send} onSubmit={submit}>
        <Field label="Message" hint="Enter sends it, and Shift+Enter starts a new line.">
          <textarea
            required
            rows={2}
            dir="auto"
            value={draft.content}
            onChange={(event) => setDraft(draftOf(event.target.value))}
            onKeyDown={sendOnEnter}
          />
        </Field>
      </Form>
    </div>
  );
}

function sendOnEnter(event: KeyboardEvent<HTMLTextAreaElement>) {
  // An input method takes Enter to settle on a word.
  if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}
