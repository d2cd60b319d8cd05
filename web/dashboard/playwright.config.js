import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.EXUVIA_CHROMIUM || candidates.find((path) => existsSync(path));
  if (!found) throw new Error("The dashboard's tests need Chromium. Put it on PATH, or name it in EXUVIA_CHROMIUM.");
  return found;
}

export default defineConfig({
  testDir: "tests",
  projects: [{ name: "tests" }, { name: "bench", testMatch: "*.bench.ts" }],
  globalSetup: "./tests/server.ts",
  forbidOnly: true,
  workers: 1,
  reporter: "list",
  // These only bound a hang: a slow machine must not fail a test.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    // The global setup sets this before a worker reads this file.
    baseURL: process.env.EXUVIA_URL,
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
      ],
    },
  },
});
