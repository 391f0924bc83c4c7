import type { Metadata } from "next";
import { WorkspacePage } from "@/components/workspace/workspace-page";
import { docsPath } from "@/lib/project/docs-path";
import { admitToPage, type PageQuery } from "@/lib/server/http/page-session";
import { readableProject } from "../../readable-project";

interface Props {
  readonly params: Promise<{ id: string; slug?: string }>;
  readonly searchParams: Promise<PageQuery>;
}

async function projectOf({ params, searchParams }: Props) {
  const { id, slug } = await params;
  await admitToPage(docsPath(id, slug), await searchParams);
  return readableProject(id);
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: `Docs · ${(await projectOf(props)).name}`, robots: { index: false } };
}

/** The workspace reads from the address that it is to show its docs. */
export default async function DocsPage(props: Props) {
  return <WorkspacePage project={await projectOf(props)} />;
}
