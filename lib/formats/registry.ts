import { didYouMean } from "@/lib/dbml/suggest";
import type { FormatSummary } from "@/lib/project/api-types";
import { InputError } from "@/lib/schema/diagnostics";
import { anvilFormat } from "./anvil/format";
import { bunFormat } from "./bun/format";
import { ctxexportFormat } from "./ctxexport/format";
import { datacontractFormat } from "./datacontract/format";
import { dbmlFormat } from "./dbml/format";
import { dbtFormat } from "./dbt/format";
import { dctxFormat } from "./dctx/format";
import { djangoFormat } from "./django/format";
import { drawdbFormat } from "./drawdb/format";
import { drizzleFormat } from "./drizzle/format";
import { efcoreFormat } from "./efcore/format";
import type { Format } from "./format";
import { goDbFormat } from "./go-db/format";
import { godbFormat } from "./godb/format";
import { gorelFormat } from "./gorel/format";
import { gormFormat } from "./gorm/format";
import { htmlFormat } from "./html/format";
import { engineOfName } from "./input/dialects/engine-names";
import { laravelFormat } from "./laravel/format";
import { lighthouseFormat } from "./lighthouse/format";
import { linqFormat } from "./linq/format";
import { markdownFormat } from "./markdown/format";
import { mermaidFormat } from "./mermaid/format";
import { mongodbFormat } from "./mongodb/format";
import { mssqlFormat } from "./mssql/format";
import { mysqlFormat } from "./mysql/format";
import { oracleFormat } from "./oracle/format";
import { pngFormat } from "./png/format";
import { postgresFormat } from "./postgres/format";
import { prismaFormat } from "./prisma/format";
import { railsFormat } from "./rails/format";
import { relspecJsonFormat, relspecYamlFormat } from "./relspec/format";
import { schemactFormat } from "./schemact/format";
import { snowflakeFormat } from "./snowflake/format";
import { sqlalchemyFormat } from "./sqlalchemy/format";
import { sqliteFormat } from "./sqlite/format";
import { svgFormat } from "./svg/format";
import { typeormFormat } from "./typeorm/format";

/** In the order in which menus list them. A browser gets them from `GET /api/v1/formats`, without loaders. */
export const FORMATS: readonly Format[] = [
  dbmlFormat,
  postgresFormat,
  mysqlFormat,
  sqliteFormat,
  mssqlFormat,
  oracleFormat,
  snowflakeFormat,
  mongodbFormat,
  prismaFormat,
  drizzleFormat,
  typeormFormat,
  gormFormat,
  bunFormat,
  laravelFormat,
  railsFormat,
  djangoFormat,
  sqlalchemyFormat,
  efcoreFormat,
  relspecJsonFormat,
  relspecYamlFormat,
  ctxexportFormat,
  drawdbFormat,
  dctxFormat,
  linqFormat,
  dbtFormat,
  anvilFormat,
  schemactFormat,
  gorelFormat,
  godbFormat,
  goDbFormat,
  datacontractFormat,
  lighthouseFormat,
  mermaidFormat,
  markdownFormat,
  htmlFormat,
  svgFormat,
  pngFormat,
];

export function describeFormats(): FormatSummary[] {
  return FORMATS.map(({ id, label, extensions, options = [], loadReader, loadWriter }) => ({
    id,
    label,
    read: loadReader !== undefined,
    write: loadWriter !== undefined,
    extensions,
    options,
  }));
}

/** Throws an `InputError` unless a format of this id can be used in this way. */
export function findFormat(id: string, use: "read" | "write"): Format {
  const usable = FORMATS.filter((format) => (use === "read" ? format.loadReader : format.loadWriter));
  const wanted = engineOfName(id) ?? id.toLowerCase();
  const format = FORMATS.find((candidate) => candidate.id === wanted);
  if (format && usable.includes(format)) return format;

  const ids = usable.map((candidate) => candidate.id);
  const offer = `Crowfoot ${use}s: ${ids.join(", ")}.`;
  if (format)
    throw new InputError(
      use === "read" ? "unreadable-format" : "unwritable-format",
      `${format.label} cannot be ${use === "read" ? "read" : "written"}. ${offer}`,
    );
  const byExtension = usable.find(({ extensions }) =>
    extensions.some((it) => it === wanted || it === `.${wanted}`),
  );
  const advice = byExtension ? ` Did you mean "${byExtension.id}"?` : didYouMean(id, ids);
  throw new InputError("unknown-format", `There is no format "${id}".${advice} ${offer}`);
}
