/** Chooses how a column's values are made: by the request, by its checks, by its type and by its name. */
import type { EngineId } from "@/lib/schema/model";
import type { Cell } from "./cell";
import type { Draw, Field } from "./field";
import { ownTypeText, shapeText } from "./own-types";
import { pointsFor } from "./points";
import { scaleOf } from "./scale";
import { CAPITALS, DIGITS, document, HEX, hexOf, textFor, uuid, word, type Text } from "./text";

export interface Surroundings {
  readonly engine: EngineId;
  /** The words of the table's name. */
  readonly table: string;
  readonly hasAddress: boolean;
}

/** Beyond so many rows, names repeat so often that a unique one is numbered from the start. */
const PLAIN_ROWS = 1000;

export function resized(text: string, least: number, most: number, { random }: Pick<Cell, "random">): string {
  const at = text.indexOf("@");
  const [head, tail] = at > 0 && text.length - at < most ? [text.slice(0, at), text.slice(at)] : [text, ""];
  const clipped = text.length > most ? head.slice(0, most - tail.length).trimEnd() : head;
  return clipped + random.characters(DIGITS, Math.min(least, 100_000) - clipped.length - tail.length) + tail;
}

function numbered(text: string, number: number, most: number): string {
  const at = text.includes("@") ? text.indexOf("@") : text.length;
  const mark = `${text.includes(" ") ? " " : ""}${number}`;
  return (
    text.slice(0, Math.max(Math.min(at, most - mark.length - (text.length - at)), 0)) + mark + text.slice(at)
  );
}

function textsFor(field: Field, { table, hasAddress }: Surroundings): Draw {
  const { minLength, maxLength, isUnique, words } = field;
  const make = maxLength === 36 && /\bid$/.test(words) ? uuid : textFor(field, table, hasAddress);
  return (cell) => {
    const { attempt, row, random } = cell;
    // A prefix or an expression may hide the number, and a short column has no room for it.
    if (attempt > 6 && !field.readAs)
      return random.characters(CAPITALS + DIGITS, Math.max(Math.min(maxLength, 12), minLength));
    // ASCII fits every character set, and its length is the same in bytes.
    const text = make(cell).replace(/[^ -~]/g, "");
    const isNumbered =
      (attempt > 2 || (isUnique && row >= PLAIN_ROWS)) && make !== uuid && make !== document && !field.readAs;
    return resized(
      isNumbered && maxLength > 5 ? numbered(text, row + 1, maxLength) : text,
      minLength,
      maxLength,
      cell,
    );
  };
}

function arraysFor(field: Field, surroundings: Surroundings): Draw | undefined {
  if (field.meaning.kind !== "array") return undefined;
  const meaning = field.meaning.element;
  const scale = scaleOf(meaning, field.type.name, surroundings.engine);
  const item = drawFor(
    {
      ...field,
      meaning,
      scale,
      min: scale?.min ?? 0,
      max: scale?.max ?? 0,
      minLength: 0,
      maxLength: ("length" in meaning ? meaning.length : undefined) ?? Infinity,
      choices: meaning.kind === "enum" ? meaning.values : undefined,
    },
    surroundings,
  );
  const [least, most] = [Math.max(field.minLength, 1), Math.max(field.minLength, 3)];
  return (cell) => {
    const length = Math.min(cell.random.between(least, most), field.maxLength);
    return item ? Array.from({ length }, () => item(cell)) : [];
  };
}

/** Nothing, for a type whose values are not known. */
export function drawFor(field: Field, surroundings: Surroundings): Draw | undefined {
  const { meaning, choices, jsonKeys, scale, type, words, minLength, maxLength } = field;
  if (field.given) return field.given;
  if (choices?.length) return ({ random }) => random.pick(choices);
  const json: Text = jsonKeys
    ? ({ row }) => JSON.stringify(Object.fromEntries(jsonKeys.map((key) => [key, row + 1])))
    : document;
  if (meaning.kind === "binary" && field.readAs === "json") return (cell) => hexOf(json(cell));
  if (jsonKeys) return json;
  if (scale) return pointsFor(field, scale);
  const isOwn = surroundings.engine !== "sqlite" && !/^(?:array|geometry)$/.test(meaning.kind);
  const own = isOwn ? ownTypeText(type) : undefined;
  if (own) return own;
  switch (meaning.kind) {
    case "text":
      return textsFor(field, surroundings);
    case "boolean": {
      const share = /delet|archiv|disabl|block|bann|lock|hidden|admin/.test(words)
        ? 0.1
        : /activ|enabl/.test(words)
          ? 0.85
          : 0.5;
      return ({ random, attempt }) => random.chance(attempt > 0 ? 0.5 : share);
    }
    case "uuid":
      return uuid;
    case "json":
      return document;
    case "xml":
      return (cell) => `<note>${word(cell)}</note>`;
    case "binary":
    case "rowversion": {
      const length =
        "fixed" in meaning
          ? (meaning.length ?? 1)
          : Math.max(Math.min(maxLength, meaning.kind === "binary" ? 16 : 8), minLength);
      return ({ random }) => random.characters(HEX, 2 * length);
    }
    case "bits":
      return ({ random }) => random.characters("01", meaning.length ?? 8);
    case "set":
      return ({ random }) => meaning.values.filter(() => random.chance(0.5)).join(",");
    case "geometry":
      return surroundings.engine === "sqlite"
        ? ({ random }) => random.characters(HEX, 32)
        : (cell) => shapeText(cell, type);
    case "array":
      return arraysFor(field, surroundings);
    default:
      return surroundings.engine === "sqlite" ? textsFor(field, surroundings) : undefined;
  }
}
