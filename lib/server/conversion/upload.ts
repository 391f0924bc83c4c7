import { z } from "zod";
import type { Positions } from "@/lib/diagram/scene-types";
import type { InputFile } from "@/lib/formats/format";
import { InputError } from "@/lib/schema/diagnostics";
import { POSITIONS } from "../http/project-bodies";

/** A request's body, as it came. */
export interface Upload {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly contentType: string;
  /** For a body that is the file itself. */
  readonly name: string;
}

const badForm = (message: string) => new InputError("bad-request", message);

function parseTables(json: string): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(json));
  } catch {
    throw badForm('The "tables" part must be a JSON array of table names, such as ["users", "auth.roles"].');
  }
}

function parsePositions(json: string): Positions {
  try {
    return new Map(POSITIONS.parse(JSON.parse(json)));
  } catch {
    throw badForm('The "positions" part must be a JSON array such as [["table:users", { "x": 0, "y": 0 }]].');
  }
}

/** A form may have a part for each of `optionIds`, since a file's text is too long for a query string. */
export async function unpackUpload(
  { bytes, contentType, name }: Upload,
  optionIds: readonly string[] = [],
): Promise<{
  files: InputFile[];
  tables?: string[];
  positions?: Positions;
  options?: Record<string, string>;
}> {
  if (!/^multipart\/form-data/i.test(contentType)) return { files: [{ name, bytes }] };
  const form = await new Response(bytes, { headers: { "content-type": contentType } })
    .formData()
    .catch(() =>
      Promise.reject(badForm("The body is not the multipart/form-data that its Content-Type names.")),
    );
  const files: InputFile[] = [];
  for (const part of form.getAll("file")) {
    const path = (typeof part !== "string" && part.name.replaceAll("\\", "/")) || name;
    files.push({ name: path, bytes: new Uint8Array(await new Response(part).arrayBuffer()) });
  }
  if (files.length === 0) throw badForm('The form has no part named "file". Send each file under that name.');
  const options: Record<string, string> = {};
  for (const id of optionIds) {
    const part = form.get(id);
    if (part) options[id] = await new Response(part).text();
  }
  const tables = form.get("tables");
  const positions = form.get("positions");
  return {
    files,
    options,
    ...(positions !== null && { positions: parsePositions(await new Response(positions).text()) }),
    ...(tables !== null && { tables: parseTables(await new Response(tables).text()) }),
  };
}
