/** What can be told from a trigger's text: the tables that it fills, the columns that it sets, and whether it refuses. */
import type { TypedSchema } from "@/lib/engines/ddl/dialect";
import { indexBy } from "@/lib/engines/ddl/order";
import { lex, type Lexeme } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { closingIndex, dottedNameEnd, is, isName, listItems } from "@/lib/engines/sql/tokens";
import type { SqlObject } from "@/lib/schema/model";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import type { Field } from "../values/field";
import { agreeWithParents } from "./agreement";
import type { Link, Plan } from "./plan";
import { plainKey } from "./uniques";

interface Warning {
  readonly source: Plan;
  readonly message: string;
}

interface Insertion {
  readonly trigger: string;
  readonly source: Plan;
  readonly target: Plan;
  readonly isOnInsert: boolean;
  /** For each of the target's fields that is given a column of the row, that column. */
  readonly copies: ReadonlyMap<Field, Field>;
}

/** A trigger's own tokens, or in PostgreSQL those of its function's body. */
function bodyOf(
  { engine }: SqlObject,
  tokens: readonly Lexeme[],
  functions: (name: string) => readonly SqlObject[],
) {
  if (engine !== "postgres") return tokens;
  const name = tokens[dottedNameEnd(tokens, tokens.findLastIndex((it) => is(it, "execute")) + 2)];
  const definition = lex(functions(name?.text.toLowerCase() ?? "")[0]?.sql ?? "", lexisOf(engine));
  const body = definition.find((it, at) => it.kind === "string" && is(definition[at - 1], "as"));
  return lex(body?.text ?? "", lexisOf(engine));
}

/** The column in `NEW.id`, or Oracle's `:NEW.id`. */
function copied(item: readonly Lexeme[] = [], { binder }: Plan): Field | undefined {
  const [row, dot, name, ...rest] = is(item[0], ":") ? item.slice(1) : item;
  return /^(?:new|old)$/.test(row?.value ?? "") && is(dot, ".") && isName(name) && rest.length === 0
    ? binder.field(name.text)
    : undefined;
}

const namesIn = (body: readonly Lexeme[]) =>
  new Set(body.filter(isName).map(({ text }) => text.toLowerCase()));
const fieldsIn = (body: readonly Lexeme[], plan: Plan) =>
  new Set(body.flatMap((_, at) => copied(body.slice(at, at + 3), plan) ?? []));

function* insertionsIn(
  body: readonly Lexeme[],
  source: Plan,
  find: (path: readonly Lexeme[]) => Plan | undefined,
) {
  for (const [at, token] of body.entries()) {
    if (!is(token, "into") || !/^(?:insert|replace|ignore)$/.test(body[at - 1]?.value ?? "")) continue;
    const end = dottedNameEnd(body, at + 1) + 1;
    const target = find(body.slice(at + 1, end).filter(isName));
    if (!target || target === source) continue;
    const hasNames = is(body[end], "(");
    const fields = hasNames
      ? listItems(body, end + 1).map(([name]) => name && target.binder.field(name.text))
      : target.fields;
    const next = hasNames ? closingIndex(body, end) + 1 : end;
    const values = /^values?$/.test(body[next]?.value ?? "") ? listItems(body, next + 2) : [];
    const copies = fields.flatMap((field, position) => {
      const from = copied(values[position], source);
      return field && from ? [[field, from] as const] : [];
    });
    yield { target, copies: new Map(copies) };
  }
}

function settle(insertion: Insertion, isShared: boolean, warnings: Warning[]): void {
  const { trigger, source, target, isOnInsert, copies } = insertion;
  const keyIn = ({ uniques }: Plan, has: (field: Field) => boolean) =>
    uniques.map(plainKey).find((key) => key?.every(has));
  const key = isOnInsert ? keyIn(target, (it) => copies.has(it)) : undefined;
  const sourceKey = keyIn(source, (it) => [...copies.values()].includes(it));
  const [filled, filler] = [nameKey(target.table), nameKey(source.table)];
  if (key && !target.filledBy) {
    const targets = key.map((it) => copies.get(it)!);
    const label = `the trigger "${trigger}", which fills it from "${filler}"`;
    const link: Link = {
      label,
      fields: key,
      parent: source,
      targets,
      isOptional: false,

      timing: "ready",
    };
    for (const it of targets) source.referenced.add(it);
    target.links.unshift(link);
    target.filledBy = { trigger, link };
    if (target.wanted > 0) target.wanted = source.wanted;
  } else
    // The trigger's rows take the first numbers.
    for (const field of target.fields)
      if (field.numbering && field.column.identity && field.max > 1e9)
        field.numbering = {
          ...field.numbering,
          start: field.numbering.start + field.numbering.step * 4 * source.wanted,
        };
  if (sourceKey && (key ?? !isShared)) {
    const columns = sourceKey.map((it) => [...copies].find(([, from]) => from === it)![0].column);
    const isKnown = source.echoes.some((it) => it.table === target.table && it.columns[0] === columns[0]);
    if (!isKnown)
      source.echoes.push({ table: target.table, columns, sources: sourceKey.map((it) => it.column) });
  } else if (!key) {
    const message = `The trigger "${trigger}" on "${filler}" adds rows to "${filled}", which the DELETEs do not remove.`;
    warnings.push({ source, message });
  }
}

export function applyTriggers(schema: TypedSchema, plans: ReadonlyMap<string, Plan>): Warning[] {
  const objects = schema.sqlObjects.filter(({ engine }) => engine === schema.engine);
  const functions = indexBy(objects, ({ kind, name }) => [
    kind === "function" ? name.toLowerCase() : undefined,
  ]);
  const byName = indexBy([...plans], ([key, { table }]) => [key.toLowerCase(), table.name.toLowerCase()]);
  const find = (path: readonly Lexeme[]) => {
    const name = qualifiedName(path.at(-2)?.text, path.at(-1)?.text ?? "");
    return (byName(nameKey(name).toLowerCase())[0] ?? byName(name.name.toLowerCase())[0])?.[1];
  };
  const warnings: Warning[] = [];
  const insertions: Insertion[] = [];
  for (const object of objects) {
    const source = object.kind === "trigger" && object.table ? plans.get(nameKey(object.table)) : undefined;
    if (!source) continue;
    const tokens = lex(object.sql, lexisOf(object.engine));
    const head = tokens.slice(
      0,
      tokens.findIndex((it) => /^(?:begin|each|execute|as)$/.test(it.value)),
    );
    const firesOn = (event: string) => head.some((it) => is(it, event));
    const body = bodyOf(object, tokens, functions);
    for (const field of source.fields)
      if (/date|timestamp/.test(field.meaning.kind)) source.unsteady.add(field);
    body.forEach((token, at) => {
      const field = /^:?=$/.test(token.value)
        ? copied(body.slice(Math.max(at - 3, 0), at), source)
        : undefined;
      if (field) source.unsteady.add(field);
    });
    const refuses = body.some(
      (it, at) =>
        /^(?:raise|signal|throw|raiserror|raise_application_error)$/.test(it.value) &&
        !/^(?:notice|warning|info|log|debug)$/.test(body[at + 1]?.value ?? ""),
    );
    const warn = (verb: string, ending = "") =>
      warnings.push({
        source,
        message: `The trigger "${object.name}" may refuse to ${verb} rows of "${nameKey(source.table)}"${ending}.`,
      });
    if (refuses && firesOn("insert") && !agreeWithParents(source, namesIn(body), fieldsIn(body, source)))
      warn("insert");
    if (refuses && firesOn("delete")) {
      const canPass = object.engine === "postgres" && nameKey(object.table!) === nameKey(source.table);
      if (canPass) source.deleteGuards.push(object.name);
      warn("delete", canPass ? ", so the DELETEs turn it off for their own statement" : "");
    }
    if (firesOn("insert") || firesOn("delete"))
      for (const found of insertionsIn(body, source, find))
        insertions.push({ ...found, trigger: object.name, source, isOnInsert: firesOn("insert") });
  }
  const into = indexBy(insertions, ({ target }) => [target]);
  for (const it of insertions)
    settle(
      it,
      into(it.target).some(({ source }) => source !== it.source),
      warnings,
    );
  return warnings;
}
