import type { ProjectContent } from "@/lib/project/content";
import { InputError } from "@/lib/schema/diagnostics";
import { checkLimits } from "../conversion/past-limits";
import { unpackUpload, type Upload } from "../conversion/upload";
import type { WholeProject } from "./archive-file";

const refusePastLimits = ({ files }: ProjectContent) =>
  checkLimits(files.map(({ name, dbml }) => ({ name, text: dbml })));

export const ARCHIVE_TASKS = {
  async writeArchive(project: WholeProject) {
    await refusePastLimits(project.content);
    return (await import("./archive-file")).writeArchive(project);
  },

  async readArchive(upload: Upload) {
    const [file, another] = (await unpackUpload(upload)).files;
    if (another) throw new InputError("bad-request", "Send one archive at a time.");
    const { firstUpdate, readArchive } = await import("./archive-file");
    const { content, ...project } = await readArchive(file!.bytes);
    await refusePastLimits(content);
    return { ...project, update: firstUpdate(content) };
  },
};
