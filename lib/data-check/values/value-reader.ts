/** What each type takes. */
import { didYouMean } from "@/lib/dbml/suggest";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { parseFlag } from "@/lib/schema/anvil-settings";
import { counted } from "@/lib/schema/diagnostics";
import type { ReadingOptions } from "../request";
import { momentReader, readTime } from "./dates";
import { fault, type ValueReader } from "./fault";
import { decimalReader, floatReader, integerReader, type NumberStyle } from "./numbers";

export type ValueStyle = NumberStyle & Pick<ReadingOptions, "dateOrder">;

const LISTED_VALUES = 12;
const UUID = /^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?$/i;
const ARRAY_ITEM = /"((?:[^"\\]|\\.)*)"|[^{},"\s][^{},"]*/gs;

const NOT_A_FLAG = fault("wrong-type", "This is neither TRUE nor FALSE.");
const NOT_A_UUID = fault("wrong-type", "This is not a UUID, which has 32 hexadecimal digits.");
const HAS_NUL = fault("wrong-type", "This has a NUL character in it. Remove it.");
const NOT_JSON = fault("wrong-type", "This is not valid JSON.");
const NOT_AN_ARRAY = fault("wrong-type", 'This is not an array. Write it as {a,b} or as ["a","b"].');

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function flagReader({ isAnvil }: ValueStyle): ValueReader {
  // R takes no yes or no.
  const refused = isAnvil ? /^(?:x|na|y|yes|n|no)$/i : /^(?:x|na)$/i;
  return (text) => {
    const flag = refused.test(text) ? undefined : parseFlag(text);
    return flag === undefined ? NOT_A_FLAG : flag ? "TRUE" : "FALSE";
  };
}

function enumReader(values: readonly string[]): ValueReader {
  const allowed = new Map(values.map((value) => [value.trim().normalize(), value]));
  const more = values.length > LISTED_VALUES ? `, and ${values.length - LISTED_VALUES} more` : "";
  const list = `The column takes: ${values.slice(0, LISTED_VALUES).join(", ")}${more}.`;
  // A spreadsheet rewrites true and false in capitals.
  for (const value of values)
    if (/^(?:true|false)$/i.test(value) && !allowed.has(value.toUpperCase()))
      allowed.set(value.toUpperCase(), value);
  return (text) =>
    allowed.get(text) ??
    allowed.get(text.normalize()) ?? { kind: "not-in-enum", message: () => list + didYouMean(text, values) };
}

function textReader(length = Infinity): ValueReader {
  return (text) => {
    if (text.includes("\0")) return HAS_NUL;
    const characters = text.length > length ? [...text].length : 0;
    if (characters <= length) return text;
    return fault("too-long", `This has ${counted(characters, "character")}, and the column holds ${length}.`);
  };
}

function arrayItems(text: string): string[] | undefined {
  if (text.startsWith("{") && text.endsWith("}"))
    return Array.from(text.matchAll(ARRAY_ITEM))
      .filter(([item]) => !/^null\s*$/i.test(item))
      .map(([item, quoted]) => quoted?.replace(/\\(.)/gs, "$1") ?? item.trim());
  const items = parsedJson(text);
  if (!Array.isArray(items)) return undefined;
  return items.flatMap((it) => (it === null || typeof it === "object" ? [] : String(it)));
}

function listReader(itemsOf: (text: string) => string[] | undefined, read: ValueReader): ValueReader {
  return (text) => {
    const items = itemsOf(text);
    return items ? (items.map(read).find((it) => typeof it !== "string") ?? text) : NOT_AN_ARRAY;
  };
}

export function valueReader(type: TypeMeaning, style: ValueStyle): ValueReader {
  switch (type.kind) {
    case "integer":
      return integerReader(type, style);
    case "decimal":
      return decimalReader(type, style);
    case "float":
      return floatReader(type.bytes, style);
    case "boolean":
      return flagReader(style);
    case "date":
    case "timestamp":
      return momentReader(type.kind, style);
    case "time":
      return readTime;
    case "text":
      return textReader(type.length);
    case "enum":
      return enumReader(type.values);
    case "set":
      return listReader((text) => text.split(",").map((it) => it.trim()), enumReader(type.values));
    case "array": {
      const isOpaque = type.element.kind === "json";
      return listReader(
        arrayItems,
        isOpaque ? textReader() : valueReader(type.element, { decimal: "point" }),
      );
    }
    case "uuid":
      return (text) => UUID.exec(text)?.slice(1).join("-").toLowerCase() ?? NOT_A_UUID;
    case "json":
      return (text) => (parsedJson(text) === undefined ? NOT_JSON : text);
    default:
      return textReader();
  }
}
