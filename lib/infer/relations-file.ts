/** Reads `relations.yml`, the file in which dbml-relationalizer's users list their references. */
import { z } from "zod";
import { didYouMean } from "@/lib/dbml/suggest";
import { InputError, isInputError, type Place } from "@/lib/schema/diagnostics";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml } from "@/lib/structured/yaml";

const MAX_LENGTH = 1024 * 1024;

/** YAML 1.1, which many people write by, has more words for these. */
const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");
const column = z
  .string('must be text such as "orders.user_id"')
  .trim()
  .regex(/.\../, 'must be written as "table.column"');
const columns = z.preprocess(
  (given) => (typeof given === "string" ? [given] : (given ?? [])),
  z.array(column, "must be a list"),
);

const STRATEGIES = 'must be "default" or "identical"';

const RELATION = z.strictObject(
  { parentQualifiedColumn: column, childQualifiedColumns: columns, ignoreChildQualifiedColumns: columns },
  "must have a parentQualifiedColumn",
);
const INFERENCE = z.strictObject(
  {
    enabled: flag.default(false),
    strategy: z
      .string(STRATEGIES)
      .toLowerCase()
      .pipe(z.enum(["default", "identical"], STRATEGIES))
      .default("default"),
  },
  "must have enabled and strategy indented below it",
);
const FILE = z.strictObject(
  {
    inference: INFERENCE.nullish(),
    relations: z.array(RELATION, "must be a list").nullish(),
    ignoreSelfReferences: flag.default(true),
  },
  "must have inference or relations at its top",
);
const KNOWN_KEYS = [FILE, INFERENCE, RELATION].flatMap(({ shape }) => Object.keys(shape));

/** `table.column`, in which `%` stands for any text. */
export interface Mention {
  readonly text: string;
  readonly place: Place;
}

export interface Relations {
  readonly strategy?: "default" | "identical";
  readonly ignoreSelfReferences: boolean;
  readonly listed: readonly { parent: Mention; children: readonly Mention[]; ignored: readonly Mention[] }[];
}

export function readRelations({ name: file, text }: { name: string; text: string }): Relations {
  const refusal = (message: string, place: Place = { file }) =>
    new InputError("bad-relations", message, place);
  if (text.length > MAX_LENGTH) throw refusal("A relations file may have at most 1 MB.");
  let root: DataNode;
  try {
    root = parseYaml({ name: file, text: text.replaceAll("\u00a0", " ") });
  } catch (error) {
    throw isInputError(error) ? refusal(error.message, error.place) : error;
  }
  const placeOf = (path: readonly PropertyKey[]) => root.nearest(path).place;
  const { data, error } = FILE.safeParse(root.toPlain());
  if (error) {
    const issue = error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0]!;
    if (issue.code !== "unrecognized_keys") {
      const subject = issue.path.findLast((part) => typeof part === "string") ?? "The file";
      throw refusal(`${subject} ${issue.message}.`, placeOf(issue.path));
    }
    const key = issue.keys[0]!;
    const advice = KNOWN_KEYS.includes(key) ? " Check its indentation." : didYouMean(key, KNOWN_KEYS);
    throw refusal(`"${key}" is not a setting here.${advice}`, placeOf([...issue.path, key]));
  }

  const listed = (data.relations ?? []).map((relation, at) => {
    const mentions = (key: "childQualifiedColumns" | "ignoreChildQualifiedColumns") =>
      relation[key].map((text, index) => ({ text, place: placeOf(["relations", at, key, index]) }));
    return {
      parent: {
        text: relation.parentQualifiedColumn,
        place: placeOf(["relations", at, "parentQualifiedColumn"]),
      },
      children: mentions("childQualifiedColumns"),
      ignored: mentions("ignoreChildQualifiedColumns"),
    };
  });
  const strategy = data.inference?.enabled ? data.inference.strategy : undefined;
  return { strategy, ignoreSelfReferences: data.ignoreSelfReferences, listed };
}
