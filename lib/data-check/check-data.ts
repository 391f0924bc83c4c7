/** Checks files of rows against a model. */
import { didYouMean } from "@/lib/dbml/suggest";
import { inDependencyOrder } from "@/lib/engines/ddl/order";
import { requirementOfTable } from "@/lib/schema/anvil-settings";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { cellChecks, checkEncoding, checkHeader } from "./check-cells";
import { linkTables, referenceCheck, TableKeys, type Link } from "./check-keys";
import { legacyDecoder } from "./files/decode";
import { stemOf, tableMatcher } from "./files/match";
import { Findings, type CheckedFile, type DataReport } from "./findings";
import { DEFAULT_MAX_FINDINGS, type CheckOptions, type DataFile } from "./request";
import { modelContext, tableRules } from "./rules/table-rules";
import { TableFile } from "./table-file";

interface Entry {
  readonly file: DataFile;
  readonly findings: Findings;
  readonly keys?: TableKeys;
  opened?: TableFile;
  rows: number;
  /** The references to rows that came later, for which the file is read again. */
  readonly postponed: Link[];
}

/** A file that cannot be read costs that file, and not the check. */
async function reading(entry: Entry, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!isInputError(error) || error.code !== "unreadable-file") throw error;
    entry.findings.note("unreadable-file", { row: error.place.line }, () => error.message);
    entry.keys!.isPartial = true;
    entry.postponed.length = 0;
  }
}

/** Parents before their children, as far as cycles allow, so that most files are read once. */
const parentsFirst = (tables: readonly TableKeys[]) =>
  inDependencyOrder(tables, ({ links }) => links.flatMap(({ parent }) => parent ?? []));

async function checkRows(entry: Entry, file: TableFile, keys: TableKeys, onRead: (bytes: number) => void) {
  const { note } = entry.findings;
  checkHeader(file, note);
  const checks = [
    ...cellChecks(file, note),
    ...keys.checks(file, note),
    ...keys.links.map((link) => referenceCheck(file, link, note, () => entry.postponed.push(link))),
  ];
  for await (const { rows, isDamaged, bytesRead } of file.batches()) {
    for (const row of rows) {
      if (isDamaged) checkEncoding(file, row, note);
      file.read(row, note);
      for (const check of checks) check(row);
    }
    entry.rows += rows.length;
    onRead(bytesRead);
  }
}

async function checkPostponed({ opened: file, postponed, findings }: Entry): Promise<void> {
  if (!file || postponed.length === 0) return;
  const checks = [...new Set(postponed)].map((link) => referenceCheck(file, link, findings.note, () => {}));
  for await (const { rows } of file.batches())
    for (const row of rows) {
      file.read(row);
      for (const check of checks) check(row);
    }
}

function missingTables(schema: Schema, given: ReadonlyMap<string, unknown>): Findings[] {
  return schema.tables.flatMap((table) => {
    const key = nameKey(table);
    const required = !given.has(key) && requirementOfTable(table);
    const cause = typeof required === "boolean" ? undefined : required.find(({ name }) => given.has(name));
    if (required !== true && !cause) return [];
    const findings = new Findings(1, { table: key });
    const why = cause ? ` where there is "${cause.name}"` : "";
    findings.note("missing-table", {}, () => `The table "${key}" has no file, and is required${why}.`);
    return findings;
  });
}

function summaryOf({ file, keys, opened, rows }: Entry): CheckedFile {
  return present({
    name: file.name,
    table: keys?.rules.key,
    headerRow: opened?.header.row,
    rows,
    absentColumns: opened?.rules.columns.filter((_, at) => !opened.has(at)).map(({ name }) => name) ?? [],
    filledColumns: opened?.hashes.map(({ at }) => opened.rules.columns[at]!.name) ?? [],
    uncheckedRules: keys?.rules.unchecked ?? [],
  });
}

export async function checkData(
  schema: Schema,
  files: readonly DataFile[],
  given: CheckOptions = {},
): Promise<DataReport> {
  const context = modelContext(schema, given.isAnvil);
  const options = { ...given, isAnvil: context.isAnvil };
  await legacyDecoder(options.encoding);
  const tableOf = tableMatcher(schema);
  const tables = new Map<string, TableKeys>();
  const entries: Entry[] = [];
  for (const file of files) {
    const table = await tableOf(file, options.encoding);
    const key = table && nameKey(table);
    if (table && !tables.has(key!)) tables.set(key!, new TableKeys(tableRules(table, context)));
    const keys = key === undefined ? undefined : tables.get(key);
    const findings = new Findings(options.maxFindings ?? DEFAULT_MAX_FINDINGS, {
      file: file.name,
      table: key,
    });
    const entry: Entry = { file, findings, keys, rows: 0, postponed: [] };
    entries.push(entry);
    if (keys)
      await reading(entry, async () =>
        keys.files.push((entry.opened = await TableFile.open(file, keys.rules, options))),
      );
    else findings.note("extra-table", {}, () => `No table matches this file.${suggestTable(schema, file)}`);
  }
  if (tables.size === 0) {
    const hint = files[0] ? suggestTable(schema, files[0]) : "";
    const message = `No file matches a table of the model.${hint} Name each file after its table, or give it as table=file.`;
    throw new InputError("no-matching-table", message);
  }

  linkTables(schema, tables);
  const size = entries.reduce((sum, { file, opened }) => sum + (opened ? file.size : 0), 0);
  let done = 0;
  for (const keys of parentsFirst([...tables.values()])) {
    for (const entry of entries) {
      const { file, opened } = entry;
      if (entry.keys !== keys || !opened) continue;
      const onRead = (bytes: number) => options.onProgress?.(file.name, (done + bytes) / size);
      await reading(entry, () => checkRows(entry, opened, keys, onRead));
      done += file.size;
    }
    keys.isComplete = true;
  }
  for (const entry of entries) await checkPostponed(entry);

  const all = [...missingTables(schema, tables), ...entries.map(({ findings }) => findings)];
  const totals = all.flatMap((it) => it.totals);
  const countOf = (severity: string) =>
    totals.reduce((sum, it) => sum + (it.severity === severity ? it.count : 0), 0);
  return {
    valid: countOf("error") === 0,
    errors: countOf("error"),
    warnings: countOf("warning"),
    files: entries.map(summaryOf),
    absentTables: schema.tables.map(nameKey).filter((key) => !tables.has(key)),
    totals,
    findings: all.flatMap((it) => it.listed),
  };
}

const suggestTable = (schema: Schema, { name }: DataFile) =>
  didYouMean(stemOf(name), schema.tables.map(nameKey));
