/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  // Compression would hold back the parts of a streamed answer.
  compress: false,
  serverExternalPackages: ["pg", "pg-boss", "mysql2", "proper-lockfile"],
  // Signalbox reads users' files, which no build can trace, and it is not deployed from a trace.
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
