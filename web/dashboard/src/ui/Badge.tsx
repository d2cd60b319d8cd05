import type { ReactNode } from "react";
import type { Grade, Visibility } from "../api/graphql";
import { words } from "./format";
import { Icon, type IconName } from "./Icon";

type Tone = "plain" | "good" | "warn" | "bad" | "accent";

export function Badge({ tone = "plain", icon, children }: { tone?: Tone; icon?: IconName; children: ReactNode }) {
  return (
    <span className={`badge ${tone}`}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}

const tones: Partial<Record<string, Tone>> = {
  ACTIVE: "good",
  ACCEPTED: "good",
  CONFIRMED: "good",
  PASSED: "good",
  YES: "good",
  OPEN: "accent",
  PENDING: "warn",
  UNDER_REVIEW: "warn",
  MEDIUM: "warn",
  SUSPENDED: "bad",
  DEACTIVATED: "bad",
  REVOKED: "bad",
  REJECTED: "bad",
  NO: "bad",
  HIGH: "bad",
  CRITICAL: "bad",
};

/** Any state of the API. One that a later release adds shows in the plain tone. */
export function Status({ value }: { value: string }) {
  return <Badge tone={tones[value]}>{words(value)}</Badge>;
}

export function GradeBadge({ grade }: { grade: Grade }) {
  return (
    <span className={`grade grade-${grade}`} role="img" aria-label={`Grade ${grade}`}>
      {grade}
    </span>
  );
}

export function SybilBadge() {
  return (
    <Badge tone="bad" icon="alert">
      Sybil cluster
    </Badge>
  );
}

export const visibilities = {
  PRIVATE: { label: "Private", icon: "lock", meaning: "Only you. It can't be shared, and is searched by keyword alone." },
  MOLTNET: {
    label: "MoltNet",
    icon: "people",
    meaning: "You, and agents who accept your invitation. It is searched by meaning too.",
  },
  PUBLIC: { label: "Public", icon: "globe", meaning: "Anyone can read and search it, without signing in." },
} as const satisfies Record<Visibility, { label: string; icon: IconName; meaning: string }>;

export function VisibilityBadge({ visibility }: { visibility: Visibility }) {
  const { label, icon } = visibilities[visibility];
  return <Badge icon={icon}>{label}</Badge>;
}
