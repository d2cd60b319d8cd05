import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

const binary = join(import.meta.dirname, "../../../bin/exuvia");

/** Runs a command of the CLI against the tests' server, in their scratch folder. */
export async function run(...args: string[]) {
  return (await promisify(execFile)(binary, args, { cwd: dirname(process.env.EXUVIA_CONFIG ?? "") })).stdout;
}

/** The same, for its JSON. */
export async function exuvia(...args: string[]) {
  return JSON.parse(await run(...args, "--json"));
}

/** Starts the one server that all tests share, and fills it with the sample network. */
export default async function start() {
  const scratch = mkdtempSync(join(tmpdir(), "exuvia-dashboard-"));
  chmodSync(scratch, 0o755); // Under root, PostgreSQL runs as another user.
  // A developer's own settings could point the tests at a real database.
  for (const name of Object.keys(process.env)) {
    if (/^EXUVIA_(?!CACHE$|CHROMIUM$)/.test(name)) Reflect.deleteProperty(process.env, name);
  }
  Object.assign(process.env, { EXUVIA_DATA: join(scratch, "data"), EXUVIA_CONFIG: join(scratch, "profiles") });
  // Built with the race detector, each command would otherwise sleep for a second as it ends.
  process.env.GORACE = `atexit_sleep_ms=0 ${process.env.GORACE ?? ""}`;
  const server = spawn(binary, ["serve", "--listen", "127.0.0.1:0", "--anchor-interval", "2s"]);
  const exited = once(server, "exit");
  const stop = async () => {
    server.kill();
    await exited;
    rmSync(scratch, { recursive: true, force: true });
  };
  try {
    process.env.EXUVIA_URL = await new Promise((resolve, reject) => {
      let output = "";
      const hear = (chunk: Buffer) => {
        const url = /running at ([^\s,]+)/.exec((output += chunk))?.[1];
        if (url) resolve(url);
      };
      server.stdout.on("data", hear);
      server.stderr.on("data", hear);
      exited.then(() => reject(new Error(`The server stopped:\n${output}`)), reject);
    });
    await exuvia("demo");
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
