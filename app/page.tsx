import { Dashboard } from "@/components/dashboard/dashboard";
import { Thumbnail } from "@/components/dashboard/thumbnail";
import { TEMPLATES } from "@/lib/templates/templates";

export default function Home() {
  return (
    <Dashboard
      templates={TEMPLATES.map((template) => ({ ...template, picture: <Thumbnail dbml={template.dbml} /> }))}
    />
  );
}
