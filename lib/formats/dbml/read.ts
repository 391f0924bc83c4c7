import type { Analyzer } from "@/lib/dbml/analyzer";
import { analyzeFiles } from "@/lib/dbml/read";
import { type Declaration, membersOf, settingsOf, type Span } from "@/lib/dbml/syntax/tree";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Reader } from "../format";

function dependenciesIn(declaration: Declaration): Span[] {
  if (declaration.type === "dep") return membersOf(declaration, "link");
  return [declaration, ...membersOf(declaration, "column")]
    .flatMap(settingsOf)
    .filter(({ key }) => key === "dep");
}

/** The model does not hold lineage, so only the text itself carries it. */
function noteDependencies(analyzer: Analyzer, name: string): Diagnostic[] {
  const file = analyzer.file(name)!;
  const offsets = file.blocks.flatMap((block) =>
    block.syntax.declarations.flatMap(dependenciesIn).map((node) => block.start + node.start),
  );
  if (offsets.length === 0) return [];
  const message = `Only the DBML text holds lineage (Dep): any other output leaves out ${counted(offsets.length, "dependency", "dependencies")}.`;
  return [
    { severity: "info", code: "lineage-in-text-only", message, file: name, ...file.positionAt(offsets[0]!) },
  ];
}

export const read: Reader = (files) => {
  const analyzer = analyzeFiles(files);
  const { schema, diagnostics } = analyzer.analyze();
  return {
    schema,
    diagnostics: diagnostics.concat(files.flatMap(({ name }) => noteDependencies(analyzer, name))),
  };
};
