import { type Format, INACTIVE_OPTION } from "../format";
import { dialectOption } from "../orm/dialect";
import { EFCORE_ENGINES } from "./engines";

export const efcoreFormat: Format = {
  id: "efcore",
  label: "Entity Framework Core",
  extensions: [".cs"],
  mediaType: "text/plain",
  options: [
    dialectOption(EFCORE_ENGINES),
    { id: "context", label: "Context class" },
    { id: "namespace", label: "Context namespace" },
    { id: "entity-namespace", label: "Entity namespace" },
    { id: "schema", label: "Default schema" },
    { id: "nullable", label: "Nullable reference types", choices: ["enable", "disable"] },
    INACTIVE_OPTION,
  ],
  loses:
    "ON UPDATE actions, indexes on expressions, keys to keyless tables, views' queries, routines' bodies, routines of engines other than SQL Server",
  checkedBy: "parses as C#; not compiled or run",
  loadWriter: async () => (await import("./write")).writeEfcore,
};
