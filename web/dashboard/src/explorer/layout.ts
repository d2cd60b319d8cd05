import type { Job, Progress } from "./layout.worker";
import layoutUrl from "./layout.worker?worker&url";

// The Content-Security-Policy wants a script's URL to come from this policy. TypeScript does not know the API yet.
const { trustedTypes } = window as {
  trustedTypes?: { createPolicy(name: string, rules: object): { createScriptURL(url: string): string } };
};
const script = trustedTypes?.createPolicy("layout-worker", { createScriptURL: () => layoutUrl }).createScriptURL("") ?? layoutUrl;

/** Lays a network out in a worker, and returns a function that stops it. */
export function startLayout(job: Job, onProgress: (progress: Progress) => void) {
  const worker = new Worker(script, { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Progress>) => {
    if (data.settled) worker.terminate();
    onProgress(data);
  };
  worker.postMessage(job);
  return () => {
    worker.onmessage = null;
    worker.terminate();
  };
}
