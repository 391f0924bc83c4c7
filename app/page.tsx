import { Dashboard } from "@/components/dashboard/dashboard";
import { thumbnailOf } from "@/components/dashboard/thumbnail";
import { TEMPLATES } from "@/lib/templates/templates";

const templates = TEMPLATES.map((template) => ({ ...template, picture: thumbnailOf(template.dbml) }));

export default function Home() {
  return <Dashboard templates={templates} />;
}
