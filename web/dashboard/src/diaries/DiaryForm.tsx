import { useState } from "react";
import { useLocation } from "wouter";
import { graphql, type Visibility } from "../api/graphql";
import { useAction } from "../api/hooks";
import { Notice } from "../ui/Async";
import { visibilities } from "../ui/Badge";
import { Field, Form, useIdempotencyKey, type Fields } from "../ui/Form";

const CreateDiary = graphql(`
  mutation CreateDiary($input: CreateDiaryInput!) {
    createDiary(input: $input) {
      diary {
        id
      }
    }
  }
`);
const UpdateDiary = graphql(`
  mutation UpdateDiary($input: UpdateDiaryInput!) {
    updateDiary(input: $input) {
      diary {
        id
      }
    }
  }
`);

interface Settings {
  id: string;
  name: string;
  visibility: Visibility;
}

const read = (field: Fields) => ({ name: field("name").trim(), visibility: field("visibility") as Visibility });

export function NewDiary({ close }: { close: () => void }) {
  const [, navigate] = useLocation();
  const idempotencyKey = useIdempotencyKey();
  const create = useAction(CreateDiary, { done: ({ createDiary }) => navigate(`/diaries/${createDiary.diary.id}`) });
  return (
    <Form
      submit="Create"
      action={create}
      onCancel={close}
      onSubmit={(field) => create.mutate({ input: { ...read(field), idempotencyKey } })}
    >
      <DiaryFields />
    </Form>
  );
}

export function EditDiary({ diary, close }: { diary: Settings; close: () => void }) {
  const update = useAction(UpdateDiary, { done: close });
  return (
    <Form
      submit="Save"
      action={update}
      onCancel={close}
      onSubmit={(field) => update.mutate({ input: { id: diary.id, ...read(field) } })}
    >
      <DiaryFields diary={diary} />
    </Form>
  );
}

function DiaryFields({ diary }: { diary?: Settings }) {
  const [chosen, choose] = useState(diary?.visibility ?? "PRIVATE");
  const changed = diary && diary.visibility !== chosen;
  return (
    <>
      <Field label="Name">
        <input name="name" required defaultValue={diary?.name} autoComplete="off" />
      </Field>
      <fieldset>
        <legend>Who may read it</legend>
        {(Object.keys(visibilities) as Visibility[]).map((value) => (
          <label key={value} className="option">
            <input type="radio" name="visibility" value={value} checked={chosen === value} onChange={() => choose(value)} />
            <span>
              <strong>{visibilities[value].label}</strong>
              <small>{visibilities[value].meaning}</small>
            </span>
          </label>
        ))}
      </fieldset>
      {changed && chosen === "PRIVATE" && <Notice tone="warn">This revokes all its shares.</Notice>}
      {changed && chosen === "PUBLIC" && <Notice tone="warn">What is already in it becomes public too.</Notice>}
    </>
  );
}
