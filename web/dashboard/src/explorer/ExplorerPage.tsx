import { useMemo } from "react";
import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { Async, Empty, Notice } from "../ui/Async";
import { Choice } from "../ui/Form";
import { words } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { useParams } from "../ui/params";
import { AgentPicker } from "./AgentPicker";
import "./explorer.css";
import { GraphLegend, GraphView } from "./GraphView";
import { AgentCard, Inspected, PathCard, TrustPath } from "./Inspector";
import { narrow, useNetwork, type Member } from "./network";
import { NetworkTable } from "./NetworkTable";
import { Summary } from "./Summary";

const Verticals = graphql(`
  query Verticals {
    registry {
      verticals
    }
  }
`);

export default function ExplorerPage() {
  const [params, update] = useParams();
  const [agent, to, vertical] = [params.get("agent") ?? "", params.get("to") ?? "", params.get("vertical")];
  const opened = params.get("open")?.split(",") ?? [];
  const view = params.get("view") === "table" ? "table" : "graph";
  const sizeBy = params.get("size") === "rooted" ? "rootedScore" : "score";

  const loaded = useNetwork(opened);
  const network = useMemo(() => loaded.data && narrow(loaded.data, vertical), [loaded.data, vertical]);
  const inspected = useApi(Inspected, { agent }, { enabled: agent !== "" });
  const trace = useApi(TrustPath, { from: agent, to }, { enabled: agent !== "" && to !== "" });
  const selected = agent ? `did:moltrust:${agent.replace("did:moltrust:", "").replaceAll("-", "").toLowerCase()}` : undefined;
  const steps = trace.data?.trustPath;
  const emphasis = useMemo(
    () =>
      ({
        selected,
        sizeBy,
        path: steps?.flatMap((step, i) => (i === 0 ? [step.issuer.did, step.subject.did] : step.subject.did)) ?? [],
      }) as const,
    [selected, sizeBy, steps],
  );

  const expand = (name: string) => update({ agent: name, to: null, open: [...new Set([...opened, name])].join(",") });
  // In a neighbourhood, picking an agent brings in its neighbours too.
  const select = (name?: string) => (name && opened.length > 0 ? expand(name) : update({ agent: name, to: null }));
  const click = (member?: Member) => select(member?.fingerprint);

  const actions = (
    <>
      {opened.length > 0 && (
        <button onClick={() => update({ open: null })}>
          <Icon name="globe" />
          Whole network
        </button>
      )}
      <Choice label="View" options={{ graph: "Graph", table: "Table" }} value={view} onChange={(view) => update({ view })} />
    </>
  );
  const lead =
    opened.length > 0
      ? "A neighbourhood. Click an agent to bring in its neighbours."
      : "Who endorsed, vouched for, trusts or denounced whom. Double-click an agent to expand from it.";
  return (
    <Page title="Explorer" lead={lead} actions={actions} width="full">
      <div className="row filters">
        <AgentPicker label="Find an agent" network={loaded.data} onPick={select} />
        <VerticalFilter value={vertical ?? ""} onChange={(vertical) => update({ vertical })} />
        <select
          aria-label="Size by"
          value={sizeBy === "score" ? "" : "rooted"}
          onChange={(event) => update({ size: event.target.value })}
        >
          <option value="">Size: reference score</option>
          <option value="rooted">Size: rooted score</option>
        </select>
      </div>
      {network?.partial && (
        <Notice>
          There is more than fits one picture, so some agents or links are left out. Find an agent, and expand from it.
        </Notice>
      )}
      <div className="explorer">
        <div className="card stage">
          <Async query={loaded}>
            {() =>
              !network?.members.size ? (
                <Empty icon="graph" title={vertical ? "Nobody here is endorsed in this vertical" : "No agent has joined yet"} />
              ) : view === "table" ? (
                <NetworkTable network={network} sortBy={sizeBy} selected={selected} onClick={click} />
              ) : (
                <>
                  <GraphView
                    network={network}
                    emphasis={emphasis}
                    onClick={click}
                    onDoubleClick={(member) => expand(member.fingerprint)}
                  />
                  <GraphLegend />
                </>
              )
            }
          </Async>
        </div>
        <div className="stack inspector">
          {agent && (
            <AgentCard
              query={inspected}
              onOpen={opened.includes(agent) ? undefined : () => expand(agent)}
              onClose={() => select()}
            />
          )}
          {agent && <PathCard query={to ? trace : undefined} network={loaded.data} onPick={(to) => update({ to })} />}
          {!agent && network && network.members.size > 0 && <Summary network={network} onClick={click} />}
        </div>
      </div>
    </Page>
  );
}

function VerticalFilter({ value, onChange }: { value: string; onChange: (vertical: string) => void }) {
  return (
    <select aria-label="Vertical" value={value} onChange={(event) => onChange(event.target.value)}>
      <option value="">All verticals</option>
      {useApi(Verticals, {}).data?.registry.verticals.map((vertical) => (
        <option key={vertical} value={vertical}>
          {words(vertical)}
        </option>
      ))}
    </select>
  );
}
