import type { Analyzer } from "@/lib/dbml/analyzer";
import type { Origin } from "@/lib/dbml/block";
import { Revision } from "@/lib/dbml/edit/revision";
import { locate } from "@/lib/dbml/locate";
import type { Span } from "@/lib/dbml/syntax/tree";
import type { TextRange } from "@/lib/dbml/text-edit";
import { nameKey } from "@/lib/schema/names";
import type { Subject } from "./subjects";

export interface DbmlLine extends TextRange {
  readonly line: number;
}

const wordsOf = (text: string) => new Set(text.toLowerCase().match(/[\p{L}\p{N}_]+/gu));

/** The one whose text has the most words in common with the SQL, and the fewest besides. */
function likeliest(origins: readonly Origin<Span>[], sql: string): Origin<Span> | undefined {
  const wanted = wordsOf(sql);
  const scored = origins.map((origin) => {
    const words = [...wordsOf(origin.block.text.slice(origin.node.start, origin.node.end))];
    const shared = words.filter((word) => wanted.has(word)).length;
    return { origin, score: shared ** 2 / words.length };
  });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.origin;
}

function rangeOf(analyzer: Analyzer, revision: Revision, subject: Subject): TextRange | undefined {
  if (subject.kind === "object") {
    const draft = revision
      .drafts("object")
      .find(
        ({ value }) => nameKey(value) === subject.key && (!("sql" in value) || value.sql === subject.sql),
      );
    return draft?.block.rangeOf(draft.node.keyword);
  }
  if (!("sql" in subject)) return locate(analyzer, subject);
  const draft = analyzer.linked().tables.get(subject.table)?.draft;
  const origin = draft && likeliest(subject.kind === "index" ? draft.indexes : draft.checks, subject.sql);
  return origin && !origin.block.stale
    ? origin.block.rangeOf(origin.node)
    : locate(analyzer, { kind: "table", key: subject.table });
}

/** Where each is written in the text as it is now. */
export function locateSubjects(
  analyzer: Analyzer,
  subjects: readonly (Subject | undefined)[],
): (DbmlLine | undefined)[] {
  const revision = Revision.of(analyzer);
  return subjects.map((subject) => {
    const range = subject && rangeOf(analyzer, revision, subject);
    if (!range) return undefined;
    const { text } = analyzer.file(range.file)!;
    let line = 1;
    for (let at = text.indexOf("\n"); at >= 0 && at < range.start; at = text.indexOf("\n", at + 1)) line++;
    return { ...range, line };
  });
}
