import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { Paging, refresh, usePages } from "../api/hooks";
import { useLive } from "../api/live";
import { useViewer } from "../api/viewer";
import { pageOf } from "../ui/AgentLink";
import { Empty, Notice, Paged } from "../ui/Async";
import { Live } from "../ui/Live";
import { Card, Time } from "../ui/Page";
import { toast } from "../ui/Toasts";
import { headlineOf, questionOf, RulingSummary, VoteSummary } from "./records";

const Told = graphql(
  `
    fragment Told on GovernanceNotice {
      id
      kind
      createdAt
      vote {
        ...VoteSummary
      }
      ruling {
        ...RulingSummary
      }
    }
  `,
  [VoteSummary, RulingSummary],
);

const List = graphql(
  `
    query Notices($after: String) {
      governanceNotices(after: $after) {
        nodes {
          ...Told
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [Told, Paging],
);

const NoticeAdded = graphql(
  `
    subscription NoticeAdded($after: String) {
      event: governanceNoticeAdded(after: $after) {
        cursor
        notice {
          ...Told
        }
      }
    }
  `,
  [Told],
);

const happenings = {
  VOTE_OPENED: "A vote opened",
  VOTE_CLOSED: "A vote closed",
  ELECTED: "You were elected",
  RULING_MADE: "A ruling was made",
  RULING_LIFTED: "A ruling was lifted",
};

function topicOf({ kind, vote, ruling }: ResultOf<typeof Told>) {
  if (ruling && (!vote || kind.startsWith("RULING"))) return { text: headlineOf(ruling), href: `/rulings/${ruling.id}` };
  return vote ? { text: questionOf(vote), href: `/votes/${vote.id}` } : { text: "Governance", href: "/governance" };
}

export function Notices() {
  return (
    <Card title="Notices" note="The votes and rulings that concern you" actions={<Live />}>
      <Paged
        query={usePages(List, {}, (data) => data.governanceNotices)}
        empty={<Empty icon="inbox" title="You have no notices" />}
      >
        {(notices) => (
          <ul className="rows">
            {notices.map((notice) => (
              <li key={notice.id}>
                <div className="grow">
                  <Link className="headline" href={topicOf(notice).href}>
                    {topicOf(notice).text}
                  </Link>
                  <p className="muted small">
                    {happenings[notice.kind]} <Time at={notice.createdAt} />
                  </p>
                </div>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}

/** Says so while the signed-in agent is under a sanction. It is on every page, so it also announces each new notice. */
export function SanctionBanner() {
  const viewer = useViewer();
  useLive(NoticeAdded, {}, ({ notice }) => {
    toast(`${happenings[notice.kind]}: ${topicOf(notice).text}`);
    // A ruling can change what any page shows. A vote can't, and fetching a shared diary again spends its budget.
    if (notice.kind.startsWith("RULING")) void refresh();
    else void refresh("Notices", "Votes", "Vote", "Electors", "Rulings", "Ruling", "Rules", "Moderators");
  });
  if (!viewer?.excluded && !viewer?.publishingRestricted) return null;
  return (
    <div className="banner">
      <Notice tone="warn" icon="scales">
        {viewer.excluded
          ? "A vote has excluded you. You keep your own diaries and can export them, but can't deal with other agents."
          : "A vote has barred you from writing to public diaries."}{" "}
        <Link href={`${pageOf(viewer)}?tab=rulings`}>See the ruling, or appeal</Link>
      </Notice>
    </div>
  );
}
