import {
  Graph as Layout,
  layout,
  type EdgeLabel,
  type GraphLabel,
  type NodeLabel,
  type Point,
} from "@dagrejs/dagre";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { Graph } from "../../../engine/protocol.ts";

/** The layout holds up the page while it works, and a larger picture could not be read anyway. */
export const MOST_ARROWS = 150;

const CHARACTER_WIDTH = 8;
const NODE_HEIGHT = 32;
const MOST_CHARACTERS = 40;

type Placed = Layout<GraphLabel, NodeLabel, EdgeLabel>;

function shorten(label: string): string {
  const characters = [...label];
  return characters.length > MOST_CHARACTERS
    ? `${characters.slice(0, MOST_CHARACTERS).join("")}…`
    : label;
}

function widthOf(label: string): number {
  return [...shorten(label)].length * CHARACTER_WIDTH;
}

function place({ nodes, arrows }: Graph, rankdir: "LR" | "TB"): Placed {
  const placed: Placed = new Layout({ multigraph: true });
  placed.setGraph({ rankdir, nodesep: 22, ranksep: 44, marginx: 24, marginy: 24 });
  nodes.forEach((label, index) =>
    placed.setNode(String(index), {
      width: Math.max(NODE_HEIGHT, widthOf(label) + 22),
      height: NODE_HEIGHT,
    }),
  );
  arrows.forEach(({ from, to, label }, index) => {
    const room =
      label === "" ? {} : { width: widthOf(label) + 8, height: 16, labelpos: "c" as const };
    if (from !== to) {
      placed.setEdge(String(from), String(to), room, String(index));
    }
  });
  layout(placed);
  return placed;
}

/** Of the two directions, takes the one that has to shrink less to fit a pane. */
function placeToFit(graph: Graph): Placed {
  const excess = (placed: Placed): number =>
    Math.max((placed.graph().width ?? 0) / 4, (placed.graph().height ?? 0) / 3);
  const across = place(graph, "LR");
  const down = place(graph, "TB");
  return excess(across) <= excess(down) ? across : down;
}

/** Where the line from a node's centre towards a point leaves the node, whose ends are round. */
function boundary({ x = 0, y = 0, width }: NodeLabel, towards: Point): Point {
  const radius = NODE_HEIGHT / 2;
  const reach = width / 2 - radius;
  const centre = Math.max(x - reach, Math.min(x + reach, towards.x));
  const scale = radius / (Math.hypot(towards.x - centre, towards.y - y) || 1);
  return { x: centre + (towards.x - centre) * scale, y: y + (towards.y - y) * scale };
}

/** A smooth line from one node to another, which bends towards each of the points between. */
function curve(tail: NodeLabel, bends: readonly Point[], head: NodeLabel): string {
  const start = boundary(tail, bends[0] ?? (head as Point));
  const end = boundary(head, bends.at(-1) ?? (tail as Point));
  const pieces = bends.map((bend, index) => {
    const next = bends[index + 1];
    const to = next ? { x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 } : end;
    return `Q${bend.x} ${bend.y} ${to.x} ${to.y}`;
  });
  return `M${start.x} ${start.y}${pieces.join("") || `L${end.x} ${end.y}`}`;
}

function Arrow({
  path,
  label,
  x,
  y,
}: {
  path: string;
  label: string;
  x?: number;
  y?: number;
}): JSX.Element {
  return (
    <g class="arrow">
      <path d={path} marker-end="url(#arrowhead)" />
      {label !== "" && (
        <text x={x} y={y}>
          {shorten(label)}
        </text>
      )}
    </g>
  );
}

/** All the arrows from a node to itself share one loop at its corner. */
function Loop({ node, labels }: { node: NodeLabel; labels: readonly string[] }): JSX.Element {
  const x = (node.x ?? 0) + (node.width - NODE_HEIGHT) / 2;
  const y = node.y ?? 0;
  const label = labels.filter((each) => each !== "").join(", ");
  const path = `M${x + 2} ${y - 16}C${x + 10} ${y - 46} ${x + 44} ${y - 22} ${x + 15} ${y - 7}`;
  return <Arrow path={path} label={label} x={x + 30 + widthOf(label) / 2} y={y - 26} />;
}

export function Drawing({ graph }: { graph: Graph }): JSX.Element {
  const placed = useMemo(() => placeToFit(graph), [graph]);
  const nodeAt = (index: number): NodeLabel => placed.node(String(index));
  const roomForLoops = 24;
  const width = (placed.graph().width ?? 0) + roomForLoops;
  const height = (placed.graph().height ?? 0) + roomForLoops;
  const description = graph.arrows
    .map(({ from, to, label }) => `${graph.nodes[from]} to ${graph.nodes[to]} ${label}`.trim())
    .join("; ");
  return (
    <svg
      class="graph"
      role="img"
      aria-label={description || graph.nodes.join("; ")}
      viewBox={`0 ${-roomForLoops / 2} ${width} ${height}`}
      style={{ width: `clamp(${width * 0.6}px, 100%, ${width * 1.15}px)` }}
    >
      <marker
        id="arrowhead"
        viewBox="0 0 10 8"
        refX="10"
        refY="4"
        markerWidth="8"
        markerHeight="6"
        orient="auto"
      >
        <path d="M0 0L10 4L0 8z" />
      </marker>
      {graph.arrows.map(({ from, to, label }, index) => {
        const edge = from === to ? undefined : placed.edge(String(from), String(to), String(index));
        return (
          edge && (
            <Arrow
              path={curve(nodeAt(from), edge.points?.slice(1, -1) ?? [], nodeAt(to))}
              label={label}
              x={edge.x}
              y={edge.y}
            />
          )
        );
      })}
      {graph.nodes.map((label, index) => {
        const { x = 0, y = 0, width: nodeWidth } = nodeAt(index);
        const loops = graph.arrows.filter(({ from, to }) => from === index && to === index);
        return (
          <>
            {loops.length > 0 && (
              <Loop node={nodeAt(index)} labels={loops.map((loop) => loop.label)} />
            )}
            <g class="node">
              <title>{label}</title>
              <rect
                x={x - nodeWidth / 2}
                y={y - NODE_HEIGHT / 2}
                width={nodeWidth}
                height={NODE_HEIGHT}
                rx={NODE_HEIGHT / 2}
              />
              <text x={x} y={y}>
                {shorten(label)}
              </text>
            </g>
          </>
        );
      })}
    </svg>
  );
}
