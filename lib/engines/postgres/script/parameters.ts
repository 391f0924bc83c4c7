import type { DefElem, Node } from "libpg-query";
import { nodesOf, strings } from "../parser";
import { quoteIdentifier, quoteLiteral } from "../quote";
import type { Parameters } from "./state";

export function optionValue({ arg }: DefElem): string | undefined {
  if (!arg) return undefined;
  if ("Integer" in arg) return String(arg.Integer.ival ?? 0);
  if ("Float" in arg) return arg.Float.fval;
  if ("Boolean" in arg) return String(arg.Boolean.boolval ?? false);
  return strings("TypeName" in arg ? arg.TypeName.names : [arg]).at(-1);
}

export const listOf = (node: Node | undefined): Node[] => nodesOf("List", [node])[0]?.items ?? [];

const parameterName = ({ defnamespace, defname = "" }: DefElem) =>
  (defnamespace ? `${quoteIdentifier(defnamespace)}.` : "") + quoteIdentifier(defname);

/** Reads a `WITH (…)` or `SET (…)` list. */
export function readParameters(
  options: readonly Node[] | undefined,
  into: Parameters = new Map(),
): Parameters {
  for (const option of nodesOf("DefElem", options)) {
    const value = optionValue(option) ?? "true";
    const isPlain = /^(?:-?\d+(?:\.\d+)?|true|false|on|off|auto|local|cascaded)$/.test(value);
    // Old dumps say `oids=false`, which is the only choice now.
    if (option.defname !== "oids") into.set(parameterName(option), isPlain ? value : quoteLiteral(value));
  }
  return into;
}

export function resetParameters(options: readonly Node[], parameters: Parameters): void {
  for (const option of nodesOf("DefElem", options)) parameters.delete(parameterName(option));
}

export function parametersText(parameters: Parameters): string | undefined {
  return [...parameters].map(([name, value]) => `${name}=${value}`).join(", ") || undefined;
}

/** A collation or operator class, without the schemas that are always searched. */
export function dottedName(nodes: readonly Node[] | undefined): string | undefined {
  const parts = strings(nodes);
  const shown = parts.length === 2 && /^(?:pg_catalog|public)$/.test(parts[0]!) ? parts.slice(1) : parts;
  return shown.map(quoteIdentifier).join(".") || undefined;
}

/** The model has a collation's plain name, such as `C`, and SQL only for one in another schema. */
export function collationName(nodes: readonly Node[] | undefined): string | undefined {
  const parts = strings(nodes);
  const name = parts.at(-1);
  if (name === undefined || name === "default") return undefined;
  return dottedName(nodes) === quoteIdentifier(name)
    ? name
    : parts.map((it) => `"${it.replaceAll('"', '""')}"`).join(".");
}
