import type { NextConfig } from "next";

const config: NextConfig = {
  distDir: `${process.env.CROWFOOT_BUILD_DIR || "dist"}/web`,
  // `npm run typecheck` does this, for the whole project.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
  // Otherwise a lock file in a folder above would be taken for the project's.
  turbopack: { root: process.cwd() },
  images: { unoptimized: true },
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  experimental: { turbopackSourceMaps: process.env.NODE_ENV === "development" },
};

export default config;
