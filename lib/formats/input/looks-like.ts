/** What a text is that no reader takes, so that the refusal can say so. */
import type { SourceFile } from "../format";

const HEAD_LENGTH = 4000;
const SCRIPT_IT = "Let it make its database, and import that or a dump of it.";

/** The first that fits counts, so each comes before the more general ones. */
const KINDS: readonly (readonly [pattern: RegExp, what: string, advice?: string])[] = [
  [/^<[^]*<edmx:Edmx\b/, "an Entity Framework model (EDMX)", SCRIPT_IT],
  [
    /^<[^]*<databaseChangeLog\b|^databaseChangeLog:/,
    "a Liquibase changelog",
    'Use what "liquibase update-sql" prints.',
  ],
  [/^(?=<)[^]*<(?:xs|xsd):schema\b/, "an XML Schema (XSD)"],
  [/^(?=<)[^]*<mx(?:file|GraphModel)\b/, "a draw.io drawing"],
  [/^(?=<)[^]*<svg\b/, "an SVG image"],
  [
    /^(?=<)[^]*(?:<!doctype html|<html\b)/i,
    "a web page",
    "If it shows a file, download the raw file instead.",
  ],
  [/^<[?!\w]+(?<!\?php)[\s>/]/, "XML"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", 'Fetch the file itself with "git lfs pull".'],
  [/^\{[^]*schemas\.getdbt\.com/, "one of dbt's build artefacts", "Import the project's folder instead."],
  [/(?:^|[{,\n])\s?\s?"?(?:openapi|swagger)"?: ?["']?\d/, "an OpenAPI document"],
  [/^dataContractSpecification:/m, "a data contract, which is only written"],
  [/^\{[^]*"\$schema": ?"https?:\/\/json-schema\.org/, "a JSON Schema"],
  [/^\{[^]*"(?:dependencies|devDependencies|lockfileVersion)":/, "an npm package's manifest"],
  [/^apiVersion:[^]*^kind:/m, "a Kubernetes manifest"],
  [/^services:\n[^]*^ +(?:image|build):/m, "a Docker Compose file"],
  [
    /^entities:\n +[^\n:]+:\n +(?:fields|description):/m,
    "a dbdense sidecar",
    "Give it with a schema (--sidecar on the command line).",
  ],
  [/^@start\w+/m, "PlantUML"],
  [/^(?:strict )?(?:di)?graph\b[^\n{]*\{/m, "a Graphviz graph"],
  [/^(?:flowchart|graph (?:T[DB]|LR)|\w+Diagram)\b/m, "a Mermaid diagram other than an erDiagram"],
  [/^syntax ?= ?"proto/m, "Protocol Buffers"],
  [/^type (?:Query|Mutation) \{/m, "a GraphQL schema"],
  [/^(?:from [\w.]+ import |def \w+\(|class \w+(?:\([\w., ]*\))?:$)/m, "Python code", SCRIPT_IT],
  [/^<\?php/, "PHP code", SCRIPT_IT],
  [/^using (?:System|Microsoft)\b/m, "C# code", SCRIPT_IT],
  [/^import (?:java|javax|jakarta)\./m, "Java or Kotlin code", SCRIPT_IT],
  [/^package \w+$/m, "Go code with no model in it"],
  [
    /^(?:import .*["'];?$|export (?:const|default|function|class) )/m,
    "JavaScript or TypeScript with no model in it",
  ],
  [/^(?:\{\s*["}]|\[\s*["{[\]\d])/, "JSON, but not of a schema format"],
];

const DELIMITERS = [
  ["\t", "tabs"],
  [",", "commas"],
  [";", "semicolons"],
] as const;

export interface Likeness {
  /** What follows "This file looks like". */
  readonly what: string;
  readonly advice?: string;
}

export function likenessOf({ name, text }: SourceFile): Likeness | undefined {
  const head = text.slice(0, HEAD_LENGTH).trimStart();
  const markdown = { what: "Markdown with no erDiagram in it" };
  // Its samples of code would pass for the file's own language.
  if (/\.md$/i.test(name) && !head.startsWith("<!")) return markdown;
  const [, what, advice] = KINDS.find(([pattern]) => pattern.test(head)) ?? [];
  if (what) return { what, advice };

  const lines = head.split("\n", 6).slice(0, -1);
  const rows = DELIMITERS.find(([delimiter]) => {
    const widths = new Set(lines.map((line) => line.replace(/"[^"]*"/g, "").split(delimiter).length));
    return lines.length > 1 && widths.size === 1 && !widths.has(1) && !lines[0]!.endsWith(delimiter);
  });
  if (rows) return { what: `rows of data, separated by ${rows[1]}` };
  if (/\.ya?ml$/i.test(name) || /^(?:#.*\n|---\n|\n)*[\w-]+:(?: .*)?\n *(?:- )?[\w-]+:/.test(head))
    return { what: "YAML, but not of a schema format" };
  return /^#{1,3} \S.*\n\n/.test(head) ? markdown : undefined;
}
