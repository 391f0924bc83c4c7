import type { ProvingGround } from "../proving-ground";
import type { Checks, Sample } from "../sample";
import { schemaFileChecks } from "../schema-file";

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const text = Buffer.from(sample.files[0]!.bytes).toString();
  const count = (element: string) => text.split(`<${element} `).length - 1;
  return schemaFileChecks(sample, ground, "dctx", [count("Table"), count("Relation")]);
}
