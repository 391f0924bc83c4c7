/** The sample tables of AnvilDataModels, against the models that its own tests pair them with. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { checkData } from "@/lib/data-check/check-data";
import type { FindingKind } from "@/lib/data-check/findings";
import { loadFiles } from "@/lib/data-check/load-files";
import { blobFile } from "@/lib/data-check/request";
import type { InputFile } from "@/lib/formats/format";
import { schemaOf, type Checks } from "./sample";

const MAIN = ["subject", "phenotype", "sample", "sample_set", "file"];

/** The package's tests expect the one finding that is named. */
const PAIRS: readonly (readonly [model: string, tables: readonly string[], expected?: string])[] = [
  ["data_model", MAIN],
  ["data_model_no_sets", MAIN.filter((it) => it !== "sample_set")],
  [
    "data_model_set_fk",
    ["sample", "sample_set", "file_multi"],
    "dangling-reference file_multi.tsv 4 sample_set_id",
  ],
  ["data_model_auto_id", ["analysis1", "analysis2"]],
];

const PLANTED: readonly (readonly [
  FindingKind,
  table: string,
  row: number,
  column: string,
  value: string,
])[] = [
  ["missing-value", "subject", 5, "consent_code", ""],
  ["missing-value", "subject", 7, "reported_sex", "NA"],
  ["wrong-type", "subject", 3, "dbgap_submission", "2"],
  ["wrong-type", "sample", 6, "age_at_sample_collection", "10.5"],
  ["wrong-type", "sample", 4, "date_of_sample_processing", "2001-02-29"],
  ["wrong-type", "file", 9, "file_timestamp", "2000-01-01"],
  ["wrong-type", "phenotype", 8, "height", "tall"],
  ["ambiguous-date", "sample", 8, "date_of_sample_processing", "01/02/2000"],
  ["ambiguous-number", "phenotype", 3, "weight", "70,5"],
  ["not-in-enum", "subject", 10, "reported_sex", "A"],
  ["out-of-range", "phenotype", 11, "height", "-1"],
  ["out-of-range", "phenotype", 12, "weight", "1000"],
  ["invalid-id", "sample_set", 3, "sample_set_id", "a+b"],
  ["duplicate-key", "phenotype", 3, "visit_id", "1"],
  ["dangling-reference", "sample", 9, "subject_id", "nobody"],
  ["dangling-reference", "sample_set", 4, "sample_id", "sample99"],
  ["duplicate-member", "sample_set", 3, "sample_id", "sample1"],
  ["extra-column", "sample", 1, "age_at_sample_collection", "age"],
  ["missing-column", "sample", 1, "tissue_source", "tissue"],
];

export function dataChecksOf(files: readonly InputFile[]): Checks {
  const find = (name: string) => files.find((it) => it.name === name)!;
  if (!find("data_model.json")) return {};
  const modelOf = (name: string) => schemaOf({ name, files: [find(`${name}.json`)] });
  const textOf = (table: string) => Buffer.from(find(`${table}.tsv`).bytes).toString();
  const dataOf = (table: string, text = textOf(table)) => blobFile(`${table}.tsv`, new Blob([text]));
  const checks: Checks = {};

  for (const [model, tables, expected] of PAIRS)
    checks[`${model}.json: ${tables.join(", ")} give ${expected ?? "no finding"}`] = async () => {
      const { findings } = await checkData(
        await modelOf(model),
        tables.map((it) => dataOf(it)),
      );
      const found = findings.map(({ kind, file, row, column }) => `${kind} ${file} ${row} ${column}`);
      assert.deepEqual(found, expected ? [expected] : []);
    };

  for (const [kind, table, row, column, value] of PLANTED)
    checks[`"${value}" in ${table}.${column} is found in row ${row} as ${kind}`] = async () => {
      const rows = textOf(table)
        .split("\n")
        .map((line) => line.split("\t"));
      rows[row - 1]![rows[0]!.indexOf(column)] = value;
      const planted = dataOf(table, rows.map((cells) => cells.join("\t")).join("\n"));
      const report = await checkData(
        await modelOf("data_model"),
        MAIN.map((it) => (it === table ? planted : dataOf(it))),
      );
      assert(
        report.findings.some((it) => it.kind === kind),
        `There is no ${kind}`,
      );
      assert.deepEqual(
        new Set(report.findings.map((it) => `${it.file} ${it.row}`)),
        new Set([`${table}.tsv ${row}`]),
      );
    };

  checks["a required table that is left out is missed"] = async () => {
    const { findings } = await checkData(
      await modelOf("data_model"),
      MAIN.slice(0, -1).map((it) => dataOf(it)),
    );
    assert.deepEqual(
      findings.map(({ kind, table }) => [kind, table]),
      [["missing-table", "file"]],
    );
  };

  checks["the load files pass the check themselves"] = async () => {
    const schema = await modelOf("data_model");
    const written = [];
    for (const { content } of await loadFiles(
      schema,
      MAIN.map((it) => dataOf(it)),
      {},
      () => assert.fail(),
    )) {
      const parts = [];
      for await (const text of content) parts.push(text);
      written.push(blobFile(`load-${written.length}`, new Blob(parts)));
    }
    assert.deepEqual((await checkData(schema, written)).findings, []);
  };

  checks["an analysis is referred to by the hash of its columns"] = async () => {
    const sources = textOf("analysis1").split("\n")[1]!.replaceAll("\t", "");
    const id = createHash("md5").update(sources).digest("hex").slice(0, 8);
    const lines = textOf("analysis_file1").trim().split("\n");
    const text = lines.map((line, at) => `${line}\t${at === 0 ? "analysis_id" : id}`).join("\n");
    const report = await checkData(await modelOf("data_model_auto_id"), [
      dataOf("file", text),
      dataOf("analysis1"),
    ]);
    assert.deepEqual(report.findings, []);
  };
  return checks;
}
