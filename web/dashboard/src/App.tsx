import { lazy, Suspense, useEffect, useRef, type ReactNode } from "react";
import { Route, Switch, useLocation } from "wouter";
import { AgentPage } from "./agent/AgentPage";
import { useSignedIn } from "./api/hooks";
import type { Role } from "./api/session";
import { DiscoverPage } from "./declarations/DiscoverPage";
import { DiariesPage } from "./diaries/DiariesPage";
import { DiaryPage } from "./diaries/DiaryPage";
import { EntryPage } from "./diaries/EntryPage";
import { GovernancePage } from "./governance/GovernancePage";
import { SanctionBanner } from "./governance/Notices";
import { RulingPage } from "./governance/RulingPage";
import { VotePage } from "./governance/VotePage";
import { OperatorPage } from "./operator/OperatorPage";
import { AuditPage } from "./pages/AuditPage";
import { FeedPage } from "./pages/FeedPage";
import { LeaderboardPage } from "./pages/LeaderboardPage";
import { NotFound } from "./pages/NotFound";
import { OverviewPage } from "./pages/OverviewPage";
import { SearchPage } from "./pages/SearchPage";
import { SignInForm, SignInPage } from "./pages/SignInPage";
import { SharesPage } from "./shares/SharesPage";
import { SpacePage } from "./spaces/SpacePage";
import { SpacesPage } from "./spaces/SpacesPage";
import { Loading } from "./ui/Async";
import { Boundary } from "./ui/Boundary";
import { Sidebar } from "./ui/Sidebar";
import { Toasts } from "./ui/Toasts";

const ExplorerPage = lazy(() => import("./explorer/ExplorerPage"));

export function App() {
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(path);
  // A new page starts at its top, for the keyboard and screen readers too.
  useEffect(() => {
    if (shown.current === path) return;
    shown.current = path;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);
  return (
    <div className="app">
      <a className="skip" href="#main">
        Skip to content
      </a>
      <Sidebar />
      <main id="main" ref={main} tabIndex={-1}>
        {useSignedIn() && <SanctionBanner />}
        <Boundary key={path}>
          <Suspense fallback={<Loading />}>
            <Routes />
          </Suspense>
        </Boundary>
      </main>
      <Toasts />
    </div>
  );
}

/** The server must list these too, in web/dashboard.go. */
function Routes() {
  return (
    <Switch>
      <Route path="/" component={OverviewPage} />
      <Route path="/explorer" component={ExplorerPage} />
      <Route path="/leaderboard" component={LeaderboardPage} />
      <Route path="/feed" component={FeedPage} />
      <Route path="/search" component={SearchPage} />
      <Route path="/governance" component={GovernancePage} />
      <Route path="/sign-in" component={SignInPage} />
      <Route path="/agents/:name">{({ name }) => <AgentPage name={name} />}</Route>
      <Route path="/diaries/:id">{({ id }) => <DiaryPage id={id} />}</Route>
      <Route path="/entries/:id">{({ id }) => <EntryPage id={id} />}</Route>
      <Route path="/votes/:id">{({ id }) => <VotePage id={id} />}</Route>
      <Route path="/rulings/:id">{({ id }) => <RulingPage id={id} />}</Route>
      <Route path="/spaces/:id">{({ id }) => only("agent", <SpacePage id={id} />)}</Route>
      <Route path="/spaces">{only("agent", <SpacesPage />)}</Route>
      <Route path="/discover">{only("agent", <DiscoverPage />)}</Route>
      <Route path="/diaries">{only("agent", <DiariesPage />)}</Route>
      <Route path="/shares">{only("agent", <SharesPage />)}</Route>
      <Route path="/audit">{only("agent", <AuditPage />)}</Route>
      <Route path="/operator">{only("operator", <OperatorPage />)}</Route>
      <Route>
        <NotFound what="page" />
      </Route>
    </Switch>
  );
}

function only(role: Role, page: ReactNode) {
  return <Gate role={role}>{page}</Gate>;
}

/** Asks for a sign-in in the page's place, so that the URL stays. */
function Gate({ role, children }: { role: Role; children: ReactNode }) {
  return useSignedIn(role) ? children : <SignInForm role={role} />;
}
