/** Postgres's own parser, with its places given in UTF-16 units like those of any other string. */
import { hasSqlDetails, loadModule, parseSync, type Node } from "libpg-query";

/** Call it before parsing, and again after a failure: text that exhausts the parser's stack spoils it. */
export const loadParser = (): Promise<void> => loadModule();

export class SqlSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Visits every object of a parse tree, parents first. `key` is its node type, or else its field's name. */
export function walk(tree: unknown, visit: (key: string, node: object) => void): void {
  const pending: [string, unknown][] = [["", tree]];
  for (let next; (next = pending.pop());) {
    const [key, node] = next;
    if (typeof node !== "object" || node === null) continue;
    if (!Array.isArray(node)) visit(key, node);
    for (const entry of Object.entries(node)) if (typeof entry[1] === "object") pending.push(entry);
  }
}

/** The parser counts UTF-8 bytes. */
function convertLocations(tree: unknown, sql: string): void {
  const offsets: number[] = [];
  let offset = 0;
  for (const char of sql) {
    const code = char.codePointAt(0)!;
    for (let bytes = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4; bytes > 0; bytes--)
      offsets.push(offset);
    offset += char.length;
  }
  walk(tree, (_, node) => {
    if ("location" in node && typeof node.location === "number") node.location = offsets[node.location] ?? -1;
  });
}

/** Throws an {@link SqlSyntaxError}. */
export function parseStatements(sql: string): Node[] {
  let statements;
  try {
    statements = (parseSync(sql).stmts ?? []).map(({ stmt }) => stmt!);
  } catch (error) {
    if (!hasSqlDetails(error))
      throw new SqlSyntaxError(sql.includes("\0") ? "it holds a NUL character" : "it is too complex", 0);
    // An error's place is in code points.
    const position = error.sqlDetails!.cursorPosition;
    throw new SqlSyntaxError(
      error.message,
      [...sql.slice(0, position * 2)].slice(0, position).join("").length,
    );
  }
  if (/[\u0080-\uffff]/.test(sql)) convertLocations(statements, sql);
  return statements;
}

/** The parse tree, if the text is exactly one statement. */
export function tryParse(sql: string): Node | undefined {
  try {
    const statements = parseStatements(sql);
    return statements.length === 1 ? statements[0] : undefined;
  } catch (error) {
    if (error instanceof SqlSyntaxError) return undefined;
    throw error;
  }
}

/** The strings in a list of nodes, such as the parts of a dotted name. */
export function strings(nodes: readonly Node[] | undefined): string[] {
  return nodesOf("String", nodes).map(({ sval = "" }) => sval);
}

/** The value of a string constant, with or without a cast. */
export function stringConstant(node: Node | undefined): string | undefined {
  if (node && "TypeCast" in node) return stringConstant(node.TypeCast.arg);
  return node && "A_Const" in node && node.A_Const.sval ? (node.A_Const.sval.sval ?? "") : undefined;
}

type Tag<Union> = Union extends unknown ? keyof Union : never;
export type NodeType = Tag<Node>;
export type NodeOf<Type extends NodeType> = Extract<Node, Record<Type, unknown>>[Type];

/** What the nodes of one type hold, out of a mixed list. */
export function nodesOf<Type extends NodeType>(
  type: Type,
  nodes: readonly (Node | undefined)[] | undefined,
): NodeOf<Type>[] {
  const found: NodeOf<Type>[] = [];
  for (const node of nodes ?? []) {
    const fields = (node as Partial<Record<Type, NodeOf<Type>>> | undefined)?.[type];
    if (fields) found.push(fields);
  }
  return found;
}
