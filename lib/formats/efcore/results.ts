/** The classes for the rows that routines return. */
import { property, sourceFile } from "./classes";
import { block, literal } from "./csharp";
import type { Settings } from "./settings";
import type { ClrType } from "./types";

export interface RowClass {
  readonly name: string;
  readonly isEntity?: boolean;
  readonly properties: readonly {
    readonly name: string;
    /** The column's name, or its position where it has none of its own. */
    readonly column: string | number;
    readonly type: ClrType;
    readonly notNull?: boolean;
  }[];
}

export function resultClass({ name, properties }: RowClass, settings: Settings): string {
  const members = properties.map(({ name, column, type, notNull }) => {
    const mapping = typeof column === "string" && column !== name ? `[Column(${literal(column)})]\n` : "";
    return `${mapping}public ${property(type, name, notNull, settings)}`;
  });
  return sourceFile(
    settings,
    ["System", members.some((it) => it.startsWith("[")) && "System.ComponentModel.DataAnnotations.Schema"],
    settings.entityNamespace,
    block(`public partial class ${name}`, members),
  );
}
