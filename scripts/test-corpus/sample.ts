import { convert, type ConvertRequest } from "@/lib/formats/convert";
import type { InputFile } from "@/lib/formats/format";
import { formatDiagnostic } from "@/lib/schema/diagnostics";
import type { ProvingGround } from "./proving-ground";

/** What a module in ./formats exports. The checks run in order, and one that throws has failed. */
export interface CorpusFormat {
  checksOf(file: InputFile, ground: ProvingGround): Record<string, () => Promise<unknown>>;
}

export const dbmlFile = (text: string): InputFile => ({ name: "schema.dbml", bytes: Buffer.from(text) });

/** Converts as the command line does, format detection included. Throws if that reports an error. */
export async function converted(
  file: InputFile,
  to: string,
  more?: Partial<ConvertRequest>,
): Promise<string> {
  const { files, diagnostics } = await convert({ files: [file], to, ...more });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map(formatDiagnostic).join("\n"));
  return Buffer.from(files[0]!.content).toString();
}

export const WITH_INFERRED = { infer: { byName: true }, options: { inactive: "include" } };

/** Works the value out when it is first asked for. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
