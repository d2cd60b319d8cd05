import { MultiDirectedGraph } from "graphology";
import Sigma from "sigma";
import { nameOf } from "../ui/AgentLink";
import type { Job, Progress } from "./layout.worker";
import layoutUrl from "./layout.worker?worker&url";
import { drawCluster, drawName, drawRing, font, type Spot } from "./marks";
import type { Link, Member, Network } from "./network";
import { readPalette, type Palette } from "./palette";

/** What stands out. All are DIDs. */
export interface Emphasis {
  selected?: string;
  path: string[];
  sizeBy: "score" | "rootedScore";
}

interface Handlers {
  onClick: (member?: Member) => void;
  onDoubleClick: (member: Member) => void;
  onSettled: (settled: boolean) => void;
}

type Node = { x: number; y: number; member: Member };

// The Content-Security-Policy wants a script's URL to come from this policy. TypeScript does not know the API yet.
const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: object): { createScriptURL(url: string): string } } };
const layoutScript = trustedTypes?.createPolicy("layout-worker", { createScriptURL: () => layoutUrl }).createScriptURL("") ?? layoutUrl;

// From here on, links are hairlines without arrows and are left out while the view moves.
const manyLinks = 3000;
const mostNamedNeighbours = 12;

/** Draws a network with WebGL. Its constructor throws where there is none. */
export class Scene {
  #graph = new MultiDirectedGraph<Node, Link>();
  readonly #sigma: Sigma<Node, Link>;
  readonly #handlers: Handlers;
  readonly #resizes: ResizeObserver;
  #palette: Palette;
  #layout?: Worker;
  #settled = false;
  #emphasis: Emphasis = { path: [], sizeBy: "score" };
  #lit = new Set<string>();
  #seeds: Member[] = [];
  #clusters: Member[][] = [];
  #scale = 1;
  #dense = false;

  constructor(container: HTMLElement, marks: HTMLCanvasElement, handlers: Handlers) {
    this.#handlers = handlers;
    this.#palette = readPalette(container);
    const name = (context: CanvasRenderingContext2D, node: Parameters<typeof drawName>[1]) => drawName(context, node, this.#palette);
    this.#sigma = new Sigma(this.#graph, container, {
      nodeReducer: (_, node) => this.#styleNode(node),
      edgeReducer: (_, link) => this.#styleLink(link),
      defaultDrawNodeLabel: name,
      defaultDrawNodeHover: name,
      labelFont: font,
      labelRenderedSizeThreshold: 19,
      labelGridCellSize: 160,
      minEdgeThickness: 0.6,
      minCameraRatio: 0.02,
      maxCameraRatio: 2,
      stagePadding: 56,
      zIndex: true,
      enableCameraRotation: false,
      allowInvalidContainer: true,
    });
    const member = (did: string) => this.#graph.getNodeAttribute(did, "member");
    this.#sigma
      .on("clickNode", ({ node }) => handlers.onClick(member(node)))
      .on("clickStage", () => handlers.onClick())
      .on("doubleClickNode", (click) => {
        click.preventSigmaDefault();
        handlers.onDoubleClick(member(click.node));
      })
      .on("enterNode", () => (container.style.cursor = "pointer"))
      .on("leaveNode", () => (container.style.cursor = ""))
      .on("afterRender", () => this.#drawMarks(marks));
    this.#resizes = new ResizeObserver(() => this.#sigma.scheduleRefresh());
    this.#resizes.observe(container);
  }

  /** Replaces the network. Agents that stay start from where they are. */
  show({ members, links }: Network) {
    const graph = this.#graph;
    const all = [...members.values()];
    const places = new Map(this.#settled ? graph.mapNodes((did, { x, y }) => [did, { x, y }] as const) : []);
    this.#scale = Math.max(0.16, Math.min(1, Math.sqrt(70 / all.length)));
    this.#dense = links.length > manyLinks;
    this.#seeds = all.filter((member) => member.seed);
    this.#clusters = [...Map.groupBy(all.filter((member) => member.sybilFlag), (member) => member.cluster).values()];
    this.#sigma.setSetting("hideEdgesOnMove", this.#dense);
    graph.clear();

    const index = new Map(all.map((member, i) => [member.did, i]));
    const job: Job = {
      nodes: all.map((member) => ({ radius: this.#size(member), ...places.get(member.did) })),
      links: links.map((link) => ({ source: index.get(link.from) ?? 0, target: index.get(link.to) ?? 0 })),
    };
    this.#layout?.terminate();
    this.#layout = new Worker(layoutScript, { type: "module" });
    this.#layout.onmessage = ({ data }: MessageEvent<Progress>) => this.#place(all, links, data);
    this.#layout.postMessage(job);
    this.#handlers.onSettled((this.#settled = false));
  }

  /** Links join once the nodes are still, since they are most of the work of drawing. */
  #place(members: Member[], links: Link[], { positions, settled }: Progress) {
    const graph = new MultiDirectedGraph<Node, Link>();
    members.forEach((member, i) => graph.addNode(member.did, { member, x: positions[2 * i] ?? 0, y: positions[2 * i + 1] ?? 0 }));
    if (settled) links.forEach((link) => graph.addEdge(link.from, link.to, link));
    this.#graph = graph;
    this.#light();
    this.#sigma.setGraph(graph);
    if (!settled) return;
    this.#sigma.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1 });
    this.#handlers.onSettled((this.#settled = true));
  }

  emphasise(emphasis: Emphasis) {
    this.#emphasis = emphasis;
    this.#light();
    this.#sigma.scheduleRefresh();
  }

  #light() {
    const { selected, path } = this.#emphasis;
    this.#lit = new Set(path.length > 0 ? path : selected && this.#graph.hasNode(selected) ? [selected, ...this.#graph.neighbors(selected)] : []);
  }

  repaint() {
    this.#palette = readPalette(this.#sigma.getContainer());
    this.#sigma.scheduleRefresh();
  }

  zoom(factor: number) {
    const camera = this.#sigma.getCamera();
    void camera.animate({ ratio: camera.ratio / factor });
  }

  pan(right: number, up: number) {
    const camera = this.#sigma.getCamera();
    camera.setState({ x: camera.x + right * camera.ratio, y: camera.y + up * camera.ratio });
  }

  fit() {
    void this.#sigma.getCamera().animatedReset();
  }

  kill() {
    this.#resizes.disconnect();
    this.#layout?.terminate();
    this.#sigma.kill();
  }

  #size(member: Member) {
    return Math.max(1.5, (4 + 13 * (member[this.#emphasis.sizeBy] / 100) ** 2) * this.#scale);
  }

  #styleNode({ x, y, member }: Node) {
    const lit = this.#lit.has(member.did);
    const faded = this.#lit.size > 0 && !lit;
    const named = lit ? this.#lit.size <= mostNamedNeighbours || member.did === this.#emphasis.selected : false;
    return {
      x,
      y,
      size: Math.max(this.#size(member), lit ? 4 : 0),
      color: faded ? this.#palette.faded : this.#palette.grades[member.grade],
      label: nameOf(member),
      forceLabel: named || (!faded && Boolean(member.seed?.label) && this.#seeds.length <= mostNamedNeighbours),
      zIndex: lit ? 1 : 0,
    };
  }

  #styleLink({ from, to, kind }: Link) {
    const { selected, path } = this.#emphasis;
    const vouch = kind === "VOUCH";
    const step = path.indexOf(from);
    if (path.length > 0 ? !vouch && step >= 0 && path[step + 1] === to : from === selected || to === selected) {
      return { type: "arrow", size: path.length > 0 ? 3 : 1.6, color: vouch ? this.#palette.vouch : this.#palette.accent, zIndex: vouch ? 1 : 2 };
    }
    const color = this.#lit.size > 0 ? this.#palette.faded : vouch ? this.#palette.vouch : this.#palette.endorsement;
    return { type: vouch || this.#dense ? "line" : "arrow", size: this.#dense ? 0.1 : 1.1, color, hidden: this.#dense && this.#lit.size > 0, zIndex: 0 };
  }

  #drawMarks(canvas: HTMLCanvasElement) {
    const { width, height } = this.#sigma.getDimensions();
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = canvas.getContext("2d");
    if (!context || this.#graph.order === 0) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    for (const cluster of this.#clusters) drawCluster(context, cluster.map(({ did }) => this.#spot(did)), this.#palette);
    for (const { did } of this.#seeds) drawRing(context, this.#spot(did), this.#palette.text);
    const { selected } = this.#emphasis;
    if (selected && this.#graph.hasNode(selected)) drawRing(context, this.#spot(selected), this.#palette.accent, 3);
  }

  #spot(did: string): Spot {
    const size = this.#sigma.scaleSize(this.#sigma.getNodeDisplayData(did)?.size);
    return { ...this.#sigma.graphToViewport(this.#graph.getNodeAttributes(did)), size };
  }
}
