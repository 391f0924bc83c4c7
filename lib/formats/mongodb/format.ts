import type { Format } from "../format";

const HEAD_LENGTH = 20_000;
const START = /^\s*(?:\/\/.*\n\s*)*(?:\[\s*)?\{/;
/** mongoexport and Compass write `_id` first. */
const ID_FIRST = /^\s*(?:\[\s*)?\{\s*["']?_id["']?\s*:/;
const BSON_VALUE =
  /\{\s*"\$(?:oid|date|number(?:Int|Long|Double|Decimal)|binary|uuid)"\s*:|:\s*(?:ObjectId|ISODate)\(["']/;
const DUMP_METADATA = /^\s*\{\s*"(?:options|indexes)"\s*:.*"(?:_id_|viewOn|collectionName)"/s;
const LOG_LINE = /^\S+\s+connected to: .*\n/;

/** Other formats are JSON too, so one object with nothing of MongoDB's in it counts for nothing. */
function detect(text: string): number {
  const head = text.slice(0, HEAD_LENGTH).replace(LOG_LINE, "");
  if (!START.test(head)) return 0;
  if (ID_FIRST.test(head) || BSON_VALUE.test(head) || DUMP_METADATA.test(head)) return 0.9;
  if (/^\s*\{\s*".*\}\s*\n\{\s*"/.test(head)) return 0.5;
  return /^\s*\[\s*\{|[{,]\s*["']?_id["']?\s*:|\}\s*\n\{/.test(head) ? 0.2 : 0;
}

export const mongodbFormat: Format = {
  id: "mongodb",
  label: "MongoDB export",
  extensions: [".json", ".jsonl", ".ndjson"],
  mediaType: "application/json",
  detect,
  needs: ({ name }) => /\.(?:nd)?jsonl?$/i.test(name),
  checkedBy: "Sample exports give the expected fields; no server is run",
  loadReader: async () => (await import("./read")).readMongodbExport,
};
