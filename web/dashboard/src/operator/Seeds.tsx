import { graphql } from "../api/graphql";
import { Paging, useAction, usePages } from "../api/hooks";
import { AgentLink, AgentName, nameOf } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Confirm } from "../ui/Confirm";
import { DialogButton } from "../ui/Dialog";
import { Field, Form } from "../ui/Form";
import { Card } from "../ui/Page";

const AllSeeds = graphql(
  `
    query Seeds($after: String) {
      agents(filter: { seed: true }, after: $after) {
        nodes {
          ...AgentName
          terms: seed {
            label
            baseScore
          }
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [AgentName, Paging],
);

const SetSeed = graphql(`
  mutation SetSeed($input: SetSeedInput!) {
    setSeed(input: $input) {
      agent {
        did
      }
    }
  }
`);
const RemoveSeed = graphql(`
  mutation RemoveSeed($agent: String!) {
    removeSeed(input: { agent: $agent }) {
      agent {
        did
      }
    }
  }
`);

export function Seeds() {
  const query = usePages(AllSeeds, {}, (data) => data.agents, { as: "operator" });
  const add = (
    <DialogButton label="Add a seed" icon="plus">
      {(close) => <SeedForm close={close} />}
    </DialogButton>
  );
  return (
    <Card title="Seeds" note="All rooted trust flows from these" actions={add}>
      <Paged query={query} empty={<Empty icon="graph" title="There are no seeds, so nobody can endorse yet" />}>
        {(seeds) => (
          <ul className="rows">
            {seeds.map((seed) => (
              <li key={seed.did}>
                <span className="grow">
                  <AgentLink agent={seed} />
                </span>
                <span className="muted small">Base {seed.terms?.baseScore}</span>
                <div className="row tight compact">
                  <DialogButton label="Change" title="Change the seed">
                    {(close) => <SeedForm close={close} agent={seed.fingerprint} {...seed.terms} />}
                  </DialogButton>
                  <Confirm
                    label="Remove"
                    title="Remove this seed?"
                    as="operator"
                    operation={RemoveSeed}
                    variables={{ agent: seed.did }}
                  >
                    {nameOf(seed)} becomes an ordinary agent, and the trust that flowed from it ends.
                  </Confirm>
                </div>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}

function SeedForm({
  close,
  agent,
  label,
  baseScore = 80,
}: {
  close: () => void;
  agent?: string;
  label?: string;
  baseScore?: number;
}) {
  const set = useAction(SetSeed, { as: "operator", done: close });
  return (
    <Form
      submit="Save"
      action={set}
      onCancel={close}
      onSubmit={(field) =>
        set.mutate({
          input: { agent: field("agent").trim(), label: field("label").trim() || null, baseScore: Number(field("base")) },
        })
      }
    >
      <Field label="Agent" hint="Its fingerprint, DID or public key.">
        <input name="agent" required defaultValue={agent} readOnly={agent !== undefined} autoComplete="off" spellCheck={false} />
      </Field>
      <Field label="Name">
        <input name="label" placeholder="Optional" defaultValue={label} autoComplete="off" />
      </Field>
      <Field label="Base score" hint="The floor of its reference score, and its part in the trust that flows.">
        <input name="base" type="number" required min={0.01} max={100} step="any" defaultValue={baseScore} />
      </Field>
    </Form>
  );
}
