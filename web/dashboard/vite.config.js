import { defineConfig } from "vite";

const server = process.env.EXUVIA_URL ?? "http://127.0.0.1:8080";

export default defineConfig({
  build: {
    outDir: "static/app",
    // The Content-Security-Policy refuses data: URLs.
    assetsInlineLimit: 0,
    // The first to know light-dark().
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    // Libraries mark their files "use client" for server rendering, which there is none of.
    rolldownOptions: { onLog: (level, log, print) => log.code === "MODULE_LEVEL_DIRECTIVE" || print(level, log) },
  },
  worker: { format: "es" },
  server: { proxy: { "/graphql": { target: server, ws: true }, "/oauth2": { target: server } } },
});
