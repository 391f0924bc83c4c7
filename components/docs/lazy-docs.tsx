import { CloudOff } from "lucide-react";
import type { ComponentProps } from "react";
import { Button } from "@/components/ui/button";
import { LonePage } from "@/components/ui/message-page";
import { useModule } from "@/components/ui/use-module";
import type { DocsScreen } from "./docs-screen";

const load = () => import("./docs-screen");

/** The Docs page, whose code the diagram does not wait for. */
export function LazyDocs(props: ComponentProps<typeof DocsScreen>) {
  const { module, failed } = useModule(load);
  if (module) return <module.DocsScreen {...props} />;
  if (!failed) return <div className="h-12 border-b bg-surface" />;
  return (
    <LonePage
      icon={CloudOff}
      title="The docs could not be loaded"
      text="Check the connection, and try again."
    >
      <Button variant="primary" onClick={() => location.reload()}>
        Try again
      </Button>
    </LonePage>
  );
}
