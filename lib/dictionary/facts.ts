/** What the model says of columns, keys and references, in words. */
import { present } from "@/lib/schema/fields";
import { indexPartsOf } from "@/lib/schema/keys";
import type {
  Check,
  Column,
  ColumnDefault,
  CustomSettings,
  Deferral,
  Domain,
  Index,
  IndexPart,
  Key,
  Reference,
  Table,
} from "@/lib/schema/model";
import type { Constraint, Fact } from "./entries";

const said = (label: string, isSet: unknown): Fact[] => (isSet ? [{ label }] : []);
const coded = (label: string, code: string | undefined): Fact[] => (code ? [{ label, code }] : []);
const deferral = (when: Deferral | undefined) => said(when === "deferred" ? "deferred" : "deferrable", when);

export const settingFacts = (settings: CustomSettings = {}): Fact[] =>
  Object.entries(settings).map(([label, code]) => present({ label, code }));

export const defaultText = ({ kind, value }: ColumnDefault) =>
  kind === "string" ? `'${value.replaceAll("'", "''")}'` : value;

export function columnFacts(column: Column): Fact[] {
  const { identity, generated } = column;
  const numbering = identity?.always ? "always numbered" : "auto-increment";
  return [
    ...(identity ? [present({ label: numbering, code: identity.options })] : []),
    ...coded(generated?.virtual ? "computed as" : "generated as", generated?.expression),
    ...coded("on update", column.onUpdate),
    ...coded("collation", column.collation),
    ...coded("options", column.options),
    ...said("inherited", column.inherited),
    ...settingFacts(column.settings),
  ];
}

export const tableFacts = (table: Table): Fact[] => [
  ...coded("alias", table.alias),
  ...coded("partitioned by", table.partitionBy),
  ...coded("partition", table.partitionOf?.bound),
  ...said("unlogged", table.unlogged),
  ...coded("options", table.options),
  ...settingFacts(table.settings),
];

export const domainFacts = (domain: Domain): Fact[] => [
  ...coded("type", domain.type.spelling),
  ...said("not null", domain.notNull),
  ...coded("default", domain.default && defaultText(domain.default)),
  ...coded("collation", domain.collation),
];

export const referenceFacts = (reference: Reference): Fact[] => [
  ...said(`on delete ${reference.onDelete}`, reference.onDelete),
  ...coded("sets only", reference.onDeleteColumns?.join(", ")),
  ...said(`on update ${reference.onUpdate}`, reference.onUpdate),
  ...deferral(reference.deferrable),
  ...said("match full", reference.matchFull),
  ...said("period", reference.period),
  ...said("not valid", reference.notValid),
  ...said("not enforced", reference.notEnforced),
  ...said("inactive", reference.inactive),
  ...settingFacts(reference.settings),
];

function partText(part: IndexPart): string {
  const words = [
    part.prefixLength ? `${part.value}(${part.prefixLength})` : part.value,
    part.collation && `COLLATE ${part.collation}`,
    part.operatorClass,
    part.descending && "DESC",
    part.nulls && `NULLS ${part.nulls.toUpperCase()}`,
  ];
  return words.filter(Boolean).join(" ");
}

const storageFacts = ({ include, nullsNotDistinct, options }: Key | Index) => [
  ...coded("includes", include?.join(", ")),
  ...said("nulls not distinct", nullsNotDistinct),
  ...coded("options", options),
];

function constraint(
  kind: Constraint["kind"],
  { name, note }: { readonly name?: string; readonly note?: string },
  definition: string,
  facts: readonly Fact[],
): Constraint {
  return { kind, definition, facts, ...present({ name, note }) };
}

const keyConstraint = (kind: Constraint["kind"], key: Key) =>
  constraint(kind, key, indexPartsOf(key).map(partText).join(", "), [
    ...said("without overlaps", key.withoutOverlaps),
    ...deferral(key.deferrable),
    ...storageFacts(key),
  ]);

export const indexConstraint = (index: Index) =>
  constraint(index.unique ? "unique index" : "index", index, index.parts.map(partText).join(", "), [
    ...coded("using", index.method),
    ...coded("where", index.where),
    ...storageFacts(index),
  ]);

export const checkConstraint = (check: Check) =>
  constraint("check", check, check.expression, [
    ...said("not valid", check.notValid),
    ...said("no inherit", check.noInherit),
    ...said("not enforced", check.notEnforced),
  ]);

export const constraintsOf = (table: Table): Constraint[] => [
  ...(table.primaryKey ? [keyConstraint("primary key", table.primaryKey)] : []),
  ...table.uniqueKeys.map((key) => keyConstraint("unique key", key)),
  ...table.indexes.map(indexConstraint),
  ...table.checks.map(checkConstraint),
  ...(table.exclusions ?? []).map((exclusion) =>
    constraint("exclusion", exclusion, exclusion.definition, []),
  ),
];
