import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "@/lib/schema/diagnostics";
import { MAX_NESTING } from "@/lib/schema/limits";
import { DataNode, type DataKind } from "./data-node";
import { SourceText } from "./source-text";

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: "a name in double quotes is expected",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is expected",
  CommaExpected: "a comma is expected",
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  EndOfFileExpected: "there is more after its end",
  UnexpectedEndOfString: "a string is not closed",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidCharacter: "a string holds a control character",
};

/** Comments and trailing commas are taken, as editors allow them. Of a repeated key, the last counts. */
export function parseJson(file: { readonly name: string; readonly text: string }): DataNode {
  const source = new SourceText(file);
  const top: DataNode[] = [];
  const open: { content: DataNode[] | Map<string, DataNode>; key?: string }[] = [{ content: top }];

  let keyOffset = 0;

  const add = (kind: DataKind, content: DataNode["content"], offset: number) => {
    const { content: parent, key } = open.at(-1)!;
    const node = new DataNode(kind, content, source, offset, key);
    if (Array.isArray(parent)) parent.push(node);
    else parent.set(key!, Object.assign(node, { keyOffset }));
    if (typeof content === "string") return;
    if (open.push({ content, key }) > MAX_NESTING) throw source.tooDeep(offset);
  };
  visit(
    file.text,
    {
      onObjectBegin: (offset) => add("map", new Map(), offset),
      onArrayBegin: (offset) => add("list", [], offset),
      onObjectProperty: (key, offset) => {
        open.at(-1)!.key = key;
        keyOffset = offset;
      },
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue(value: unknown, offset, length) {
        const kind = value === null ? "null" : (typeof value as DataKind);
        add(kind, typeof value === "string" ? value : file.text.slice(offset, offset + length), offset);
      },
      onError(error, offset, length) {
        const fault =
          offset + length >= file.text.trimEnd().length && open.length > 1
            ? "it ends too early, as if it were cut short"
            : (FAULTS[printParseErrorCode(error)] ??
              `${JSON.stringify(file.text.slice(offset, offset + Math.min(length, 20)))} is not expected`);
        throw new InputError("invalid-json", `This is not valid JSON: ${fault}.`, source.placeAt(offset));
      },
    },
    { allowTrailingComma: true },
  );
  return top[0]!;
}
