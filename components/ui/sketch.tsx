import { boundsOf, frameBox, grown, nodeBoxes } from "@/lib/diagram/geometry";
import { HEADER_HEIGHT, ROW_HEIGHT, textWidth, ROW_FONT } from "@/lib/diagram/metrics";
import { hexColor, type Palette } from "@/lib/diagram/palette";
import type { Box, Positions, Route, Scene } from "@/lib/diagram/scene-types";

interface SketchProps {
  scene: Scene;
  positions: Positions;
  routes: ReadonlyMap<string, Route>;
  colors: Pick<Palette, "surface" | "lineStrong" | "edge" | "sticky">;
  className?: string;
}

const rectangle = ({ x, y, width, height }: Box) => `M${x} ${y}h${width}v${height}h${-width}z`;

/** A diagram from too far away to read, in a handful of elements whatever its size. */
export function Sketch({ scene, positions, routes, colors, className }: SketchProps) {
  const boxes = nodeBoxes(scene, positions);
  const frames = scene.frames.flatMap((frame) => {
    const box = frameBox(frame, boxes);
    return box ? { box, fill: hexColor(frame.group.color) ?? colors.edge } : [];
  });
  const bounds = boundsOf([...boxes.values(), ...frames.map(({ box }) => box)]);
  if (!bounds) return null;

  let [bodies, rows] = ["", ""];
  const fills = new Map<string, string>();
  const fill = (color: string, box: Box) => fills.set(color, (fills.get(color) ?? "") + rectangle(box));
  for (const [id, box] of boxes) {
    const node = scene.nodes.get(id)!;
    bodies += rectangle(box);
    if (node.kind === "note") fill(hexColor(node.note.color) ?? colors.sticky, box);
    else {
      const { color } = node.kind === "table" ? node.table : node.group;
      fill(hexColor(color) ?? colors.edge, { ...box, height: HEADER_HEIGHT });
    }
    if (node.kind !== "table") continue;
    for (const [index, { column }] of node.rows.entries()) {
      const width = Math.round(Math.min(box.width - 40, 40 + textWidth(column.name, ROW_FONT)));
      rows += rectangle({
        x: box.x + 20,
        y: box.y + HEADER_HEIGHT + ROW_HEIGHT * index + 9,
        width,
        height: 8,
      });
    }
  }
  const lines = [...routes.values()].map((route) => `M${route.map(({ x, y }) => `${x} ${y}`).join("L")}`);
  const { x, y, width, height } = grown(bounds, 20);
  const hairline = { strokeWidth: 0.5, vectorEffect: "non-scaling-stroke" };
  return (
    <svg aria-hidden viewBox={`${x} ${y} ${width} ${height}`} className={className}>
      {frames.map((frame, index) => (
        <rect key={index} {...frame.box} rx={24} fill={frame.fill} fillOpacity={0.12} />
      ))}
      <path d={lines.join("")} fill="none" stroke={colors.edge} {...hairline} />
      <path d={bodies} fill={colors.surface} stroke={colors.lineStrong} {...hairline} />
      <path d={rows} fill={colors.lineStrong} />
      {[...fills].map(([color, path]) => (
        <path key={color} d={path} fill={color} />
      ))}
    </svg>
  );
}
