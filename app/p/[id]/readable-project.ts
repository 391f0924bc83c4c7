import { headers } from "next/headers";
import { notFound } from "next/navigation";
import { cache } from "react";
import { authorize } from "@/lib/server/access";
import { originOf } from "@/lib/server/http/caller";
import { pageSession } from "@/lib/server/http/page-session";
import { projectSummary } from "@/lib/server/http/replies";
import { isRefusal } from "@/lib/server/refusal";
import { services } from "@/lib/server/services";

export const readableProject = cache(async (id: string) => {
  const request = await headers();
  const { projects } = services();
  const session = await pageSession();
  try {
    return projectSummary(originOf(request), await authorize(projects, session?.userId, id, "read"));
  } catch (error) {
    if (isRefusal(error)) notFound();
    throw error;
  }
});
