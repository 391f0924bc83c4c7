/** Where findings stand in DBML, and which of its errors are foreign keys to nothing. */
import type { Analyzer } from "@/lib/dbml/analyzer";
import { elementAt, locate } from "@/lib/dbml/locate";
import { analyzeFiles } from "@/lib/dbml/read";
import { membersOf, settingsOf, type Span } from "@/lib/dbml/syntax/tree";
import type { Diagnostic, Place } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import type { Fault } from "../finding";

export class DbmlSource {
  #analyzed?: Analyzer;
  readonly #lineStarts = new Map<string, number[]>();

  constructor(private readonly files: readonly { name: string; text: string }[]) {}

  /** A schema with no finding is not parsed a second time. */
  get #analyzer(): Analyzer {
    return (this.#analyzed ??= analyzeFiles(this.files));
  }

  placeOf(element: ElementId): Place | undefined {
    const range = locate(this.#analyzer, element);
    if (!range) return undefined;
    const file = this.#analyzer.file(range.file)!;
    const end = file.positionAt(range.end);
    return { file: range.file, ...file.positionAt(range.start), endLine: end.line, endColumn: end.column };
  }

  /** One, if the diagnostic is of a name in a reference. The same codes tell of groups and indexes too. */
  orphansOf({ severity: _severity, code, message, ...place }: Diagnostic): Fault[] {
    const file = /^unknown-(?:table|column)$/.test(code) && this.#analyzer.file(place.file ?? "");
    if (!file) return [];
    if (!this.#lineStarts.has(file.name))
      this.#lineStarts.set(file.name, [0, ...Array.from(file.text.matchAll(/\n/g), (it) => it.index + 1)]);
    const offset = this.#lineStarts.get(file.name)![place.line! - 1]! + place.column! - 1;
    const block = file.blockAt(offset);
    const holds = ({ start, end }: Span) => block!.start + start <= offset && offset < block!.start + end;
    const declaration = block?.syntax.declarations.find(holds);
    if (!declaration) return [];
    const fault = { message: `This reference leads nowhere. ${message}`, place };

    if (declaration.type !== "ref") {
      const settings = membersOf(declaration, "column").flatMap(settingsOf);
      const isInline = settings.some((setting) => setting.key === "ref" && holds(setting));
      return isInline ? [{ ...fault, element: elementAt(this.#analyzer, file.name, offset) }] : [];
    }
    const link = membersOf(declaration, "link").find(holds);
    const other = link && (holds(link.left) ? link.right : link.left);
    const names = other?.parts.map(({ text }) => text) ?? [];
    const column = other?.tuple ? undefined : names.pop();
    const table = nameKey(qualifiedName(names.at(-2), names.at(-1) ?? ""));
    if (!findTable(this.#analyzer.analyze().schema, table)) return [fault];
    const element: ElementId = column
      ? { kind: "column", table, key: column }
      : { kind: "table", key: table };
    return [{ ...fault, element }];
  }
}
