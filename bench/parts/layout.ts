/** With CROWFOOT_CORPUS set to a folder, it also lays out the scripts in that folder's `postgres`. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readDbml } from "@/lib/dbml/read";
import { nodeBoxes } from "@/lib/diagram/geometry";
import { layoutScene } from "@/lib/diagram/layout/layout";
import { placeMissing } from "@/lib/diagram/layout/place";
import { layoutQuality, routeQuality } from "@/lib/diagram/quality";
import { Router } from "@/lib/diagram/routing/router";
import { buildScene } from "@/lib/diagram/scene";
import { readPostgresScript } from "@/lib/engines/postgres/script/read";
import type { Schema } from "@/lib/schema/model";
import { median, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const SAMPLES = 40;

function timed<T>(work: () => T): [result: T, milliseconds: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

function measureDiagram(name: string, schema: Schema, { mustGoAround = true } = {}) {
  const scene = buildScene(schema, {});
  const [positions, layoutTime] = timed(() => layoutScene(scene));
  const boxes = nodeBoxes(scene, positions);
  const router = new Router();
  const [routes, routingTime] = timed(() => router.update(scene.edges.values(), boxes));
  const { overlapping, intruding, ratio } = layoutQuality(scene, positions);
  const { throughTables, onOtherLines, bends } = routeQuality(scene, boxes, routes);
  const lines = Math.max(1, scene.edges.size);

  assert.equal(positions.size, scene.nodes.size);
  assert.equal(overlapping + intruding, 0, `Tables overlap in ${name}.`);
  reportFigure(`${name}: layout, with no overlap`, layoutTime, "ms");
  reportFigure(`${name}: routing of ${scene.edges.size} lines`, routingTime, "ms");
  reportRatio(`${name}: width to height`, ratio, ratio < 1 ? { atLeast: 0.5 } : { atMost: 3 });
  if (mustGoAround)
    reportRatio(`${name}: share of lines through a table`, throughTables / lines, { atMost: 0.02 });
  else reportFigure(`${name}: lines through a table`, (100 * throughTables) / lines, "%");
  reportFigure(`${name}: lines that partly lie on another`, (100 * onOtherLines) / lines, "%");
  reportFigure(`${name}: bends`, bends / lines, "a line");
  return { schema, scene, positions, boxes, router, layoutTime, routingTime };
}

function measureEdits(diagram: ReturnType<typeof measureDiagram>): void {
  const { schema, scene, positions, boxes, router } = diagram;
  const ids = [...scene.nodes.keys()].filter((_, index) => index % (scene.nodes.size / SAMPLES) === 1);
  const scenes = ids.map(() => timed(() => buildScene(schema, {}, scene))[1]);
  const places = ids.map((id) => {
    const others = new Map([...positions].filter(([other]) => other !== id));
    const [placed, time] = timed(() => placeMissing(scene, others));
    assert.deepEqual([...placed.keys()], [id]);
    return time;
  });
  const moves = ids.map((id) => {
    const box = boxes.get(id)!;
    boxes.set(id, { ...box, x: box.x + 16, y: box.y + 16 });
    const [changed, time] = timed(() => router.update(scene.edges.values(), boxes));
    assert.ok(changed.size > 0);
    return time;
  });
  reportFigure("The scene built again, median", median(scenes), "ms");
  reportFigure("One new table placed, median", median(places), "ms");
  reportFigure("Routing after one table moved, median", median(moves), "ms");
  reportRatio("Placing one table is faster than a layout by", diagram.layoutTime / median(places), {
    atLeast: 30,
  });
  reportRatio("Routing after a move is faster than routing all by", diagram.routingTime / median(moves), {
    atLeast: 30,
  });
}

const benchmarkSchema = (tables: number) =>
  readDbml([{ name: "main.dbml", text: benchmarkDbml(tables) }]).schema;

export async function run(): Promise<void> {
  const folder = process.env.CROWFOOT_CORPUS && join(process.env.CROWFOOT_CORPUS, "postgres");
  if (!folder) console.log("  Set CROWFOOT_CORPUS to a corpus folder to lay out real schemas as well.");
  else
    for (const name of readdirSync(folder).filter((name) => name.endsWith(".sql"))) {
      const { schema } = await readPostgresScript([{ name, text: readFileSync(join(folder, name), "utf8") }]);
      measureDiagram(name, schema);
    }

  const thousand = measureDiagram("1,000 tables", benchmarkSchema(1000));
  measureEdits(thousand);
  const { layoutTime } = measureDiagram("5,000 tables", benchmarkSchema(5000), { mustGoAround: false });
  reportRatio("Layout of 5,000 tables, against that of 1,000", layoutTime / thousand.layoutTime, {
    atMost: 7,
  });
}
