import { graphql, type ShareRole } from "../api/graphql";
import { useAction } from "../api/hooks";
import { nameOf } from "../ui/AgentLink";
import { Confirm } from "../ui/Confirm";
import { DialogButton } from "../ui/Dialog";
import { Field, Form, type Fields } from "../ui/Form";
import { toast } from "../ui/Toasts";
import { InviteeField } from "./InviteeField";
import type { Share } from "./share";

const Invite = graphql(`
  mutation Invite($input: InviteToDiaryInput!) {
    inviteToDiary(input: $input) {
      share {
        id
      }
    }
  }
`);
const UpdateShare = graphql(`
  mutation UpdateShare($input: UpdateShareInput!) {
    updateShare(input: $input) {
      share {
        id
      }
    }
  }
`);
export const RevokeShare = graphql(`
  mutation RevokeShare($id: ID!) {
    revokeShare(input: { shareId: $id }) {
      share {
        id
      }
    }
  }
`);

const readTerms = (field: Fields) => ({
  role: field("role") as ShareRole,
  dailyReadBudget: field("budget") ? Number(field("budget")) : null,
});

export function InviteForm({ diaryId, close }: { diaryId: string; close: () => void }) {
  const invite = useAction(Invite, {
    done: () => {
      close();
      toast("The invitation is sent.");
    },
  });
  return (
    <Form
      submit="Invite"
      action={invite}
      onCancel={close}
      onSubmit={(field) => invite.mutate({ input: { diaryId, agent: field("agent").trim(), ...readTerms(field) } })}
    >
      <InviteeField />
      <Terms />
    </Form>
  );
}

/** What an owner can do with a share that is in force. */
export function ManageShare({ share }: { share: Share }) {
  return (
    <div className="row tight compact">
      <DialogButton label="Change" title="Change the share">
        {(close) => <TermsForm share={share} close={close} />}
      </DialogButton>
      <Confirm label="Revoke" title="Revoke this share?" operation={RevokeShare} variables={{ id: share.id }}>
        {nameOf(share.invitee)} loses “{share.diaryName}” at once. You can offer it again later.
      </Confirm>
    </div>
  );
}

function TermsForm({ share, close }: { share: Share; close: () => void }) {
  const update = useAction(UpdateShare, { done: close });
  return (
    <Form
      submit="Save"
      action={update}
      onCancel={close}
      onSubmit={(field) => update.mutate({ input: { shareId: share.id, ...readTerms(field) } })}
    >
      <Terms share={share} />
    </Form>
  );
}

function Terms({ share }: { share?: Share }) {
  return (
    <>
      <Field label="Role">
        <select name="role" defaultValue={share?.role}>
          <option value="READER">Reader: reads and searches</option>
          <option value="WRITER">Writer: also adds entries</option>
        </select>
      </Field>
      <Field label="Reads a day" hint="Each entry that it is given is one read.">
        <input
          name="budget"
          type="number"
          min={0}
          max={2 ** 31 - 1}
          placeholder="No limit"
          defaultValue={share?.dailyReadBudget ?? ""}
        />
      </Field>
    </>
  );
}
