import { words } from "@/lib/engines/sql/words";
import type { Sequence } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { setOf } from "../linq/code-names";
import { NameSet, pascalCase, plural, wordsOf } from "../orm/names";
import { sourceFile } from "./classes";
import { configurationsOf } from "./configuration";
import { block, call, chain, documented, given, literal } from "./csharp";
import type { Hierarchy } from "./hierarchy";
import { memberName } from "./identifiers";
import { methodsOf } from "./methods";
import { isHidden, OBJECT_MEMBERS, type Model } from "./model";
import type { Routine } from "./routines";
import { ROUTINE_TYPES } from "./types";

const CONTEXT_MEMBERS =
  words(`Database Model ChangeTracker ContextId Set Entry Add AddAsync AddRange Attach AttachRange
  Update UpdateRange Remove RemoveRange Find FindAsync SaveChanges SavingChanges SavedChanges SaveChangesFailed Dispose
  ConfigureConventions OnConfiguring OnModelCreating OnModelCreatingPartial DeleteBehavior`);

const nameArguments = ({ name, schema }: QualifiedName) => [literal(name), schema && literal(schema)];

function sequenceStatement(sequence: Sequence): string {
  const { options = "" } = sequence;
  const clauses = {
    StartsAt: "START WITH",
    IncrementsBy: "INCREMENT BY",
    HasMin: "MINVALUE",
    HasMax: "MAXVALUE",
  };
  const type = /\bAS int/i.test(options) ? "<int>" : /\bAS smallint/i.test(options) ? "<short>" : "";
  return `${chain(call(`modelBuilder.HasSequence${type}`, ...nameArguments(sequence)), [
    ...Object.entries(clauses).map(([method, clause]) => {
      const value = new RegExp(`${clause} (-?\\d+)`, "i").exec(options)?.[1];
      return value && call(method, value);
    }),
    /(?<!NO )\bCYCLE/i.test(options) && "IsCyclic()",
  ])};`;
}

export function contextClass(
  model: Model,
  hierarchies: readonly Hierarchy[],
  routines: readonly Routine[],
): string {
  const { settings, schema } = model;
  const { context, engine, defaultSchema, contextNamespace, entityNamespace } = settings;
  const names = new NameSet([
    context,
    ...CONTEXT_MEMBERS,
    ...OBJECT_MEMBERS,
    ...(routines.length > 0 ? words(ROUTINE_TYPES) : []),
  ]);
  const sets = hierarchies.map(({ entity: { name, table } }) => {
    const wanted = settings.keepsNames ? memberName(setOf(table)) : pascalCase(plural(wordsOf(name)));
    return `public virtual DbSet<${name}> ${names.take(wanted, `${name}Set`)} { get; set; }`;
  });
  const methods = routines.map((it) => methodsOf(it, names.take(it.method), settings));
  const hasSchemas = engine === "mssql" || engine === "postgres";
  if (defaultSchema && !hasSchemas) model.losses.lacks("schemas on this database", `"${defaultSchema}"`);
  const enums = [...model.enums.values()].map(({ name, source }) =>
    call(`MapEnum<${name}>`, ...nameArguments({ name: source.name, schema: source.schema ?? defaultSchema })),
  );
  const members = [
    block(`public ${context}(DbContextOptions<${context}> options)\n    : base(options)`, []),
    ...sets,
    ...methods.map(({ code }) => code),
    enums.length > 0 &&
      block("protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder)", [
        `${chain("optionsBuilder.UseNpgsql(npgsql => npgsql", enums)});`,
      ]),
    block("protected override void OnModelCreating(ModelBuilder modelBuilder)", [
      hasSchemas && defaultSchema && `modelBuilder.HasDefaultSchema(${literal(defaultSchema)});`,
      given(schema.sequences.map(sequenceStatement)).join("\n"),
      ...hierarchies.flatMap((it) => configurationsOf(it, model)),
      ...methods.map(({ mapping }) => mapping),
      "OnModelCreatingPartial(modelBuilder);",
    ]),
    "partial void OnModelCreatingPartial(ModelBuilder modelBuilder);",
  ];
  const hiddenTypes = model.entities
    .filter(isHidden)
    .flatMap(({ table }) => table.columns.map((it) => model.typeOf(it).namespace));
  return sourceFile(
    settings,
    [
      "System",
      "System.Collections.Generic",
      "Microsoft.EntityFrameworkCore",
      ...hiddenTypes,
      ...methods.flatMap((it) => it.namespaces),
    ],
    contextNamespace,
    // Inside the namespace, so that an entity called Task or File wins over System's.
    entityNamespace !== contextNamespace && `using global::${entityNamespace};`,
    documented(schema.note, block(`public partial class ${context} : DbContext`, members)),
  );
}
