/** Structs as lists of columns, with embedded structs spread out. */
import type { Field } from "../go/parse";
import type { GoFile, NamedType, Program } from "../go/program";
import { isExported, shapeOf, shapeOfNamed, type Shape } from "../go/shapes";

export interface Member {
  readonly field: Field;
  readonly file: GoFile;
  readonly shape: Shape;
  /** The name in its tag, which is `-` for a field that is not stored. */
  readonly tagged: string;
  readonly options: readonly string[];
}

export interface Struct {
  readonly type: NamedType;
  readonly members: readonly Member[];
  readonly embedded: readonly Struct[];
  readonly missing: readonly Field[];
}

const MOST_MEMBERS = 5000;
const DEEPEST = 100;

export const isKeyOption = (option: string) => /^(?:pk|primary_?key)$/.test(option);

export const snakeCased = (name: string) =>
  name.replace(/(?<=.)(?=[A-Z][a-z])|(?<=[a-z\d])(?=[A-Z])/g, "_").toLowerCase();

function tagOf(field: Field, usesDbx: boolean): Pick<Member, "tagged" | "options"> {
  const [first = "", ...rest] = (field.tags.get("db") ?? "").split(",").map((it) => it.trim());
  // dbx puts the mark of the key before the name.
  if (first === "pk" && usesDbx && !rest.includes("pk")) return { tagged: rest[0] ?? "", options: ["pk"] };
  return {
    tagged: first,
    options: rest.filter(Boolean).map((it) => it.replace(/^\w+/, (key) => key.toLowerCase())),
  };
}

export class Structs {
  readonly #known = new Map<NamedType, Struct | undefined>();

  constructor(private readonly program: Program) {}

  /** Nothing for a struct that is met again within itself. */
  of(type: NamedType, depth = 0): Struct | undefined {
    if (!this.#known.has(type) && depth < DEEPEST)
      this.#known.set(type, undefined).set(type, this.#read(type, depth));
    return this.#known.get(type);
  }

  #read(type: NamedType, depth: number): Struct | undefined {
    const { body } = shapeOfNamed(this.program, type);
    if (!body) return undefined;
    const { file, fields } = body;
    const usesDbx = file.imports.some(({ path }) => /[/-]dbx$/.test(path));
    const own = new Set(fields.flatMap(({ name, isEmbedded }) => (isEmbedded ? [] : name)));
    const [members, embedded, missing]: [Member[], Struct[], Set<Field>] = [[], [], new Set()];
    for (const field of fields) {
      const tag = tagOf(field, usesDbx);
      const shape = shapeOf(this.program, file, field.type);
      if (tag.tagged !== "" || !(field.isEmbedded || tag.options.includes("inline"))) {
        if (isExported(field)) members.push({ field, file, shape, ...tag });
        continue;
      }
      if (shape.kind === "unknown" && !shape.library?.startsWith("sync.")) missing.add(field);
      const inner = shape.named && this.of(shape.named, depth + 1);
      if (!inner || members.length > MOST_MEMBERS) continue;
      embedded.push(inner);
      for (const it of inner.missing) missing.add(it);
      members.push(...inner.members.filter((it) => !own.has(it.field.name)));
    }
    return { type, members, embedded, missing: [...missing] };
  }
}
