/** The diagram as a standalone picture. It uses presentation attributes only, which every converter understands. */
import { edgePath, RING_RADIUS } from "../edge-path";
import { boundsOf, frameBox, grown, nodeBoxes } from "../geometry";
import { CORNER_RADIUS, fitText, FRAME_HEADER, FRAME_PADDING, HEADER_FONT } from "../metrics";
import { hexColor, type Palette, PALETTES, type Theme } from "../palette";
import { quickRoute } from "../routing/quick-route";
import { Router } from "../routing/router";
import type { Box, Frame, Positions, Route, Scene, SceneEdge, Size } from "../scene-types";
import { element, FONT_FAMILIES, label } from "./markup";
import { drawNode, drawOutline } from "./nodes";

export interface SvgOptions {
  readonly theme: Theme | Palette;
  readonly margin?: number;
  /** Where nodes lead, by their ids. */
  readonly hrefs?: ReadonlyMap<string, string>;
  readonly transparent?: boolean;
  /** The lines as the canvas shows them. Without them, they are routed afresh. */
  readonly routes?: ReadonlyMap<string, Route>;
  /** Whether a picture of this size is worth its nodes' text. */
  readonly isReadable?: (size: Size) => boolean;
}

export interface Picture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

const MARGIN = 40;

function drawFrame({ group }: Frame, box: Box, palette: Palette): string {
  const color = hexColor(group.color) ?? palette.edge;
  const name = fitText(group.name, HEADER_FONT, box.width - 2 * FRAME_PADDING);
  const style = { fill: color, "fill-opacity": 0.08, stroke: color, "stroke-opacity": 0.5 };
  return (
    element("rect", { ...box, rx: CORNER_RADIUS * 1.5, ...style }) +
    label(name, box.x + FRAME_PADDING, box.y + FRAME_HEADER / 2, HEADER_FONT, { fill: palette.ink })
  );
}

function drawEdge(edge: SceneEdge, route: Route, palette: Palette): { line: string; rings: string } {
  const { line, marks, rings } = edgePath(edge, route);
  const stroke = hexColor(edge.reference?.color);
  const paths = edge.dashed
    ? element("path", { d: line, stroke, "stroke-dasharray": "5 5" }) +
      (marks && element("path", { d: marks, stroke }))
    : element("path", { d: line + marks, stroke });
  const circles = rings.map(({ x, y }) =>
    element("circle", { cx: x, cy: y, r: RING_RADIUS, fill: palette.canvas, stroke }),
  );
  return { line: paths, rings: circles.join("") };
}

/** Draws the nodes that have a position, and the lines between them. */
export function renderSvg(scene: Scene, positions: Positions, options: SvgOptions): Picture {
  const palette = typeof options.theme === "string" ? PALETTES[options.theme] : options.theme;
  const boxes = nodeBoxes(scene, positions);
  const routes = options.routes ?? new Router().update(scene.edges.values(), boxes);
  const frames = scene.frames.flatMap((frame) => {
    const box = frameBox(frame, boxes);
    return box ? { frame, box } : [];
  });
  const lines = [...scene.edges.values()].flatMap((edge) => {
    const [from, to] = [boxes.get(edge.from.node), boxes.get(edge.to.node)];
    return from && to ? { edge, route: routes.get(edge.id) ?? quickRoute(edge, from, to) } : [];
  });

  const corners = lines.flatMap(({ route }) => route.map(({ x, y }) => ({ x, y, width: 0, height: 0 })));
  const contents = boundsOf([...boxes.values(), ...frames.map(({ box }) => box), ...corners]);
  const bounds = grown(contents ?? { x: 0, y: 0, width: 0, height: 0 }, options.margin ?? MARGIN);
  const [x, y] = [Math.floor(bounds.x), Math.floor(bounds.y)];
  const [width, height] = [Math.ceil(bounds.width), Math.ceil(bounds.height)];

  const edges = lines.map(({ edge, route }) => drawEdge(edge, route, palette));
  // Rings go over all lines, since lines that end at one column run through each other's.
  const edgeMarkup = [...edges.map(({ line }) => line), edges.map(({ rings }) => rings).join("")].join("\n");
  const draw = options.isReadable?.({ width, height }) === false ? drawOutline : drawNode;
  const body = [
    options.transparent ? "" : element("rect", { x, y, width, height, fill: palette.canvas }),
    ...frames.map(({ frame, box }) => drawFrame(frame, box, palette)),
    element("g", { fill: "none", stroke: palette.edge, "stroke-width": 1.25 }, edgeMarkup),
    ...[...boxes].map(([id, box]) => {
      const href = options.hrefs?.get(id);
      const place = { href, transform: `translate(${box.x} ${box.y})` };
      return element(href ? "a" : "g", place, draw(scene.nodes.get(id)!, palette));
    }),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `${x} ${y} ${width} ${height}`,
    "font-family": FONT_FAMILIES.sans,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  return { svg: `${element("svg", root, `\n${body.filter(Boolean).join("\n")}\n`)}\n`, width, height };
}
