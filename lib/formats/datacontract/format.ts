import { type Format, INACTIVE_OPTION } from "../format";

export const datacontractFormat: Format = {
  id: "datacontract",
  label: "Data contract",
  extensions: [".yaml"],
  mediaType: "application/yaml",
  options: [
    { id: "project-info", label: "Project as info", choices: ["include", "skip"] },
    { id: "notes-as", label: "Notes as", choices: ["descriptions", "fields", "none"] },
    INACTIVE_OPTION,
  ],
  loses: "Schemas, defaults, indexes, checks, composite unique keys, referential actions, views, routines",
  checkedBy: "The Data Contract Specification's JSON schema",
  loadWriter: async () => (await import("./write")).writeDataContract,
};
