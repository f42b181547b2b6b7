/** @type {import("next").NextConfig} */
const config = {
  // Gathers the few files of Next.js that serve pages, so that an installed copy needs none of its compilers.
  output: "standalone",
  outputFileTracingExcludes: { "*": ["**/node_modules/{sharp,@img}/**"] },
  images: { unoptimized: true },
  // Servers that were built apart from the same source must take each other's requests.
  generateBuildId: () => process.env.SIGNALBOX_BUILD_ID ?? null,
  poweredByHeader: false,
  serverExternalPackages: ["pg", "pg-boss", "mysql2", "proper-lockfile"],
  // Above the limit in lib/server/body-limit.ts, whose refusal is the clearer one.
  experimental: { serverActions: { bodySizeLimit: "5mb" } },
  // Signalbox reads users' files, which no build can trace. Only packages are taken from the trace.
  turbopack: { ignoreIssue: [{ path: "**/lib/**", description: /whole project to be traced/ }] },
  // `npm run typecheck` does this, and a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        // Another site could otherwise lay its own page over the Apply button.
        { key: "X-Frame-Options", value: "DENY" },
        { key: "X-Content-Type-Options", value: "nosniff" },
      ],
    },
  ],
};

export default config;
