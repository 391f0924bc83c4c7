/** Stored procedures and functions, of which the file has the signatures. */
import type { SqlObject } from "@/lib/schema/model";
import type { XmlNode } from "@/lib/structured/xml";
import { printSignature, type ResultSet, type Value } from "../orm/signature";
import { codeName, isSet, unbracketed, unlessUsual, type LinqDocument } from "./document";
import type { MappedTable } from "./tables";
import { definitionOf } from "./types";

const DIRECTIONS = new Map<string | undefined, Value["direction"]>([
  ["Out", "out"],
  ["InOut", "in and out"],
]);

export function signaturesOf(tables: readonly MappedTable[], document: LinqDocument): SqlObject[] {
  const byClass = new Map(
    tables.flatMap(({ table, classes }) => classes.map(({ name }) => [name, table] as const)),
  );
  const typeOf = (node: XmlNode) => definitionOf(node, document).column.type.spelling;

  function parameterOf(node: XmlNode, at: number): Value {
    const { Name, Parameter, Direction } = node.attributes;
    const name = unbracketed(Name ?? Parameter ?? "").replace(/^@/, "") || `p${at + 1}`;
    const direction = DIRECTIONS.get(Direction);
    return { name, type: typeOf(node), direction, codeName: unlessUsual(codeName(Parameter), name) };
  }

  function columnOf(node: XmlNode): Value {
    const member = codeName(node.attributes.Member);
    const name = unbracketed(node.attributes.Name ?? member ?? "");
    const { type, notNull } = definitionOf(node, document).column;
    return { name, type: type.spelling, notNull, codeName: unlessUsual(member, name) };
  }

  function resultOf(given: XmlNode): ResultSet {
    const node = document.definitionOf(given);
    const name = codeName(node?.attributes.Name);
    const table = byClass.get(name ?? "");
    const columns = table ? [] : (node?.children("Column").map(columnOf) ?? []);
    return table ? { table } : { codeName: name, columns: columns.length > 0 ? columns : undefined };
  }

  return document.root.children("Function").flatMap((node) => {
    const method = codeName(node.attributes.Method);
    const spelled = node.attributes.Name?.trim() || method;
    if (!spelled)
      return (
        document.warn("unexpected-value", "This <Function> is left out: it has no Name.", node.place) ?? []
      );
    const name = document.nameOf(spelled);
    const [returned] = node.children("Return");
    // DbLinq does not mark PostgreSQL's functions.
    const isFunction = isSet(node, "IsComposable") || (document.engine === "postgres" && returned);
    const sql = printSignature(name, {
      kind: isFunction ? "function" : "procedure",
      codeName: unlessUsual(method, name.name),
      parameters: node.children("Parameter").map(parameterOf),
      returns: returned && typeOf(returned),
      results: node.children("ElementType").map(resultOf),
    });
    return { ...name, kind: "signature", engine: document.engine ?? "mssql", sql };
  });
}
