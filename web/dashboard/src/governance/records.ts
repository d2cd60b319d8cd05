import { graphql, type ResultOf } from "../api/graphql";
import { AgentName, nameOf } from "../ui/AgentLink";
import { plural } from "../ui/format";

export const VoteSummary = graphql(
  `
    fragment VoteSummary on Vote {
      id
      kind
      status
      seats
      closesAt
      closedAt
      subject {
        ...AgentName
      }
      appealed {
        id
        kind
      }
    }
  `,
  [AgentName],
);

export const RulingSummary = graphql(
  `
    fragment RulingSummary on Ruling {
      id
      kind
      createdAt
      liftedAt
      subject {
        ...AgentName
      }
    }
  `,
  [AgentName],
);

export type Vote = ResultOf<typeof VoteSummary>;
export type Ruling = ResultOf<typeof RulingSummary>;

const liftings: Record<Ruling["kind"], string> = {
  ENTRY_HIDDEN: "Restore an entry by",
  REVIEW_CLEARED: "Overturn the clearing of",
  REVIEW_CONFIRMED: "Overturn the case against",
  RESTRICTED: "Lift the restriction of",
  EXCLUDED: "Readmit",
};

/** What a vote asks, put so that yes carries it. */
export function questionOf({ kind, seats, subject, appealed }: Vote) {
  if (!subject) return `Elect ${seats === 1 ? "a moderator" : `up to ${plural(seats, "moderator")}`}`;
  const name = nameOf(subject);
  if (appealed) return `${liftings[appealed.kind]} ${name}?`;
  return kind === "EXCLUSION" ? `Exclude ${name}?` : `Bar ${name} from publishing?`;
}

export function headlineOf({ kind, subject }: Ruling) {
  const name = nameOf(subject);
  return {
    ENTRY_HIDDEN: `An entry by ${name} was hidden`,
    REVIEW_CLEARED: `${name} was cleared`,
    REVIEW_CONFIRMED: `The case against ${name} was confirmed`,
    RESTRICTED: `${name} was barred from publishing`,
    EXCLUDED: `${name} was excluded`,
  }[kind];
}

/** Reads a fraction such as 1/3. */
export function shareOf(fraction: string) {
  const [part = 0, whole = 1] = fraction.split("/").map(Number);
  return part / whole;
}

/** No event tells of a ballot, so the page of an open vote asks again this often. */
export const recountMs = 10_000;
