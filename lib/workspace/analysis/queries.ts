import { Analyzer } from "@/lib/dbml/analyzer";
import { copyAsDbml } from "@/lib/dbml/edit/copy";
import { planEdits } from "@/lib/dbml/edit/plan";
import { planRefresh } from "@/lib/dbml/edit/refresh/refresh";
import { reviewRefresh } from "@/lib/dbml/edit/refresh/review";
import { elementAt, locate } from "@/lib/dbml/locate";
import { nodeBoxes } from "@/lib/diagram/geometry";
import { placeImported } from "@/lib/diagram/layout/imported";
import { layoutScene } from "@/lib/diagram/layout/layout";
import { placeMissing } from "@/lib/diagram/layout/place";
import { buildScene } from "@/lib/diagram/scene";
import type { Positions, SceneOptions } from "@/lib/diagram/scene-types";
import type { SourceFile } from "@/lib/formats/format";
import { followAnchors } from "@/lib/project/anchoring";
import { locateSubjects } from "../playground/locate-subjects";
import { LANGUAGE_QUERIES } from "./language-queries";
import { LINT_QUERIES } from "./lint-queries";

const sceneOf = (analyzer: Analyzer, options: SceneOptions) => buildScene(analyzer.analyze().schema, options);

/** What the page can ask the worker, which has the syntax trees and the schema already. */
export const QUERIES = {
  ...LANGUAGE_QUERIES,
  ...LINT_QUERIES,
  elementAt,
  locate,
  locateSubjects,
  followAnchors,
  planEdits,
  reviewRefresh,
  planRefresh,
  copyAsDbml,
  layout: (analyzer: Analyzer, options: SceneOptions) => layoutScene(sceneOf(analyzer, options)),
  place: (analyzer: Analyzer, options: SceneOptions, positions: Positions) =>
    placeMissing(sceneOf(analyzer, options), positions),

  /** Places for what a merge of `dbml` adds, from those that its source gives. */
  placeImported(analyzer: Analyzer, dbml: string, drawn: Positions, positions: Positions) {
    const source = new Analyzer();
    source.setFile("import.dbml", dbml);
    return placeImported(nodeBoxes(sceneOf(source, {}), drawn), nodeBoxes(sceneOf(analyzer, {}), positions));
  },

  /** Positions for files that are about to replace the project's. A newer copy of the same schema keeps its own. */
  layoutFiles(_analyzer: Analyzer, files: readonly SourceFile[], positions: Positions) {
    const analyzer = new Analyzer();
    for (const { name, text } of files) analyzer.setFile(name, text);
    const scene = sceneOf(analyzer, {});
    const kept = new Map([...positions].filter(([id]) => scene.nodes.has(id)));
    if (kept.size * 2 <= scene.nodes.size) return layoutScene(scene);
    return new Map([...kept, ...placeMissing(scene, kept)]);
  },
};

export type QueryName = keyof typeof QUERIES;
export type QueryArguments<Name extends QueryName> =
  Parameters<(typeof QUERIES)[Name]> extends [Analyzer, ...infer Rest] ? Rest : never;
export type QueryResult<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;
