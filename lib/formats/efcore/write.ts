import type { Schema } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import type { WriteOptions, WriteResult } from "../format";
import { fitToEngine } from "../orm/fitted";
import { OrmLosses, type OrmFeature } from "../orm/losses";
import { entityClass, enumType } from "./classes";
import { contextClass } from "./context";
import { hierarchyOf } from "./hierarchy";
import { isHidden, Model } from "./model";
import { resultClass } from "./results";
import { isCallable, routinesOf } from "./routines";
import { settingsOf } from "./settings";

const HELD: readonly OrmFeature[] = [
  "views",
  "sequences",
  "schemas",
  "checks",
  "generated columns",
  "identity options",
  "collations",
  "ON UPDATE for columns",
  "index methods",
  "descending indexes",
  "operator classes",
  "prefix lengths",
];

/** A class for each table and view, and a DbContext, for EF Core 9 or later. */
export async function writeEfcore(source: Schema, request: WriteOptions): Promise<WriteResult> {
  const settings = settingsOf(source, request);
  const callable = source.sqlObjects.filter((it) => isCallable(it, settings));
  const withBodies = source.sqlObjects.filter((it) => it.kind !== "signature" || !isCallable(it, settings));
  const { schema, diagnostics } = await fitToEngine({ ...source, sqlObjects: withBodies }, settings.engine);
  const losses = new OrmLosses("EF Core");
  const model = new Model(schema, settings, losses, callable.length > 0);
  const hierarchies = model.entities.filter((it) => !isHidden(it)).map((it) => hierarchyOf(it, model));
  const { routines, results } = routinesOf(callable, hierarchies, model);
  // An index keeps these two, and a primary key does not.
  const withoutHeld = schema.tables.map((table) => ({
    ...table,
    uniqueKeys: table.uniqueKeys.map((key) => ({ ...key, include: undefined, nullsNotDistinct: undefined })),
    indexes: table.indexes.map((index) => ({ ...index, include: undefined, nullsNotDistinct: undefined })),
  }));
  losses.loseAllBut(HELD, {
    ...schema,
    tables: withoutHeld,
    sqlObjects: schema.sqlObjects.filter((it) => !isCallable(it, settings)),
  });

  // Windows folds the case of file names, and keeps some for devices.
  const taken = new Set<string>();
  function file(type: string, content: string) {
    const name = freeName(
      type,
      (it) => taken.has(it.toLowerCase()) || /^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(it),
    );
    taken.add(name.toLowerCase());
    return { name: `${name}.cs`, content };
  }
  const files = [
    file(settings.context, contextClass(model, hierarchies, routines)),
    ...hierarchies.flatMap(({ entity, classes }) =>
      classes.map((it) => file(it.name, entityClass(entity, it, model))),
    ),
    ...results.map((it) => file(it.name, resultClass(it, settings))),
    ...[...model.enums.values()].map(({ name, source }) => file(name, enumType(name, source, settings))),
  ];
  return { files, diagnostics: [...diagnostics, ...losses.diagnostics] };
}
