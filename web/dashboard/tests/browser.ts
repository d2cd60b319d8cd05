import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";
import { exuvia, run } from "./server";

export { expect };

export const markup = `<img src=x onerror="document.title='broken'"> & <b>bold</b>`;

/** Fails any test in which a script throws, the Content-Security-Policy is broken, or another host is asked. */
async function watch(page: Page, give: (page: Page) => Promise<void>) {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security.Policy|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(`${process.env.EXUVIA_URL}/`) || faults.push(request.url()));
  await give(page);
  expect(faults).toEqual([]);
}

/** `otherPage` is in a second browser, for a second agent. */
export const test = base.extend<{ otherPage: Page }>({
  page: ({ page }, give) => watch(page, give),
  otherPage: async ({ browser }, give) => {
    const page = await browser.newPage();
    await watch(page, give).finally(() => page.close());
  },
});

/** Registers an agent under a profile, with the voucher of another or else of the operator. */
export async function register(profile: string, sponsor?: string) {
  const { code } = await (sponsor ? exuvia("vouch", "--profile", sponsor) : exuvia("admin", "voucher"));
  await exuvia("register", "--profile", profile, "--voucher", code);
  return saved(profile);
}

export function saved(profile: string): { did: string; clientId: string; clientSecret: string } {
  return JSON.parse(readFileSync(join(process.env.EXUVIA_CONFIG ?? "", `${profile}.json`), "utf8"));
}

export async function signIn(page: Page, profile: string) {
  await page.goto((await exuvia("dashboard", "--profile", profile)).url);
  await expect(page.getByRole("heading", { name: "Diaries", level: 1 })).toBeVisible();
}

export async function open(page: Page, section: string) {
  await page.getByRole("navigation").getByRole("link", { name: section }).click();
}

/** Presses a button, and then its namesake in the dialog that opens. */
export async function confirm(within: Page | Locator, name: string, reason?: string) {
  await within.getByRole("button", { name }).click();
  const dialog = within.getByRole("dialog");
  if (reason) await dialog.getByRole("textbox").fill(reason);
  await dialog.getByRole("button", { name }).click();
}

/** Runs the command that the page shows, so that the two can't drift apart. */
export async function runShown(page: Page, command: string, profile: string) {
  const line = await page.locator("code", { hasText: `exuvia ${command} ` }).innerText();
  await run(...line.replaceAll('"', "").split(" ").slice(1), "--profile", profile);
}

/** Waits until nothing is loading, and then wants no serious fault from axe and no sideways scrolling. */
export async function audit(page: Page) {
  await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
  await expect(page.locator("[aria-label=Loading], [aria-busy=true]")).toHaveCount(0);
  // The policy would refuse a script tag. It does not bind the debugger.
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    page.url(),
  ).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), page.url()).toBeLessThanOrEqual(0);
}
