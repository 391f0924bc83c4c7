import { didYouMean } from "@/lib/dbml/suggest";
import type { SourceFile } from "@/lib/formats/format";
import { InputError } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import type { DataNode } from "@/lib/structured/data-node";
import { parseJson } from "@/lib/structured/json";
import { parseYaml } from "@/lib/structured/yaml";
import { MAX_ROWS, type ColumnGenerator, type GivenValue } from "../request";
import { readFakerCall } from "./faker-call";
import { MAX_SEED, type ColumnTemplate, type TableTemplate, type Template } from "./template";

function refuseOtherKeys(node: DataNode, keys: readonly string[], owner: string): void {
  for (const [key, value] of node.entries()) {
    if (keys.includes(key)) continue;
    const advice = didYouMean(key, keys) || ` It takes ${keys.join(", ")}.`;
    throw new InputError("unknown-key", `"${key}" is not a setting of ${owner}.${advice}`, value.keyPlace);
  }
}

function wholeNumber(node: DataNode, what: string, most: number): number | undefined {
  const number = node.number();
  if (number === undefined || (Number.isInteger(number) && number >= 0 && number <= most)) return number;
  throw node.refusal(`${what} must be a whole number from 0 to ${most.toLocaleString("en")}.`);
}

const rowsOf = (node: DataNode) => wholeNumber(node, "A count of rows", MAX_ROWS);

/** Digits that a number would lose, as those of `007` or of a large key, stay text. */
function valueOf(node: DataNode): GivenValue {
  const plain = node.toPlain();
  const digits = node.kind === "number" ? node.text()! : "";
  return /^-?(?:0\d|[\d.]{17}|\d{16})[\d.]*$/.test(digits) ? digits : plain;
}

function valuesOf(list: DataNode, weighting?: DataNode): ColumnGenerator {
  const values = list.items().map(valueOf);
  if (values.length === 0) throw list.refusal("A list of values needs at least one.");
  if (!weighting || weighting.isEmpty) return { kind: "values", values };
  const weights = weighting.items().map((it) => it.number() ?? 0);
  if (weights.length !== values.length)
    throw weighting.refusal(`There must be one weight for each value, and so ${values.length}.`);
  if (weights.some((it) => it < 0) || weights.every((it) => it === 0))
    throw weighting.refusal("No weight may be below 0, and one must be above it.");
  return { kind: "values", values, weights };
}

function rangeOf(node: DataNode): ColumnGenerator {
  const endOf = (end: DataNode) => {
    const text = end.requiredText();
    return end.kind === "number" ? (valueOf(end) as number | string) : text;
  };
  const [min, max] = [endOf(node.get("min")), endOf(node.get("max"))];
  const isReversed =
    Number(min) > Number(max) || Date.parse(`${min}`.replace(/^(?!\d{4}-).*/s, "")) > Date.parse(`${max}`);
  if (isReversed) throw node.get("min").refusal('"min" is above "max". Swap them.');
  return { kind: "range", min, max };
}

function sequenceOf(node: DataNode): ColumnGenerator {
  const pattern = node.get("sequence");
  const format = pattern.isEmpty || pattern.kind === "boolean" ? undefined : pattern.text();
  if (format?.includes("{n}") === false)
    throw pattern.refusal('A sequence is true, or text with {n} for the number, such as "INV-{n}".');
  const step = node.get("step").number();
  if (step === 0)
    throw node.get("step").refusal("A step of 0 would never move. For one value, write { value: … }.");
  return present({ kind: "sequence", start: node.get("start").number(), step, format });
}

/** Each is told by any of its keys. */
const GENERATORS: readonly { keys: readonly string[]; read(node: DataNode): ColumnGenerator }[] = [
  {
    keys: ["faker", "args"],
    read: (node) => ({ kind: "faker", ...readFakerCall(node.get("faker"), node.get("args")) }),
  },
  { keys: ["values", "weights"], read: (node) => valuesOf(node.get("values"), node.get("weights")) },
  { keys: ["value"], read: (node) => ({ kind: "constant", value: valueOf(node.get("value")) }) },
  { keys: ["min", "max"], read: rangeOf },
  { keys: ["sequence", "start", "step"], read: sequenceOf },
];
const COLUMN_KEYS = [...GENERATORS.flatMap(({ keys }) => keys), "nulls"];

function settingsOf(node: DataNode): Pick<ColumnTemplate, "generator" | "nullRate"> {
  if (node.kind === "string") return { generator: { kind: "faker", ...readFakerCall(node) } };
  if (node.kind === "list") return { generator: valuesOf(node) };
  if (node.kind === "number" || node.kind === "boolean")
    return { generator: { kind: "constant", value: valueOf(node) } };
  refuseOtherKeys(node, COLUMN_KEYS, "a column");
  const given = node.entries().map(([key]) => key);
  const [first, second] = GENERATORS.filter(({ keys }) => keys.some((key) => given.includes(key)));
  if (first && second) {
    const [a, b] = [first, second].map(({ keys }) => keys.find((key) => given.includes(key)));
    throw node.refusal(`A column has one generator, and "${a}" and "${b}" are of two. Remove one.`);
  }
  const nullRate = node.get("nulls").number();
  if (nullRate !== undefined && (nullRate < 0 || nullRate > 1))
    throw node.get("nulls").refusal('"nulls" is a share from 0 to 1, such as 0.25.');
  return present({ generator: first?.read(node), nullRate });
}

function tableOf([table, node]: [string, DataNode]): TableTemplate {
  const place = node.keyPlace;
  if (node.kind === "number") return { table, place, rows: rowsOf(node), columns: [] };
  refuseOtherKeys(node, ["rows", "columns"], "a table");
  const columns = node
    .get("columns")
    .entries()
    .map(([column, settings]) => ({ column, place: settings.keyPlace, ...settingsOf(settings) }));
  return present({ table, place, rows: rowsOf(node.get("rows")), columns });
}

/** Throws an `InputError` at the first fault. Names are checked later, against a schema. */
export function readTemplate(file: SourceFile): Template {
  const top = /\.json$/i.test(file.name) ? parseJson(file) : parseYaml(file);
  refuseOtherKeys(top, ["rows", "seed", "tables"], "a template");
  return present({
    rows: rowsOf(top.get("rows")),
    seed: wholeNumber(top.get("seed"), "A seed", MAX_SEED),
    tables: top.get("tables").entries().map(tableOf),
  });
}
