/** The declarations of one Go file, as plain data. */
import type { Place } from "@/lib/schema/diagnostics";
import { MAX_NESTING } from "@/lib/schema/limits";
import { placeOfNode, type SyntaxNode } from "../source-code/tree-sitter";

export interface Name {
  readonly kind: "name";
  readonly qualifier?: string;
  readonly name: string;
}

/** Pointers are left out. A field says whether its own type is one. */
export type GoType =
  | (Name & { readonly argument?: GoType })
  | { readonly kind: "list"; readonly element: GoType }
  | { readonly kind: "struct"; readonly fields: readonly Field[] }
  | { readonly kind: "other" };

export type Expression =
  | Name
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "sum" | "format"; readonly parts: readonly Expression[] }
  | { readonly kind: "other" };

export interface Field {
  readonly name: string;
  readonly isEmbedded: boolean;
  readonly isPointer: boolean;
  readonly type: GoType;
  readonly tags: ReadonlyMap<string, string>;
  readonly note?: string;
  readonly place: Place;
}

export interface Declarations {
  readonly packageName: string;
  readonly imports: { readonly alias?: string; readonly path: string }[];
  readonly types: { name: string; type: GoType; note?: string; place: Place }[];
  readonly values: { name: string; type?: string; value: Expression; note?: string }[];
  /** `when` is the `case` under which a value is returned. */
  readonly methods: { name: string; returns: { when: string; value: Expression }[]; place: Place }[];
  /** The types whose values go to a call that makes tables. */
  readonly registered: Name[];
  /** The fields of a `NamingStrategy` literal. */
  readonly naming: { key: string; value: Expression; place: Place }[];
  readonly syntaxError?: Place;
}

const OTHER = { kind: "other" } as const;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v" };
const METHODS = /^(?:TableName|Value|Scan|GormDataType|GormDBDataType)$/;
const REGISTERING = /\b(?:AutoMigrate|CreateTable|RegisterModel|ResetModel|NewCreateTable)\b/;

const childrenOf = (node: SyntaxNode | null | undefined) =>
  (node?.namedChildren ?? []).filter((it): it is SyntaxNode => it !== null && it.type !== "comment");
const all = (node: SyntaxNode, types: string | string[]) =>
  node.descendantsOfType(types).filter((it) => it !== null);
const namesOf = (node: SyntaxNode) =>
  node.childrenForFieldName("name").flatMap((it) => (it?.isNamed ? [it.text] : []));

function unquote(literal: string): string {
  const text = literal.slice(1, -1);
  if (literal.startsWith("`")) return text;
  return text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** Like Go's reflect, it stops at the first pair that is not well formed. */
function tagsOf(literal = '""'): Map<string, string> {
  const pairs = [...unquote(literal).matchAll(/ *([^\s:"]+):("(?:[^"\\]|\\.)*")/gy)];
  return new Map(pairs.reverse().map(([, key, value]) => [key!, unquote(value!)]));
}

/** The comment lines just above a declaration, or else the comment after it. */
function noteOf(node: SyntaxNode, lines: readonly string[], name: string): string | undefined {
  const above: string[] = [];
  for (let row = node.startPosition.row - 1; /^\s*\/\//.test(lines[row] ?? ""); row--)
    above.unshift(lines[row]!);
  const { row, column } = node.endPosition;
  const found =
    above.length > 0 ? above : [lines[row]?.slice(column) ?? ""].filter((it) => /^\s*\/\//.test(it));
  const text = found
    .filter((line) => !/^\s*\/\/(?:go:|nolint| ?swagger:)/.test(line))
    .map((line) => line.trim().slice(2).trim())
    .join("\n");
  const rest = text.startsWith(name)
    ? /^(?::\s*|\s+(?![a-z\s])|$)(.*)/s.exec(text.slice(name.length))?.[1]
    : undefined;
  return (rest ?? text).trim() || undefined;
}

function nameOf(text: string): Name {
  const [name, qualifier] = text.split(".").reverse();
  return { kind: "name", name: name!, qualifier };
}

function expressionOf(node: SyntaxNode | null | undefined, depth = 0): Expression {
  if (!node || depth > MAX_NESTING) return OTHER;
  if (node.type.endsWith("string_literal")) return { kind: "text", text: unquote(node.text) };
  if (/^(?:identifier|selector_expression|true|false)$/.test(node.type)) return nameOf(node.text);
  const partsOf = (parent: SyntaxNode | null) => childrenOf(parent).map((it) => expressionOf(it, depth + 1));
  if (/^(?:parenthesized_expression|literal_element)$/.test(node.type)) return partsOf(node)[0] ?? OTHER;
  if (node.type === "binary_expression") return { kind: "sum", parts: partsOf(node) };
  const callee = node.type === "call_expression" ? node.childForFieldName("function")?.text : undefined;
  if (callee !== "fmt.Sprintf" && callee !== "string") return OTHER;
  return {
    kind: callee === "string" ? "sum" : "format",
    parts: partsOf(node.childForFieldName("arguments")),
  };
}

export function declarationsOf(root: SyntaxNode, file: string, text: string): Declarations {
  const lines = text.split("\n");

  function typeOf(node: SyntaxNode | null | undefined, depth: number): GoType {
    if (!node || depth > MAX_NESTING) return OTHER;
    const inner = (it: SyntaxNode | null | undefined) => typeOf(it, depth + 1);
    if (node.type === "type_identifier" || node.type === "qualified_type") return nameOf(node.text);
    if (/^(?:pointer_type|parenthesized_type|type_elem)$/.test(node.type)) return inner(childrenOf(node)[0]);
    if (node.type === "slice_type" || node.type === "array_type")
      return { kind: "list", element: inner(node.childForFieldName("element")) };
    if (node.type === "generic_type") {
      const [base, list] = childrenOf(node);
      return { ...nameOf(base!.text), argument: inner(childrenOf(list)[0]) };
    }
    if (node.type !== "struct_type") return OTHER;
    const fields = childrenOf(childrenOf(node)[0]).flatMap((field) => {
      const [type, names] = [inner(field.childForFieldName("type")), namesOf(field)];
      const [tags, place] = [tagsOf(field.childForFieldName("tag")?.text), placeOfNode(file, field)];
      const isEmbedded = names.length === 0;
      const isPointer = field.childForFieldName("type")?.type === "pointer_type";
      return (isEmbedded && type.kind === "name" ? [type.name] : names).map((name) => {
        return { name, isEmbedded, isPointer, type, tags, place, note: noteOf(field, lines, name) };
      });
    });
    return { kind: "struct", fields };
  }

  const top = childrenOf(root);
  // Syntax that is newer than the grammar does no harm within a function.
  const faulty = top.find(({ hasError, type }) => hasError && !/^(?:function|method)_/.test(type));
  const found: Declarations = {
    packageName: childrenOf(top.find(({ type }) => type === "package_clause"))[0]?.text ?? "",
    imports: [],
    types: [],
    values: [],
    methods: [],
    registered: [],
    naming: [],
    syntaxError: faulty && placeOfNode(file, all(faulty, "ERROR")[0] ?? faulty),
  };
  for (const node of top) {
    const place = placeOfNode(file, node);
    if (node.type === "import_declaration")
      for (const spec of all(node, "import_spec"))
        found.imports.push({
          alias: namesOf(spec)[0],
          path: unquote(spec.childForFieldName("path")?.text ?? ""),
        });
    else if (node.type === "type_declaration")
      for (const spec of childrenOf(node)) {
        const [name = ""] = namesOf(spec);
        const type = typeOf(spec.childForFieldName("type"), 0);
        found.types.push({ name, type, note: noteOf(spec, lines, name), place: placeOfNode(file, spec) });
      }
    else if (node.type === "const_declaration" || node.type === "var_declaration")
      for (const spec of all(node, ["const_spec", "var_spec"])) {
        const [values, type] = [
          childrenOf(spec.childForFieldName("value")),
          spec.childForFieldName("type")?.text,
        ];
        for (const [at, name] of namesOf(spec).entries())
          found.values.push({ name, type, value: expressionOf(values[at]), note: noteOf(spec, lines, name) });
      }
    else if (node.type === "method_declaration" && METHODS.test(namesOf(node)[0] ?? "")) {
      const receiver = all(node.childForFieldName("receiver") ?? node, "type_identifier")[0]?.text;
      const returns = all(node, "return_statement").map((it) => {
        const branch = [it.parent, it.parent?.parent].find((up) => up?.type === "expression_case");
        const when = branch?.childForFieldName("value")?.text ?? "";
        return { when, value: expressionOf(childrenOf(childrenOf(it)[0])[0]) };
      });
      found.methods.push({ name: `${receiver}.${namesOf(node)[0]}`, returns, place });
    }
  }
  if (REGISTERING.test(text)) {
    const calls = all(root, "call_expression").filter((it) => REGISTERING.test(it.firstChild?.text ?? ""));
    // Models are as often gathered in a list that the call spreads or a loop walks.
    const lists = all(root, "composite_literal").filter((it) =>
      /^\[\](?:any|interface ?\{\})\{/.test(it.text),
    );
    for (const { text: code } of [...calls, ...lists])
      for (const [, made, literal, nil] of code.matchAll(
        /\bnew\(([\w.]+)\)|(?<![\w.])([\w.]+)\{\}|\(\*([\w.]+)\)\(nil\)/g,
      ))
        found.registered.push(nameOf((made ?? literal ?? nil)!));
  }
  if (text.includes("NamingStrategy{"))
    for (const literal of all(root, "composite_literal"))
      if (literal.firstChild?.text.endsWith("NamingStrategy"))
        for (const [key, value] of childrenOf(literal.childForFieldName("body")).map(childrenOf))
          if (key)
            found.naming.push({ key: key.text, value: expressionOf(value), place: placeOfNode(file, key) });
  return found;
}
