/** Views, and what the model keeps as SQL. Either can name something that the schema does not make. */
import type { Node } from "libpg-query";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Schema, SqlObject, View } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, qualifiedName } from "@/lib/schema/names";
import { mentionsIn, type Mention } from "../mentions";
import { nodesOf, parseStatements, SqlSyntaxError, strings } from "../parser";
import { quoteLiteral, quoteName } from "../quote";
import { tokenize } from "../tokens";
import { trimSql } from "./fragments";
import type { Needs } from "./needs";
import { dependents, functionKey, mentionKey, relationKey, type Step } from "./order";
import { viewSql } from "./type-steps";

export interface VerbatimStep extends Step {
  readonly source: SqlObject | View;
  readonly kind: string;
  readonly trees: readonly Node[];
  readonly mentions: readonly Mention[];
}

const BUILT_IN_TRIGGERS = /^(?:tsvector_update_trigger|suppress_redundant_updates_trigger)/;

function makesOf(kind: string, source: SqlObject | View): string | undefined {
  if (/^(?:function|procedure|aggregate)$/.test(kind)) return functionKey(source);
  return /^(?:view|type|foreign table)$/.test(kind) ? relationKey(source) : undefined;
}

function readStep(source: SqlObject | View, needs: Needs): VerbatimStep[] {
  const [kind, text] = "sql" in source ? [source.kind, trimSql(source.sql)] : ["view", source.query];
  const lose = (reason: string) => (
    needs.lose("unfit-sql", `The ${kind} "${nameKey(source)}" is left out: ${reason}.`),
    []
  );
  if (kind === "signature") return lose("the routine's body is not known");
  if ("engine" in source && source.engine !== "postgres")
    return lose(`it is written for ${ENGINE_LABELS[source.engine]}`);
  let trees: Node[];
  try {
    trees = parseStatements(text);
  } catch (error) {
    if (!(error instanceof SqlSyntaxError)) throw error;
    return lose(`Postgres cannot read it (${error.message.split("\n")[0]!.slice(0, 100)})`);
  }
  const tokens = tokenize(text);
  const indexes = new Map(tokens.map((token, index) => [token.start, index]));
  const mentions = trees.flatMap((tree) =>
    mentionsIn({ tree, tokens, tokenAt: (at = 0) => indexes.get(at) ?? -1 }),
  );
  const isShort = !text.includes("\n");
  return [
    {
      source,
      kind,
      trees,
      mentions,
      makes: makesOf(kind, source),
      needs: mentions.map(mentionKey),
      group: "sql" in source ? (isShort ? kind : undefined) : source,
      sql: () => ("sql" in source ? [text] : viewSql(source)),
    },
  ];
}

/** The statements run where the tables are there, as on Supabase, and are passed over with a warning elsewhere. */
function guarded(step: VerbatimStep, tables: readonly Mention[]): VerbatimStep {
  const names = [...new Set(tables.map(({ schema, name }) => quoteName(qualifiedName(schema, name))))];
  const condition = names.map((name) => `to_regclass(${quoteLiteral(name)}) IS NOT NULL`).join(" AND ");
  const warning = quoteLiteral(
    `Skipped the ${step.kind} ${step.source.name}: it needs ${names.join(" and ")}.`,
  );
  const body = `BEGIN\n  IF ${condition} THEN\n    ${step.sql().join(";\n")};\n  ELSE\n    RAISE WARNING USING MESSAGE = ${warning};\n  END IF;\nEND`;
  let tag = "$$";
  while (body.includes(tag)) tag = `$_${tag.slice(1)}`;
  return { ...step, group: undefined, sql: () => [`DO ${tag} ${body} ${tag}`] };
}

export function verbatimSteps(schema: Schema, needs: Needs): VerbatimStep[] {
  const steps = [...schema.sqlObjects, ...schema.views].flatMap((source) => readStep(source, needs));
  const made = new Set([
    ...[...schema.tables, ...schema.sequences].map(relationKey),
    ...steps.map(({ makes }) => makes),
  ]);
  const ownSchemas = new Set([undefined, DEFAULT_SCHEMA, ...schema.tables.map((table) => table.schema)]);
  const isBuiltIn = ({ schema: home, name }: Mention) => /^(?:pg_|information_schema$)/.test(home ?? name);
  const isOutside = (mention: Mention) => !ownSchemas.has(mention.schema);
  // The name in a string may be that of a serial column's sequence, or of an index.
  const absentTables = ({ mentions }: VerbatimStep) =>
    mentions.filter(
      (it) => it.space === "relation" && !it.isLiteral && !isBuiltIn(it) && !made.has(mentionKey(it)),
    );

  const canBeGuarded = ({ makes }: VerbatimStep) => makes === undefined;
  const missing = steps
    .filter((step) => !canBeGuarded(step) && !needs.hasExtensions)
    .flatMap((step) =>
      absentTables(step)
        .filter((it) => !isOutside(it))
        .map(mentionKey),
    );
  const missingFunctions = (needs.hasExtensions ? [] : steps)
    .flatMap(({ trees }) => nodesOf("CreateTrigStmt", trees))
    .map(({ funcname }) => strings(funcname))
    .map((parts) => qualifiedName(parts.at(-2), parts.at(-1)!))
    .filter(
      (it) => ownSchemas.has(it.schema) && !BUILT_IN_TRIGGERS.test(it.name) && !made.has(functionKey(it)),
    );
  const impossible = dependents(steps, [...missing, ...missingFunctions.map(functionKey)]);

  return steps.flatMap((step) => {
    const cause = step.needs?.find((key) => impossible.has(key) && key !== step.makes);
    if (cause !== undefined) {
      needs.lose(
        "unfit-sql",
        `The ${step.kind} "${nameKey(step.source)}" is left out: it needs "${cause}", which is not there.`,
      );
      return [];
    }
    const tables = absentTables(step);
    const calls = step.mentions.filter(
      (it) => it.space === "function" && isOutside(it) && !isBuiltIn(it) && !made.has(mentionKey(it)),
    );
    for (const it of [...tables, ...calls])
      needs.outside.add(
        `${it.space === "function" ? "function" : "table"} ${nameKey(qualifiedName(it.schema, it.name))}`,
      );
    return [tables.length > 0 && canBeGuarded(step) ? guarded(step, tables) : step];
  });
}

/** The schemas into which extensions are installed. */
export function extensionSchemas(steps: readonly VerbatimStep[]): string[] {
  const trees = steps.flatMap((step) => step.trees);
  const options = nodesOf("CreateExtensionStmt", trees).flatMap((node) => nodesOf("DefElem", node.options));
  const moves = nodesOf("AlterObjectSchemaStmt", trees).filter(
    ({ objectType }) => objectType === "OBJECT_EXTENSION",
  );
  const names = [
    ...options.filter(({ defname }) => defname === "schema").flatMap(({ arg }) => strings([arg!])),
    ...moves.map((it) => it.newschema!),
  ];
  return [...new Set(names)].filter((name) => name !== DEFAULT_SCHEMA && name !== "pg_catalog");
}
