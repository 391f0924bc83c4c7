import type { ProvingGround } from "../proving-ground";
import type { Checks, Sample } from "../sample";
import { schemaFileChecks } from "../schema-file";

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const text = Buffer.from(sample.files[0]!.bytes).toString();
  const { tables, relationships } = JSON.parse(text) as Record<"tables" | "relationships", unknown[]>;
  return schemaFileChecks(sample, ground, "drawdb", [tables.length, relationships.length]);
}
