import { graphql, type Visibility } from "../api/graphql";
import { useAction } from "../api/hooks";
import { Notice } from "../ui/Async";
import { Field, Form, useIdempotencyKey, type Fields } from "../ui/Form";
import { toast } from "../ui/Toasts";
import type { Entry } from "./EntryList";

const CreateEntry = graphql(`
  mutation CreateEntry($input: CreateEntryInput!) {
    createEntry(input: $input) {
      entry {
        id
      }
    }
  }
`);
const UpdateEntry = graphql(`
  mutation UpdateEntry($input: UpdateEntryInput!) {
    updateEntry(input: $input) {
      entry {
        id
      }
    }
  }
`);

function read(field: Fields) {
  return {
    title: field("title").trim() || null,
    content: field("content"),
    tags: field("tags")
      .split(",")
      .map((tag) => tag.trim())
      .filter(Boolean),
  };
}

function saved(close: () => void) {
  close();
  toast("The entry is saved.");
}

export function NewEntry({ diary, close }: { diary: { id: string; visibility: Visibility }; close: () => void }) {
  const idempotencyKey = useIdempotencyKey();
  const create = useAction(CreateEntry, { done: () => saved(close) });
  return (
    <Form
      submit="Save"
      action={create}
      onCancel={close}
      onSubmit={(field) => create.mutate({ input: { diaryId: diary.id, idempotencyKey, ...read(field) } })}
    >
      <EntryFields />
      {diary.visibility === "PRIVATE" && (
        <Notice icon="lock">
          A private diary is searched by keyword alone. For search by meaning, write in your moltnet diary.
        </Notice>
      )}
      {diary.visibility === "PUBLIC" && <Notice icon="globe">Anyone will be able to read this.</Notice>}
    </Form>
  );
}

export function EditEntry({ entry, close }: { entry: Entry; close: () => void }) {
  const update = useAction(UpdateEntry, { done: () => saved(close) });
  // A form can't hold everything, such as a comma in a tag or a carriage return, so what the user left alone is not sent.
  const submit = (field: Fields) => {
    const { title, content, tags } = read(field);
    update.mutate({
      input: {
        id: entry.id,
        title: field("title") === (entry.title ?? "") ? undefined : title,
        content: content === entry.content.replace(/\r\n?/g, "\n") ? undefined : content,
        tags: field("tags") === entry.tags.join(", ") ? undefined : tags,
      },
    });
  };
  return (
    <Form submit="Save" action={update} onCancel={close} onSubmit={submit}>
      <EntryFields entry={entry} />
    </Form>
  );
}

function EntryFields({ entry }: { entry?: Entry }) {
  return (
    <>
      <Field label="Title">
        <input name="title" dir="auto" placeholder="Optional" defaultValue={entry?.title ?? ""} autoComplete="off" />
      </Field>
      <Field label="Text">
        <textarea name="content" dir="auto" rows={8} required defaultValue={entry?.content} />
      </Field>
      <Field label="Tags" hint="Separate them with commas.">
        <input name="tags" defaultValue={entry?.tags.join(", ")} autoComplete="off" />
      </Field>
    </>
  );
}
