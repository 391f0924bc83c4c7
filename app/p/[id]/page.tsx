import type { Metadata } from "next";
import { headers } from "next/headers";
import { notFound } from "next/navigation";
import { cache } from "react";
import { WorkspacePage } from "@/components/workspace/workspace-page";
import { authorize } from "@/lib/server/access";
import { originOf } from "@/lib/server/http/caller";
import { admitToPage, pageSession, type PageQuery } from "@/lib/server/http/page-session";
import { projectSummary } from "@/lib/server/http/replies";
import { isRefusal } from "@/lib/server/refusal";
import { services } from "@/lib/server/services";

interface Props {
  readonly params: Promise<{ id: string }>;
  readonly searchParams: Promise<PageQuery>;
}

const readableProject = cache(async (id: string) => {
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

async function projectOf({ params, searchParams }: Props) {
  const { id } = await params;
  await admitToPage(`/p/${id}`, await searchParams);
  return readableProject(id);
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await projectOf(props)).name, robots: { index: false } };
}

export default async function ProjectPage(props: Props) {
  return <WorkspacePage project={await projectOf(props)} />;
}
