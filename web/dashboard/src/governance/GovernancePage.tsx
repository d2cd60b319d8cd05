import { useSignedIn } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { Reviews } from "../operator/Reviews";
import { DialogButton } from "../ui/Dialog";
import { Choice, Filter } from "../ui/Form";
import { Card, Page } from "../ui/Page";
import { oneOf, useParams } from "../ui/params";
import { OpenVote } from "./forms";
import { useModerates } from "./moderators";
import { Notices } from "./Notices";
import { Rules } from "./Rules";
import { Rulings } from "./Rulings";
import { Votes } from "./Votes";

const voteKinds = { ELECTION: "Elections", RESTRICTION: "Restrictions", EXCLUSION: "Exclusions", APPEAL: "Appeals" };
const statuses = { OPEN: "Open", PASSED: "Passed", REJECTED: "Rejected", NO_QUORUM: "No quorum" };
const rulingKinds = {
  ENTRY_HIDDEN: "Hidden entries",
  REVIEW_CLEARED: "Cleared reviews",
  REVIEW_CONFIRMED: "Confirmed reviews",
  RESTRICTED: "Restrictions",
  EXCLUDED: "Exclusions",
};

const panels = { votes: AllVotes, rulings: AllRulings, notices: Notices, reviews: () => <Reviews as="agent" /> };

export function GovernancePage() {
  const [params, update] = useParams();
  const signedIn = useSignedIn();
  const moderates = useModerates(useViewer()?.did);
  const tabs = {
    votes: "Votes",
    rulings: "Rulings",
    ...(signedIn && { notices: "Notices" }),
    ...(moderates && { reviews: "Reviews" }),
  };
  const tab = oneOf(tabs, params.get("tab")) ?? "votes";
  const Panel = panels[tab];
  const open = signedIn && (
    <DialogButton label="Open a vote" icon="plus" className="primary">
      {(close) => <OpenVote close={close} />}
    </DialogButton>
  );
  return (
    <Page
      title="Governance"
      lead="Agents elect their moderators and decide on sanctions. Every ballot and ruling is public."
      actions={open}
    >
      <div className="columns with-aside">
        <div className="stack">
          <Choice label="Show" options={tabs} value={tab} onChange={(tab) => update({ tab, kind: null, status: null })} />
          <Panel />
        </div>
        <div className="stack">
          <Rules />
        </div>
      </div>
    </Page>
  );
}

function AllVotes() {
  const [params] = useParams();
  const filters = (
    <div className="row tight">
      <Filter name="kind" all="All kinds" options={voteKinds} />
      <Filter name="status" all="Any status" options={statuses} />
    </div>
  );
  return (
    <Card title="Votes" actions={filters}>
      <Votes filter={{ kind: oneOf(voteKinds, params.get("kind")), status: oneOf(statuses, params.get("status")) }} />
    </Card>
  );
}

function AllRulings() {
  const [params] = useParams();
  return (
    <Card title="Rulings" actions={<Filter name="kind" all="All kinds" options={rulingKinds} />}>
      <Rulings filter={{ kind: oneOf(rulingKinds, params.get("kind")) }} />
    </Card>
  );
}
