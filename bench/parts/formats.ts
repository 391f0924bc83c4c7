import assert from "node:assert/strict";
import { readDbml } from "@/lib/dbml/read";
import { writeSchema } from "@/lib/formats/convert";
import type { Format } from "@/lib/formats/format";
import { FORMATS } from "@/lib/formats/registry";
import type { Schema } from "@/lib/schema/model";
import { reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1000];
}

async function costOf({ id, loadReader }: Format, schema: Schema): Promise<{ write: number; read?: number }> {
  const [{ files }, write] = await timed(() => writeSchema(schema, { to: id }));
  if (!loadReader) return { write };
  const reader = await loadReader();
  const [back, read] = await timed(() =>
    reader(files.map(({ name, content }) => ({ name, text: String(content) }))),
  );
  assert(back.schema.tables.length >= schema.tables.length, `${id} reads back fewer tables.`);
  return { write, read };
}

/** CPU time, once a format's code is loaded. `CROWFOOT_FORMATS` picks some by id. */
export async function run(): Promise<void> {
  const [few, small, large] = [20, 250, 1000].map(
    (tables) => readDbml([{ name: "main.dbml", text: benchmarkDbml(tables) }]).schema,
  ) as [Schema, Schema, Schema];
  const wanted = process.env.CROWFOOT_FORMATS?.split(",");
  let worst = { id: "", growth: 0 };
  for (const format of FORMATS) {
    const { id, loadWriter, mediaType } = format;
    if (!loadWriter || mediaType.startsWith("image/") || wanted?.includes(id) === false) continue;
    await costOf(format, few);
    const [before, { write, read }] = [await costOf(format, small), await costOf(format, large)];
    reportFigure(`${id}: write 1,000 tables`, write, "ms");
    if (read !== undefined) reportFigure(`${id}: read them`, read, "ms");
    const growth = (write + (read ?? 0)) / (before.write + (before.read ?? 0));
    if (growth > worst.growth) worst = { id, growth };
  }
  // Linear growth gives 4, and quadratic 16.
  reportRatio(`The worst, ${worst.id}, against 250 tables`, worst.growth, { atMost: 8 });
}
