import type { NextConfig } from "next";

const NOT_IN_BROWSER = { browser: "./lib/workspace/no-node.ts" };

const config: NextConfig = {
  distDir: `${process.env.CROWFOOT_BUILD_DIR || "dist"}/web`,
  // `npm run typecheck` does this, for the whole project.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
  turbopack: {
    // Otherwise a lock file in a folder above would be taken for the project's.
    root: process.cwd(),
    resolveAlias: { "node:fs": NOT_IN_BROWSER, "node:crypto": NOT_IN_BROWSER },
  },
  images: { unoptimized: true },
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  experimental: { turbopackSourceMaps: process.env.NODE_ENV === "development" },
};

export default config;
