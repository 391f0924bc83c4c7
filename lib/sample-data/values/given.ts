/** The generators that a request gives, and their values as the column's type has them. */
import type { Faker } from "@faker-js/faker";
import { didYouMean } from "@/lib/dbml/suggest";
import { InputError } from "@/lib/schema/diagnostics";
import type { ColumnGenerator } from "../request";
import type { SampleValue } from "../result";
import type { Cell } from "./cell";
import type { Draw, Field } from "./field";
import { pointIn } from "./points";
import { pointBelow } from "./scale";
import { timestampText } from "./times";

const TRUTHS = new Map([
  ..."true t yes 1".split(" ").map((it) => [it, true] as const),
  ..."false f no 0".split(" ").map((it) => [it, false] as const),
]);
const jsonOf = (value: unknown) =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));

function textOf(value: unknown): string {
  if (value instanceof Date) return timestampText(value.getTime() / 1000);
  return typeof value === "object" ? jsonOf(value) : String(value);
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** A decimal that the type holds to its last digit, which may be finer or larger than any that is drawn. */
function exactDecimal(
  value: unknown,
  { precision = Infinity, scale = precision === Infinity ? 100 : 0 }: { precision?: number; scale?: number },
) {
  if (typeof value === "number") {
    const places = Math.max(0, Math.min(scale, 100));
    return Math.abs(value) < 10 ** (precision - scale) && Number(value.toFixed(places)) === value
      ? value
      : undefined;
  }
  const [text, whole = "", fraction = ""] = /^-?([1-9]\d*|0)\.(\d+)$/.exec(String(value)) ?? [];
  const isLong = whole.length + fraction.length > 15;
  return isLong && whole.length <= precision - scale && fraction.length <= scale ? text : undefined;
}

/** Nothing, if the column's type cannot hold it. */
export function converted(value: unknown, { meaning, scale, maxLength }: Field): SampleValue | undefined {
  if (value === null || value === undefined) return null;
  const text = textOf(value);
  if (scale) {
    if (/^-?\d{16,}$/.test(text) && scale.max > 1e12) return text;
    const exact = meaning.kind === "decimal" && scale.min < 0 ? exactDecimal(value, meaning) : undefined;
    if (exact !== undefined) return exact;
    const point = scale.read(typeof value === "boolean" ? Number(value) : text);
    if (point === undefined || point < scale.min || point > scale.max) return undefined;
    if (meaning.kind === "float" || (meaning.kind === "decimal" && meaning.precision === undefined))
      return point;
    return scale.write(scale.step > 1 ? pointBelow(scale, point) : point);
  }
  const matching = (pattern: RegExp) => (pattern.test(text) ? text : undefined);
  switch (meaning.kind) {
    case "boolean":
      return TRUTHS.get(text.toLowerCase());
    case "enum":
      return meaning.values.includes(text) ? text : undefined;
    case "set": {
      const members = Array.isArray(value) ? value.map(textOf) : text.split(",").filter(Boolean);
      return members.every((it) => meaning.values.includes(it)) ? members.join(",") : undefined;
    }
    case "json":
      return isJson(text) ? text : jsonOf(text);
    case "uuid":
      return matching(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i)?.toLowerCase();
    case "bits":
      return matching(/^[01]+$/);
    case "binary":
    case "rowversion":
      return text.length > 2 * maxLength ? undefined : matching(/^(?:[\da-f]{2})*$/i);
    case "array":
      return (Array.isArray(value) ? value : [value]).map((item: unknown) =>
        item === null || typeof item === "number" || typeof item === "boolean" ? item : textOf(item),
      );
    default:
      return [...text].length > maxLength ? undefined : text;
  }
}

/** Only the methods of Faker's modules. `helpers.fake` is left out, since it evaluates any path that it is given. */
function fakerMethods(faker: Faker): Map<string, (...args: readonly unknown[]) => unknown> {
  const methods = new Map<string, (...args: readonly unknown[]) => unknown>();
  for (const [name, module] of Object.entries(faker) as [string, unknown][])
    if (typeof module === "object" && module !== null && "faker" in module)
      for (const [key, method] of Object.entries(module))
        if (typeof method === "function" && key !== "fake")
          methods.set(`${name}.${key}`, method as (...args: readonly unknown[]) => unknown);
  return methods;
}

export function givenDraw(generator: ColumnGenerator, field: Field, subject: string, trial: Cell): Draw {
  const refuse = (reason: string): never => {
    throw new InputError("bad-generator", `The generator for ${subject} ${reason}`);
  };
  const fitted = (value: unknown): SampleValue => {
    const result = converted(value, field);
    if (result === null && field.isRequired) refuse("gives null, but the column is required.");
    const shown = () => jsonOf(value).slice(0, 60);
    return result !== undefined
      ? result
      : refuse(`gives ${shown()}, which its type ${field.type.spelling} cannot hold.`);
  };
  switch (generator.kind) {
    case "constant": {
      const value = fitted(generator.value);
      return () => value;
    }
    case "values": {
      const values = generator.values.map(fitted);
      const { weights = values.map(() => 1) } = generator;
      let total = 0;
      const ends = weights.map((weight) => (total += weight >= 0 ? weight : NaN));
      if (weights.length !== values.length || !(total > 0))
        refuse("needs at least one value, and for each value a weight that is not negative.");
      return ({ random }) => {
        const point = random.next() * total;
        return values[ends.findIndex((end) => point < end)]!;
      };
    }
    case "range": {
      const { scale } = field;
      const [min, max] = [generator.min, generator.max].map((end) =>
        scale ? scale.read(fitted(end)) : Number(end),
      ) as [number, number];
      if (!(min <= max)) refuse("needs a min that is not above its max.");
      if (scale) return (cell) => scale.write(pointIn(scale, [min, max], cell));
      [min, max].forEach(fitted);
      return ({ random }) => fitted(random.between(Math.ceil(min), Math.floor(max)));
    }
    case "sequence": {
      const { start = 1, step = 1, format = "{n}" } = generator;
      return ({ row }) => fitted(format.replaceAll("{n}", String(start + row * step)));
    }
    case "faker": {
      const methods = fakerMethods(trial.faker);
      const method =
        methods.get(generator.method) ??
        refuse(
          `names "${generator.method}", which Faker does not have.${didYouMean(generator.method, methods.keys())}`,
        );
      const draw = () => {
        let value: unknown;
        try {
          value = method(...(generator.args ?? []));
        } catch (error) {
          refuse(`fails in ${generator.method}: ${(error as Error).message}`);
        }
        const isClipped = field.meaning.kind === "text" && value !== null && value !== undefined;
        return fitted(isClipped ? [...textOf(value)].slice(0, field.maxLength).join("") : value);
      };
      // A mistake shows before any row is written.
      for (let row = 0; row < 20; row++) {
        trial.moveTo(0, row, 0);
        draw();
      }
      return draw;
    }
  }
}
