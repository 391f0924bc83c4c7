/** Fails on an import that points the wrong way, and on any cycle. Usage: tsx scripts/check-imports.ts [ROOT] */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

/** A part imports from the layers below its own. Within a layer that is `shared`, one may import another. */
const LAYERS: readonly { parts: readonly string[]; shared?: true }[] = [
  { parts: ["app"] },
  { parts: ["components", "lib/cli"] },
  { parts: ["lib/workspace", "lib/server"] },
  {
    parts: [
      "lib/project",
      "lib/formats",
      "lib/infer",
      "lib/templates",
      "lib/dictionary",
      "lib/lint",
      "lib/cycles",
      "lib/sample-data",
      "lib/data-check",
    ],
    shared: true,
  },
  { parts: ["lib/dbml", "lib/diff", "lib/engines", "lib/diagram", "lib/structured"], shared: true },
  { parts: ["lib/schema"] },
];
const PRODUCT = ["app", "components", "lib"];
const SUPPORT = ["bench", "e2e", "scripts", "test"];
const GENERATED = "lib/server/store/generated/";

type Graph = Map<string, { target: string; place: string }[]>;

const partOf = (file: string) => file.split("/", file.startsWith("lib/") ? 2 : 1).join("/");
const layerOf = (part: string) => LAYERS.findIndex(({ parts }) => parts.includes(part));
const isProduct = (file: string) => PRODUCT.includes(file.split("/")[0]!) && !/\.test\.tsx?$/.test(file);

function readGraph(root: string): Graph {
  const files = new Set(
    [...PRODUCT, ...SUPPORT]
      .filter((folder) => existsSync(join(root, folder)))
      .flatMap((folder) =>
        readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map(
          (path) => `${folder}/${path.replaceAll(sep, "/")}`,
        ),
      )
      .filter((file) => /\.(?:tsx?|m?js)$/.test(file) && !file.startsWith(GENERATED))
      .sort(),
  );
  const graph: Graph = new Map();
  for (const file of files) {
    const text = readFileSync(join(root, file), "utf8");
    const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
    const edges = specifiersIn(source).flatMap((specifier) => {
      const name = specifier.text;
      if (!/^(?:@\/|\.)/.test(name)) return [];
      const path = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(file), name);
      const stem = path.replace(/\.js$/, "");
      const target = [path, `${stem}.ts`, `${stem}.tsx`, `${stem}/index.ts`].find((it) => files.has(it));
      const { line } = source.getLineAndCharacterOfPosition(specifier.end);
      return target ? { target, place: `${file}:${line + 1}` } : [];
    });
    graph.set(file, edges);
  }
  return graph;
}

/** Type-only and dynamic imports count too. */
function specifiersIn(source: ts.SourceFile): ts.StringLiteralLike[] {
  const found: ts.StringLiteralLike[] = [];
  const visit = (node: ts.Node) => {
    let specifier: ts.Node | undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) specifier = node.moduleSpecifier;
    else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      specifier = node.arguments[0];
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
      specifier = node.argument.literal;
    if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier);
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

function cyclesIn(graph: Graph): string[] {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (node: string, path: readonly string[]) => {
    if (done.has(node)) return;
    for (const { target, place } of graph.get(node) ?? []) {
      const trail = [...path, node];
      const start = trail.indexOf(target);
      if (start < 0) visit(target, trail);
      else cycles.push(`${place}: cycle: ${[...trail.slice(start), target].join(" -> ")}`);
    }
    done.add(node);
  };
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

/** One line for each fault. */
export function checkImports(root: string): string[] {
  const graph = readGraph(root);
  const faults = new Set<string>();
  const withinLayers: Graph = new Map();
  for (const [file, edges] of [...graph].filter(([file]) => isProduct(file))) {
    const part = partOf(file);
    const layer = layerOf(part);
    if (layer < 0) faults.add(`${part}: give it a layer in scripts/check-imports.ts`);
    for (const { target, place } of layer < 0 ? [] : edges) {
      const other = partOf(target);
      if (!isProduct(target)) faults.add(`${place}: the product must not import ${target}`);
      else if (other === part || layerOf(other) > layer || layerOf(other) < 0) continue;
      else if (layerOf(other) === layer && LAYERS[layer]!.shared)
        withinLayers.set(part, [...(withinLayers.get(part) ?? []), { target: other, place }]);
      else faults.add(`${place}: ${part} must not import from ${other}`);
    }
  }
  return [...new Set([...faults, ...cyclesIn(withinLayers), ...cyclesIn(graph)])];
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const faults = checkImports(process.argv[2] ?? ".");
  for (const fault of faults) console.error(fault);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
