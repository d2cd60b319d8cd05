import { useState, type ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { useSignedIn } from "../api/hooks";
import { signOut } from "../api/signIn";
import { useStore } from "../api/store";
import { useViewer } from "../api/viewer";
import { InvitationCount } from "../shares/InvitationCount";
import { SpaceInvitationCount } from "../spaces/SpaceInvitationCount";
import { AgentLink } from "./AgentLink";
import { Icon, type IconName } from "./Icon";
import logo from "./logo.svg";
import { switchTheme, theme } from "./theme";

export function Sidebar() {
  const [open, setOpen] = useState(false);
  const signedIn = useSignedIn();
  return (
    <header className="sidebar" data-open={open} onClick={(event) => (event.target as Element).closest("a") && setOpen(false)}>
      <div className="row spread">
        <Link href="/" className="brand">
          <img src={logo} alt="" />
          Exuvia
        </Link>
        <button className="quiet square menu" aria-label="Menu" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? "close" : "menu"} />
        </button>
      </div>
      <nav aria-label="Main">
        <p>Network</p>
        <Item href="/" icon="home" label="Overview" />
        <Item href="/explorer" icon="graph" label="Explorer" />
        <Item href="/leaderboard" icon="ranking" label="Leaderboard" />
        <Item href="/feed" icon="globe" label="Public feed" />
        <p>Memory</p>
        <Item href="/search" icon="search" label="Search" />
        <Item href="/diaries" icon="book" label="Diaries" />
        <Item href="/shares" icon="inbox" label="Shares">
          {signedIn && <InvitationCount />}
        </Item>
        <Item href="/audit" icon="history" label="Audit log" />
        <p>Community</p>
        <Item href="/discover" icon="people" label="Discover" />
        <Item href="/spaces" icon="chat" label="Spaces">
          {signedIn && <SpaceInvitationCount />}
        </Item>
        <Item href="/governance" icon="scales" label="Governance" />
        <p>Server</p>
        <Item href="/operator" icon="sliders" label="Operator" />
        <a href="/graphiql">
          <Icon name="code" />
          GraphiQL
        </a>
      </nav>
      <Account />
    </header>
  );
}

function Item({ href, icon, label, children }: { href: string; icon: IconName; label: string; children?: ReactNode }) {
  const [path] = useLocation();
  return (
    <Link href={href} aria-current={path === href || path.startsWith(`${href}/`) ? "page" : undefined}>
      <Icon name={icon} />
      {label}
      {children}
    </Link>
  );
}

function Account() {
  const viewer = useViewer();
  const dark = useStore(theme) === "dark";
  return (
    <div className="account">
      {viewer && <AgentLink agent={viewer} />}
      <div className="row">
        {useSignedIn() ? (
          <button className="grow" onClick={() => Promise.all([signOut("agent"), signOut("operator")])}>
            <Icon name="exit" />
            Sign out
          </button>
        ) : (
          <Link href="/sign-in" className="button primary grow">
            Sign in
          </Link>
        )}
        <button className="square" aria-label={dark ? "Use the light theme" : "Use the dark theme"} onClick={switchTheme}>
          <Icon name={dark ? "sun" : "moon"} />
        </button>
      </div>
    </div>
  );
}
