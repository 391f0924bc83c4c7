import { type Format, INACTIVE_OPTION } from "../format";

const HEAD_LENGTH = 500_000;

/** Few formats keep columns in a map by name. The flags and the lists around it tell RelSpec from those. */
function scoreOf(head: string, key: (names: string) => string, map: string, list: string): number {
  const has = (names: string, value = "") => new RegExp(key(names) + value, "m").test(head);
  if (has("schemas", list) && has("source_format|database_type") && has("tables")) return 0.9;
  if (!has("columns", map) || !has("name") || !has("type")) return 0;
  if (has("not_null|is_primary_key|auto_increment", String.raw`\s*(?:true|false)`)) return 0.9;
  return has("tables", list) ? (has("schemas", list) ? 0.9 : 0.3) : 0;
}

function detectJson(text: string): number {
  const head = text.slice(0, HEAD_LENGTH);
  if (!/^\s*(?:\{|\/[/*])/.test(head)) return 0;
  return scoreOf(head, (names) => String.raw`"(?:${names})"\s*:`, String.raw`\s*\{`, String.raw`\s*\[`);
}

function detectYaml(text: string): number {
  const head = text.slice(0, HEAD_LENGTH).replace(/(?:^| )#.*|^---.*|^%.*/gm, "");
  if (!/^\s*["']?\w+["']?:\s/.test(head)) return 0;
  const key = (names: string) => String.raw`(?:^|[\s{,])["']?(?:${names})["']?:`;
  return scoreOf(head, key, String.raw`\s+(?:&\S+\s+)?(?:\{|[^-[&\s][^\n:]*:\s)`, String.raw`\s+[-[]`);
}

const SHARED = {
  options: [
    { id: "constraint-types", label: "Constraint types", choices: ["keywords", "snake-case"] },
    INACTIVE_OPTION,
  ],
  loses: "Generated columns, domains, partitioning, order in indexes, routines",
  checkedBy: "Read back; not run through RelSpec itself",
};

export const relspecJsonFormat: Format = {
  id: "relspec-json",
  label: "RelSpec JSON",
  extensions: [".json"],
  mediaType: "application/json",
  ...SHARED,
  detect: detectJson,
  loadReader: async () => (await import("./read")).readRelspecJson,
  loadWriter: async () => (await import("./write")).writeRelspecJson,
};

export const relspecYamlFormat: Format = {
  id: "relspec-yaml",
  label: "RelSpec YAML",
  extensions: [".yaml", ".yml"],
  mediaType: "application/yaml",
  ...SHARED,
  detect: detectYaml,
  loadReader: async () => (await import("./read")).readRelspecYaml,
  loadWriter: async () => (await import("./write")).writeRelspecYaml,
};
