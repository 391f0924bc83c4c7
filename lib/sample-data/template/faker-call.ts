/** Which of Faker's methods a template may call, and with what. */
import { faker } from "@faker-js/faker/locale/en";
import { didYouMean } from "@/lib/dbml/suggest";
import type { DataNode } from "@/lib/structured/data-node";

/** Most of `helpers` takes functions, or patterns that call other methods or repeat without bound. */
const HELPERS = ["arrayElement", "arrayElements", "replaceCreditCardSymbols", "replaceSymbols"];
const MODULES =
  `airline animal book color commerce company database datatype date finance food git hacker image internet
location lorem music number person phone science string system vehicle word`.split(/\s/);

const METHODS = new Set([
  ...Object.entries(faker)
    .filter(([name]) => MODULES.includes(name))
    .flatMap(([name, module]: [string, object]) =>
      Object.entries(module).flatMap(([method, value]) =>
        typeof value === "function" ? `${name}.${method}` : [],
      ),
    ),
  ...HELPERS.map((method) => `helpers.${method}`),
]);

/** A number that these take is a bound of the value. For the others it may say how much to make. */
const TAKES_BOUNDS =
  /^(?:number\.|helpers\.arrayElement$|commerce\.price|finance\.amount|date\.(?!betweens))/;
const SIZE_KEYS = /^(?:count|dec|length|fractionDigits|precision)$/;
const MAX_SIZE = 1000;
const MAX_TEXT = 1000;

function refuseOversize(node: DataNode, method: string, isSize: boolean): void {
  if (node.kind === "list") for (const item of node.items()) refuseOversize(item, method, isSize);
  else if (node.kind === "map")
    for (const [key, value] of node.entries()) refuseOversize(value, method, isSize || SIZE_KEYS.test(key));
  else if ((node.text() ?? "").length > MAX_TEXT)
    throw node.refusal(
      `Text that is given to ${method} may have at most ${MAX_TEXT} characters.`,
      "too-large",
    );
  // Faker takes "5000" for 5000.
  else if (isSize && Math.abs(Number(node.text())) > MAX_SIZE)
    throw node.refusal(`A number that is given to ${method} may be at most ${MAX_SIZE}.`, "too-large");
}

export function readFakerCall(name: DataNode, args?: DataNode): { method: string; args: unknown[] } {
  const method = name.requiredText().replace(/^faker\.|\(\)$/g, "");
  if (!METHODS.has(method)) {
    const advice =
      didYouMean(method, METHODS) ||
      didYouMean(method.split(".").at(-1)!, METHODS) ||
      ` Give one such as "person.firstName", or write a fixed value as { value: … }.`;
    throw name.refusal(`"${method}" is not one of Faker's generators.${advice}`, "unknown-generator");
  }
  if (!args || args.isEmpty) return { method, args: [] };
  refuseOversize(args, method, !TAKES_BOUNDS.test(method));
  return { method, args: (args.kind === "list" ? args.items() : [args]).map((it) => it.toPlain()) };
}
