/** What the elements of a dictionary have in common. */
import type { XmlNode } from "@/lib/structured/xml";
import type { SchemaDraft } from "../../exchange/draft";
import type { FormatLosses } from "../../exchange/losses";
import { without, type Attributes } from "../attributes";

export interface Reading {
  readonly draft: SchemaDraft;
  readonly losses: FormatLosses;
  /** The files' labels, by GUID. */
  readonly labels: ReadonlyMap<string, string>;
}

export const guidOf = (text = "") => text.replace(/[{}\s]/g, "").toLowerCase();

export function noteOf(node: XmlNode): string | undefined {
  const textOf = (it: XmlNode) =>
    it.attributes.Text ??
    it
      .children("Line")
      .map((line) => line.attributes.Text ?? "")
      .join("\n");
  return (
    [node.attributes.Description, ...node.children("Comment").map(textOf)].filter(Boolean).join("\n") ||
    undefined
  );
}

/** The attributes that are worth keeping, with its user options as one more. A child that is not `read` is reported. */
export function ownAttributes(
  node: XmlNode,
  subject: string,
  { losses }: Reading,
  read: readonly string[],
): Attributes {
  for (const { name } of node.children())
    if (!["Audit", "Comment", "Option", ...read].includes(name)) losses.lacks(`<${name}> elements`, subject);
  const options = node.children("Option").map(({ attributes }) => without(attributes, "Guid"));
  return {
    ...without(node.attributes, "Guid", "Ident", "Description"),
    ...(options.length > 0 && { Options: JSON.stringify(options) }),
  };
}
