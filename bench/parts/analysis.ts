import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { Analyzer } from "@/lib/dbml/analyzer";
import { RULES } from "@/lib/lint/catalogue";
import { QUERIES } from "@/lib/workspace/analysis/queries";
import { median, percentile, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const TABLES = 1000;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TYPED = "  email varchar(160) [not null, note: 'Where to write']\n";

const CROWFOOT = `
  import { readDbml } from "@/lib/dbml/read";
  const countTables = (text) => readDbml([{ name: "main.dbml", text }]).schema.tables.length;`;
const DBML_CORE = `
  import { Parser } from "@dbml/core";
  const countTables = (text) => new Parser().parse(text, "dbmlv2").schemas[0].tables.length;`;

/** One parse in a new process. The time leaves out loading the parser; the memory is the whole process's peak. */
function measureCold(parser: string, text: string): { milliseconds: number; megabytes: number } {
  const contents = `${parser}
    const text = ${JSON.stringify(text)};
    const start = performance.now();
    const tables = countTables(text);
    const milliseconds = performance.now() - start;
    console.log(JSON.stringify({ tables, milliseconds, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  // Bundled, so that neither process carries a TypeScript compiler.
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    platform: "node",
    format: "esm",
    external: ["@dbml/core"],
  });
  const options = { cwd: ROOT, input: outputFiles[0]!.text, encoding: "utf8" } as const;
  const result = JSON.parse(execFileSync(process.execPath, ["--input-type=module"], options));
  assert.equal(result.tables, TABLES);
  return result;
}

const EVERY_RULE = `Project { lint_rules: '{ ${RULES.map(({ id }) => `${id}: warn`).join(", ")} }' }\n`;

/** What the page asks once the typing rests: the findings, and the editor's markers. */
async function lintAt(analyzer: Analyzer, offset: number) {
  const findings = await QUERIES.findingsDelta(analyzer);
  await QUERIES.markersNear(analyzer, "main.dbml", offset);
  return findings;
}

async function measureFirstLint(text: string): Promise<{ milliseconds: number; findings: number }> {
  const analyzer = new Analyzer({ keepLastGood: true });
  analyzer.setFile("main.dbml", text);
  analyzer.analyze();
  const before = performance.now();
  const findings = (await lintAt(analyzer, 0)) ?? [];
  const milliseconds = performance.now() - before;
  assert.ok(findings.every((it) => typeof it === "number" || it.rule !== "lint_rules"));
  return { milliseconds, findings: findings.length };
}

/**
 * Types a column letter by letter, broken states and all, into tables from the first to the last. With `lint`, that
 * runs after every letter, which is the most that it can cost.
 */
async function measureKeystrokes(start: string, lint?: typeof lintAt): Promise<number[]> {
  const analyzer = new Analyzer({ keepLastGood: true });
  let text = start;
  analyzer.setFile("main.dbml", text);
  analyzer.analyze();
  await lint?.(analyzer, 0);
  const samples: number[] = [];
  for (const table of [0, 250, 500, 750, TABLES - 1]) {
    let at = text.indexOf("  col_0", text.indexOf(`Table t${table} `));
    for (const char of TYPED) {
      text = text.slice(0, at) + char + text.slice(at++);
      const before = performance.now();
      analyzer.setFile("main.dbml", text);
      const { schema } = analyzer.analyze();
      if (lint) await lint(analyzer, at);
      samples.push(performance.now() - before);
      assert.equal(schema.tables.length, TABLES);
    }
    assert.equal(analyzer.analyze().schema.tables[table]!.columns[1]!.note, "Where to write");
  }
  return samples;
}

export async function run(): Promise<void> {
  const text = benchmarkDbml(TABLES);
  const theirs = measureCold(DBML_CORE, text);
  const ours = measureCold(CROWFOOT, text);
  const keystrokes = await measureKeystrokes(text);
  const linted = await measureKeystrokes(text, lintAt);
  const strictlyLinted = await measureKeystrokes(EVERY_RULE + text, lintAt);
  const [first, strictFirst] = [await measureFirstLint(text), await measureFirstLint(EVERY_RULE + text)];

  reportFigure("@dbml/core: full parse of 1,000 tables", theirs.milliseconds, "ms");
  reportFigure("@dbml/core: peak memory", theirs.megabytes, "MB");
  reportFigure("Crowfoot: cold analysis", ours.milliseconds, "ms");
  reportFigure("Crowfoot: peak memory", ours.megabytes, "MB");
  reportFigure("Crowfoot: analysis after a keystroke, median", median(keystrokes), "ms");
  reportFigure("Crowfoot: analysis after a keystroke, p95", percentile(keystrokes, 0.95), "ms");
  reportFigure("The same with lint, median", median(linted), "ms");
  reportFigure("The same with lint, p95", percentile(linted, 0.95), "ms");
  reportFigure("The same with every rule on, median", median(strictlyLinted), "ms");
  reportFigure(`First lint, ${first.findings} findings`, first.milliseconds, "ms");
  reportFigure(
    `First lint with every rule on, ${strictFirst.findings} findings`,
    strictFirst.milliseconds,
    "ms",
  );
  reportRatio(
    "A keystroke (median) is faster than the full parse by",
    theirs.milliseconds / median(keystrokes),
    { atLeast: 200 },
  );
  reportRatio("With lint, it is faster by", theirs.milliseconds / median(linted), { atLeast: 200 });
  reportRatio("A cold analysis is faster by", theirs.milliseconds / ours.milliseconds, { atLeast: 4 });
  reportRatio("Its memory, as a share of @dbml/core's", ours.megabytes / theirs.megabytes, { atMost: 0.25 });
}
