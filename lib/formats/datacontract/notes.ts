/** Makes descriptions of notes, or fields of those that are JSON or YAML. */
import { z } from "zod";
import { isInputError } from "@/lib/schema/diagnostics";
import type { StickyNote } from "@/lib/schema/model";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml } from "@/lib/structured/yaml";
import type { FormatLosses } from "../exchange/losses";

type Fields = Record<string, unknown>;
type Shapes = ReadonlyMap<string, z.ZodType>;

const TYPES = `number decimal numeric int integer long bigint float double string text varchar boolean timestamp
  timestamp_tz timestamp_ntz date time array map object record struct bytes variant json null`;
const MAP = z.looseObject({});
const MAPS = z.record(z.string(), MAP);
const TEXTS = z.array(z.string());
const LINKS = z.record(z.string().regex(/^[\w-]+$/), z.url());

const shapes = (...groups: [keys: string, shape: z.ZodType][]): Shapes =>
  new Map(groups.flatMap(([keys, shape]) => keys.split(" ").map((key) => [key, shape] as const)));

/** The specification's own keys. It allows any other. */
const SHAPES = {
  info: shapes(["title version status description owner", z.string()], ["contact", MAP]),
  model: shapes(
    ["title description", z.string()],
    ["type", z.enum(["table", "view", "object"])],
    ["primaryKey tags", TEXTS],
    ["quality examples", z.array(z.unknown())],
    ["additionalFields", z.boolean()],
    ["config", MAP],
    ["fields", z.never()],
  ),
  field: shapes(
    ["title description references format pattern example classification $ref", z.string()],
    ["type", z.enum(TYPES.split(/\s+/))],
    ["required primaryKey unique pii", z.boolean()],
    ["minLength maxLength precision scale", z.int()],
    ["minimum maximum exclusiveMinimum exclusiveMaximum", z.number()],
    ["enum tags", TEXTS],
    ["quality examples", z.array(z.unknown())],
    ["config lineage items keys values", MAP],
    ["fields", MAPS],
    ["links", LINKS],
  ),
  contract: shapes(
    ["terms servicelevels", MAP],
    ["servers definitions", z.record(z.string(), z.looseObject({ type: z.string() }))],
    ["tags", TEXTS],
    ["links", LINKS],
    ["dataContractSpecification id info models", z.never()],
  ),
};
type Level = keyof typeof SHAPES;

function parsed(text: string): DataNode | undefined {
  try {
    const node = parseYaml({ name: "note", text });
    return node.kind === "map" || node.kind === "list" ? node : undefined;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return undefined;
  }
}

export class Notes {
  constructor(
    private readonly mode: string | undefined,
    private readonly losses: FormatLosses,
  ) {}

  fieldsOf(note: string | undefined, level: Level, subject: string): Fields {
    if (!note || this.mode === "none") return {};
    const node = this.mode === "fields" ? parsed(note) : undefined;
    const isJson = note.trimStart().startsWith("{");
    // Prose such as "Warning: slow" is YAML too.
    if (node?.kind === "map" && (isJson || node.entries().some(([key]) => SHAPES[level].has(key))))
      return this.#checkedNodes(node.entries(), level, subject);
    if (this.mode === "fields" && isJson)
      this.losses.gather(
        "invalid-note",
        "These notes are not valid JSON, and stay descriptions",
        subject,
        "warning",
      );
    return { description: note };
  }

  /** Each is a section of the contract, under its own name. One called `info` adds to that. */
  sectionsOf(stickyNotes: readonly StickyNote[]): { info: Fields; sections: Fields } {
    let info = {};
    const sections: [string, DataNode][] = [];
    for (const { name, text } of stickyNotes) {
      const node = this.mode === "fields" ? parsed(text) : undefined;
      const message =
        "Sticky notes are written only with --notes-as fields, and if they are JSON or YAML. Left out";
      if (!node) this.losses.gather("no-sticky-notes", message, `"${name}"`);
      else if (name === "info" && node.kind === "map")
        info = this.#checkedNodes(node.entries(), "info", "info");
      else sections.push([name, node]);
    }
    return { info, sections: this.#checkedNodes(sections, "contract", "the sticky notes") };
  }

  /** Without the entries that would make the contract invalid. */
  checked(entries: readonly (readonly [string, unknown])[], level: Level, subject: string): Fields {
    const message = "Left out, since the specification does not allow the value there";
    return Object.fromEntries(
      entries.filter(
        ([key, value]) =>
          (SHAPES[level].get(key)?.safeParse(value).success ?? true) ||
          this.losses.gather("invalid-field", message, `"${key}" of ${subject}`),
      ),
    );
  }

  /** Where text is wanted, `version: 1.10` is that text. */
  #checkedNodes(entries: readonly [string, DataNode][], level: Level, subject: string): Fields {
    const valueOf = (key: string, node: DataNode) =>
      SHAPES[level].get(key) instanceof z.ZodString && typeof node.content === "string"
        ? node.text()
        : node.toPlain();
    return this.checked(
      entries.map(([key, node]) => [key, valueOf(key, node)]),
      level,
      subject,
    );
  }
}
