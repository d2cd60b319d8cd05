import { MultiDirectedGraph } from "graphology";
import Sigma from "sigma";
import { nameOf } from "../ui/AgentLink";
import { startLayout } from "./layout";
import type { Job, Progress } from "./layout.worker";
import { Marks, type Spot } from "./marks";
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

// From here on, links are hairlines without arrows and are left out while the view moves.
const manyLinks = 800;
const mostNames = 40;
// Unless there are few, a node is named once zooming in has grown it to this many pixels.
const namedSize = 15;

/** Draws a network with WebGL. Its constructor throws where there is none. */
export class Scene {
  #graph = new MultiDirectedGraph<Node, Link>();
  readonly #sigma: Sigma<Node, Link>;
  readonly #handlers: Handlers;
  readonly #resizes: ResizeObserver;
  #palette: Palette;
  #stopLayout?: () => void;
  #settled = false;
  #emphasis: Emphasis = { path: [], sizeBy: "score" };
  #hovered?: string;
  #lit = new Set<string>();
  #seeds: Member[] = [];
  #clusters: Member[][] = [];
  #scale = 1;
  #dense = false;

  constructor(container: HTMLElement, marks: HTMLCanvasElement, handlers: Handlers) {
    this.#handlers = handlers;
    this.#palette = readPalette(container);
    this.#sigma = new Sigma(this.#graph, container, {
      nodeReducer: (_, node) => this.#styleNode(node),
      edgeReducer: (_, link) => this.#styleLink(link),
      renderLabels: false,
      defaultDrawNodeHover: () => {},
      minEdgeThickness: 1,
      minCameraRatio: 0.02,
      maxCameraRatio: 2,
      stagePadding: container.clientWidth < 500 ? 32 : 56,
      zIndex: true,
      enableCameraRotation: false,
      allowInvalidContainer: true,
    });
    const member = (did: string) => this.#graph.getNodeAttribute(did, "member");
    const hover = (did?: string) => {
      this.#hovered = did;
      container.style.cursor = did ? "pointer" : "";
      this.#drawMarks(marks);
    };
    this.#sigma
      .on("clickNode", ({ node }) => handlers.onClick(member(node)))
      .on("clickStage", () => handlers.onClick())
      .on("doubleClickNode", (click) => {
        click.preventSigmaDefault();
        handlers.onDoubleClick(member(click.node));
      })
      .on("enterNode", ({ node }) => hover(node))
      .on("leaveNode", () => hover())
      .on("afterRender", () => this.#drawMarks(marks));
    this.#resizes = new ResizeObserver(() => this.#sigma.scheduleRefresh());
    this.#resizes.observe(container);
  }

  /** Replaces the network. Agents that stay start from where they are. */
  show({ members, links }: Network) {
    const graph = this.#graph;
    const all = [...members.values()];
    const places = new Map(this.#settled ? graph.mapNodes((did, { x, y }) => [did, { x, y }] as const) : []);
    const { width, height } = this.#sigma.getDimensions();
    this.#scale = Math.max(0.22, Math.min(1, Math.sqrt(Math.min(70, (width / 100) ** 2) / all.length)));
    this.#dense = links.length > manyLinks;
    this.#seeds = all.filter((member) => member.seed);
    this.#clusters = [
      ...Map.groupBy(
        all.filter((member) => member.sybilFlag),
        (member) => member.cluster,
      ).values(),
    ];
    this.#sigma.setSetting("hideEdgesOnMove", this.#dense);
    graph.clear();

    const index = new Map(all.map((member, i) => [member.did, i]));
    const job: Job = {
      aspect: width / height,
      nodes: all.map((member) => ({ radius: this.#size(member), ...places.get(member.did) })),
      // A denouncement is no reason to draw two agents together.
      links: links
        .filter((link) => link.kind !== "DENOUNCEMENT")
        .map((link) => ({ source: index.get(link.from) ?? 0, target: index.get(link.to) ?? 0 })),
    };
    this.#stopLayout?.();
    this.#stopLayout = startLayout(job, (progress) => this.#place(all, links, progress));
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
    if (this.#shown([emphasis.selected, ...emphasis.path]).some((did) => !this.#inView(this.#spot(did)))) this.fit();
    this.#sigma.scheduleRefresh();
  }

  #light() {
    const { selected, path } = this.#emphasis;
    this.#lit = new Set(
      path.length > 0 ? path : selected && this.#graph.hasNode(selected) ? [selected, ...this.#graph.neighbors(selected)] : [],
    );
  }

  repaint() {
    this.#palette = readPalette(this.#sigma.getContainer());
    this.#sigma.scheduleRefresh();
  }

  zoom(factor: number) {
    const camera = this.#sigma.getCamera();
    this.#glide({ ratio: camera.getBoundedRatio(camera.ratio / factor) });
  }

  pan(right: number, up: number) {
    const camera = this.#sigma.getCamera();
    camera.setState({ x: camera.x + right * camera.ratio, y: camera.y + up * camera.ratio });
  }

  fit() {
    this.#glide({ x: 0.5, y: 0.5, ratio: 1 });
  }

  /** The frame after the last brings back the links that moving hid. */
  #glide(to: { x?: number; y?: number; ratio: number }) {
    this.#sigma.getCamera().animate(to, {}, () => this.#sigma.scheduleRender());
  }

  kill() {
    this.#resizes.disconnect();
    this.#stopLayout?.();
    this.#sigma.kill();
  }

  #size(member: Member) {
    return Math.max(1.8, (4 + 13 * (member[this.#emphasis.sizeBy] / 100) ** 2) * this.#scale);
  }

  #styleNode({ x, y, member }: Node) {
    const lit = this.#lit.has(member.did);
    const faded = this.#lit.size > 0 && !lit;
    return {
      x,
      y,
      size: Math.max(this.#size(member), lit ? 4 : 0),
      color: faded ? this.#palette.faded : this.#palette.grades[member.grade],
      zIndex: lit ? 1 : 0,
    };
  }

  #styleLink({ from, to, kind }: Link) {
    const { selected, path } = this.#emphasis;
    const endorsement = kind === "ENDORSEMENT";
    const { links, accent, faded } = this.#palette;
    const step = path.indexOf(from);
    if (path.length > 0 ? endorsement && step >= 0 && path[step + 1] === to : from === selected || to === selected) {
      return {
        type: "arrow",
        size: path.length > 0 ? 3.5 : 2.2,
        color: endorsement ? accent : links[kind],
        zIndex: kind === "VOUCH" ? 1 : 2,
      };
    }
    return {
      type: kind === "VOUCH" || this.#dense ? "line" : "arrow",
      size: this.#dense ? 0.1 : 1.6,
      color: this.#lit.size > 0 ? faded : links[kind],
      hidden: this.#dense && this.#lit.size > 0,
      // A declaration often joins the same two agents as another link, which would cover it.
      zIndex: !endorsement && kind !== "VOUCH" && this.#lit.size === 0 ? 1 : 0,
    };
  }

  #drawMarks(canvas: HTMLCanvasElement) {
    const { width, height } = this.#sigma.getDimensions();
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = canvas.getContext("2d");
    if (!context || this.#graph.order === 0) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    const marks = new Marks(context, this.#palette);
    const { selected, path } = this.#emphasis;
    const seeds = this.#seeds.map(({ did }) => did).filter((did) => this.#lit.size === 0 || this.#lit.has(did));
    for (const did of seeds) marks.ring(this.#spot(did), this.#palette.text);
    for (const did of this.#shown([selected])) marks.ring(this.#spot(did), this.#palette.accent, 3);
    const name = (did: string) => marks.name(this.#spot(did), nameOf(this.#graph.getNodeAttribute(did, "member")));
    this.#shown([this.#hovered, selected, path.at(-1), ...path]).forEach(name);
    for (const cluster of this.#clusters) marks.cluster(cluster.map(({ did }) => this.#spot(did)));
    const large = this.#graph.filterNodes((did) => {
      const spot = this.#spot(did);
      return (
        (spot.size >= namedSize || this.#graph.order <= mostNames / 2) &&
        this.#inView(spot) &&
        (this.#lit.size === 0 || this.#lit.has(did))
      );
    });
    [...seeds, ...large].slice(0, mostNames).forEach(name);
  }

  #shown(dids: (string | undefined)[]) {
    return dids.filter((did): did is string => this.#graph.hasNode(did));
  }

  #inView({ x, y }: Spot) {
    const { width, height } = this.#sigma.getDimensions();
    return x >= 0 && x <= width && y >= 0 && y <= height;
  }

  #spot(did: string): Spot {
    const { x = 0, y = 0, size } = this.#sigma.getNodeDisplayData(did) ?? {};
    return { ...this.#sigma.framedGraphToViewport({ x, y }), size: this.#sigma.scaleSize(size) };
  }
}
