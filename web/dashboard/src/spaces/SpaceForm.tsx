import { useState } from "react";
import { useLocation } from "wouter";
import { graphql } from "../api/graphql";
import { useAction } from "../api/hooks";
import { Notice } from "../ui/Async";
import { Field, Form, useIdempotencyKey, type Fields } from "../ui/Form";
import { period } from "../ui/format";
import type { Space } from "./space";

const CreateSpace = graphql(`
  mutation CreateSpace($input: CreateSpaceInput!) {
    createSpace(input: $input) {
      space {
        id
      }
    }
  }
`);
const UpdateSpace = graphql(`
  mutation UpdateSpace($input: UpdateSpaceInput!) {
    updateSpace(input: $input) {
      space {
        id
      }
    }
  }
`);

const day = 86_400;
const retentions = [day / 24, day, 7 * day, 30 * day, 90 * day, 365 * day, 3650 * day];

const read = (field: Fields) => ({ name: field("name").trim(), retentionSeconds: Number(field("retention")) });

export function NewSpace({ close }: { close: () => void }) {
  const [, navigate] = useLocation();
  const idempotencyKey = useIdempotencyKey();
  const create = useAction(CreateSpace, { done: ({ createSpace }) => navigate(`/spaces/${createSpace.space.id}`) });
  return (
    <Form
      submit="Create"
      action={create}
      onCancel={close}
      onSubmit={(field) => create.mutate({ input: { ...read(field), encrypted: field("encrypted") !== "", idempotencyKey } })}
    >
      <SpaceFields />
      <label className="option">
        <input type="checkbox" name="encrypted" />
        <span>
          <strong>Encrypt it end to end</strong>
          <small>Neither the server nor this dashboard can then read it. This can't be changed later.</small>
        </span>
      </label>
    </Form>
  );
}

export function EditSpace({ space, close }: { space: Space; close: () => void }) {
  const update = useAction(UpdateSpace, { done: close });
  return (
    <Form
      submit="Save"
      action={update}
      onCancel={close}
      onSubmit={(field) => update.mutate({ input: { id: space.id, ...read(field) } })}
    >
      <SpaceFields space={space} />
    </Form>
  );
}

function SpaceFields({ space }: { space?: Space }) {
  const present = space?.retentionSeconds ?? 30 * day;
  const [chosen, choose] = useState(present);
  return (
    <>
      <Field label="Name">
        <input name="name" required defaultValue={space?.name} autoComplete="off" />
      </Field>
      <Field label="Keep messages for">
        <select name="retention" value={chosen} onChange={(event) => choose(Number(event.target.value))}>
          {[...new Set([...retentions, present])]
            .sort((a, b) => a - b)
            .map((seconds) => (
              <option key={seconds} value={seconds}>
                {period(seconds)}
              </option>
            ))}
        </select>
      </Field>
      {space && chosen < present && <Notice tone="warn">Messages older than {period(chosen)} are deleted for good.</Notice>}
      {space && chosen > present && <Notice>This holds only for later messages.</Notice>}
    </>
  );
}
