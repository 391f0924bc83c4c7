import type { Metadata } from "next";
import { WorkspacePage } from "@/components/workspace/workspace-page";
import { admitToPage, type PageQuery } from "@/lib/server/http/page-session";
import { readableProject } from "./readable-project";

interface Props {
  readonly params: Promise<{ id: string }>;
  readonly searchParams: Promise<PageQuery>;
}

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
