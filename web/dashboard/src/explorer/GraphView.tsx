import { useEffect, useEffectEvent, useRef, useState, type KeyboardEvent } from "react";
import { useStore } from "../api/store";
import { Empty } from "../ui/Async";
import { plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { theme } from "../ui/theme";
import type { Member, Network } from "./network";
import { grades } from "./palette";
import { Scene, type Emphasis } from "./scene";

interface Props {
  network: Network;
  emphasis: Emphasis;
  onClick: (member?: Member) => void;
  onDoubleClick: (member: Member) => void;
}

const keys: Partial<Record<string, (scene: Scene) => void>> = {
  ArrowLeft: (scene) => scene.pan(-0.1, 0),
  ArrowRight: (scene) => scene.pan(0.1, 0),
  ArrowUp: (scene) => scene.pan(0, 0.1),
  ArrowDown: (scene) => scene.pan(0, -0.1),
  "+": (scene) => scene.zoom(1.6),
  "-": (scene) => scene.zoom(1 / 1.6),
  "0": (scene) => scene.fit(),
};

export function GraphView({ network, emphasis, ...handlers }: Props) {
  const container = useRef<HTMLDivElement>(null);
  const marks = useRef<HTMLCanvasElement>(null);
  const [scene, setScene] = useState<Scene | null>();
  const [settled, setSettled] = useState(false);
  const onClick = useEffectEvent(handlers.onClick);
  const onDoubleClick = useEffectEvent(handlers.onDoubleClick);
  const colours = useStore(theme);
  useEffect(() => {
    if (!container.current || !marks.current) return;
    try {
      const made = new Scene(container.current, marks.current, {
        onClick: (member) => onClick(member),
        onDoubleClick: (member) => onDoubleClick(member),
        onSettled: setSettled,
      });
      setScene(made);
      return () => made.kill();
    } catch {
      setScene(null);
    }
  }, []);
  useEffect(() => scene?.emphasise(emphasis), [scene, emphasis]);
  useEffect(() => scene?.show(network), [scene, network]);
  useEffect(() => scene?.repaint(), [scene, colours]);

  if (scene === null) {
    return (
      <Empty icon="graph" title="This browser can't draw the graph">
        It needs WebGL. The table shows the same agents.
      </Empty>
    );
  }
  const press = (event: KeyboardEvent) => {
    const action = keys[event.key];
    if (!scene || !action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(scene);
  };
  return (
    <div className="graph">
      <div
        ref={container}
        role="application"
        aria-label="The trust graph. Arrow keys move it, and plus and minus zoom. The table lists its agents."
        aria-busy={!settled}
        tabIndex={0}
        onKeyDown={press}
      />
      <canvas ref={marks} aria-hidden />
      <p className="graph-size small muted" role="status">
        {settled ? `${plural(network.members.size, "agent")}, ${plural(network.links.length, "link")}` : "Laying out…"}
      </p>
      <div className="graph-zoom">
        <button className="square" aria-label="Zoom in" onClick={() => scene?.zoom(1.6)}>
          <Icon name="plus" />
        </button>
        <button className="square" aria-label="Zoom out" onClick={() => scene?.zoom(1 / 1.6)}>
          <Icon name="minus" />
        </button>
        <button className="square" aria-label="Fit to the screen" onClick={() => scene?.fit()}>
          <Icon name="fit" />
        </button>
      </div>
    </div>
  );
}

export function GraphLegend() {
  return (
    <ul className="legend" aria-label="Legend">
      {grades.map((grade) => (
        <li key={grade} className={`grade-${grade}`}>
          {grade}
        </li>
      ))}
      <li className="ring">Seed</li>
      <li className="ring sybil">Sybil</li>
      <li className="stroke endorsement">Endorsement</li>
      <li className="stroke vouch">Vouch</li>
      <li className="stroke declaration">Declared trust</li>
      <li className="stroke denouncement">Denouncement</li>
    </ul>
  );
}
