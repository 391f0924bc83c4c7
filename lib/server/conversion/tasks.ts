/** The work that is done on the pool's threads. */
import type { AddressPolicy } from "@/lib/engines/connection/address-policy";
import { introspect } from "@/lib/engines/introspect";
import {
  adjust,
  type Conversion,
  convert,
  type ConvertRequest,
  writeSchema,
  type WriteRequest,
} from "@/lib/formats/convert";
import type { SourceFile } from "@/lib/formats/format";
import { findFormat } from "@/lib/formats/registry";
import type { Scope } from "@/lib/formats/scope";
import { summarize } from "@/lib/formats/summary";
import type { IntrospectReply } from "@/lib/project/api-types";
import type { ProjectContent } from "@/lib/project/content";
import { compactUpdates } from "@/lib/project/updates";
import { ARCHIVE_TASKS } from "../archive/tasks";
import { COMMENT_TASKS } from "../comments/tasks";
import { HISTORY_TASKS } from "../history/tasks";
import type { Look } from "../sharing/image";
import { newProject } from "./new-project";
import { checkLimits } from "./past-limits";
import { asDownload, asJson, type Result } from "./result";
import { unpackUpload, type Upload } from "./upload";

type Target = WriteRequest & Scope & Pick<ConvertRequest, "joinKeysOnly"> & { readonly json: boolean };

interface Introspection {
  readonly url: string;
  readonly policy: AddressPolicy;
  readonly schemas?: readonly string[];
  readonly tables?: readonly string[];
}

const resultOf = (conversion: Conversion, { to, json }: Target) =>
  json ? asJson(conversion) : asDownload(conversion, findFormat(to, "write"));

export const TASKS = {
  ...ARCHIVE_TASKS,
  ...COMMENT_TASKS,
  ...HISTORY_TASKS,
  compact: async (updates: readonly Uint8Array[]) => compactUpdates(updates),

  async convert(
    task: Target & Pick<ConvertRequest, "from" | "encoding"> & { upload: Upload },
  ): Promise<Result> {
    const optionIds = findFormat(task.to, "write").options?.map(({ id }) => id) ?? [];
    const form = await unpackUpload(task.upload, optionIds);
    return resultOf(await convert({ ...task, ...form, options: { ...task.options, ...form.options } }), task);
  },

  async export(task: Target & { files: readonly SourceFile[] }): Promise<Result> {
    const files = task.files.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }));
    return resultOf(await convert({ ...task, files, from: "dbml" }), task);
  },

  async drawImage({ content, look }: { content: ProjectContent; look: Look }): Promise<string | undefined> {
    return (await import("../sharing/image")).drawImage(content, look);
  },

  checkLimits,
  newProject,

  async introspect({ url, policy, schemas, tables }: Introspection): Promise<IntrospectReply> {
    const read = await introspect(url, { policy, schemas });
    const { schema, diagnostics } = await adjust(read.schema, {
      tables: tables?.length ? tables : undefined,
    });
    const written = await writeSchema(schema, { to: "dbml" });
    return {
      dbml: written.files.map((file) => file.content).join("\n"),
      diagnostics: [...read.diagnostics, ...diagnostics, ...written.diagnostics],
      summary: summarize(schema),
    };
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
