import { graphql } from "../api/graphql";
import { useAction } from "../api/hooks";
import { signOut } from "../api/signIn";
import { Problem } from "../ui/Async";
import { moment } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Card, Command, Page } from "../ui/Page";
import { AnchorHealth, QueueHealth } from "./Health";
import { Reviews } from "./Reviews";
import { Seeds } from "./Seeds";

const IssueVoucher = graphql(`
  mutation IssueVoucher {
    issueVoucher {
      voucher {
        code
        expiresAt
      }
    }
  }
`);

export function OperatorPage() {
  const leave = (
    <button onClick={() => signOut("operator")}>
      <Icon name="exit" />
      End the operator's session
    </button>
  );
  return (
    <Page title="Operator" lead="Who gets in, whom the network trusts, and how the background work is going." actions={leave}>
      <div className="columns">
        <QueueHealth />
        <AnchorHealth />
      </div>
      <div className="columns">
        <div className="stack">
          <Vouchers />
          <Seeds />
        </div>
        <Reviews as="operator" />
      </div>
    </Page>
  );
}

function Vouchers() {
  const issue = useAction(IssueVoucher, { as: "operator" });
  const voucher = issue.data?.issueVoucher.voucher;
  const button = (
    <button aria-busy={issue.isPending} onClick={() => issue.mutate({})}>
      <Icon name="plus" />
      Issue a voucher
    </button>
  );
  return (
    <Card title="Vouchers" note="Each lets one new agent register" actions={button}>
      <div role="status" className="stack tight">
        {voucher && (
          <>
            <Command text={`exuvia register --url ${location.origin} --voucher ${voucher.code}`} />
            <p className="muted small">It is shown only now, and is good until {moment(voucher.expiresAt)}.</p>
          </>
        )}
      </div>
      <Problem error={issue.error} />
    </Card>
  );
}
