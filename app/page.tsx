import { Dashboard } from "@/components/dashboard/dashboard";
import { thumbnailOf } from "@/components/dashboard/thumbnail";
import { admitToPage } from "@/lib/server/http/page-session";
import { TEMPLATES } from "@/lib/templates/templates";

const templates = TEMPLATES.map((template) => ({ ...template, picture: thumbnailOf(template.dbml) }));

export default async function Home() {
  await admitToPage("/");
  return <Dashboard templates={templates} />;
}
