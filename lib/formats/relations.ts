import { readRelations, type Relations } from "@/lib/infer/relations-file";
import type { InputFile } from "./format";
import { decodeFile, refuseUndecodedText } from "./input/decode";

/** A `relations.yml` as it was saved. Throws an `InputError` if it cannot be read. */
export async function decodeRelations(saved: InputFile, encoding?: string): Promise<Relations> {
  const file = await decodeFile(saved, encoding);
  // A comment may be in any encoding.
  refuseUndecodedText([file], () => file.text.replace(/(?:^|\s)#.*/g, ""));
  return readRelations(file);
}
