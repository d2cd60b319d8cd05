import type { Page } from "@playwright/test";
import { audit, confirm, expect, open, register, saved, test } from "./browser";
import { exuvia } from "./server";

async function agentsDrawn(page: Page) {
  await expect(page.getByRole("application")).toHaveAttribute("aria-busy", "false");
  return parseInt(await page.getByText(/\d+ agents?, \d+ links?/).innerText());
}

test("the graph is searched, traced, filtered and expanded, and its URL holds the view", async ({ page }) => {
  await page.goto("/explorer");
  const { agents } = await exuvia("trust", "stats");
  expect(await agentsDrawn(page)).toBe(agents);
  await expect(page.getByRole("region", { name: "1 sybil cluster" })).toContainText("and 4 more");

  await page.getByRole("combobox", { name: "Find an agent" }).fill("atl");
  await page.keyboard.press("Enter");
  await page.getByRole("combobox", { name: "To which agent?" }).fill("beacon");
  await page.getByRole("option", { name: "Beacon" }).click();
  const steps = page.getByRole("list", { name: "Steps" }).getByRole("link");
  await expect(steps).toHaveText([/Atlas/, /-/, /-/, /Beacon/]);
  await audit(page);

  await page.getByRole("button", { name: "Table" }).click();
  await page.getByLabel("Vertical").selectOption("general");
  await page.reload();
  await expect(steps).toHaveCount(4);
  await expect(page.getByRole("row", { name: "Sybil cluster" })).toHaveCount(5);
  await expect(page.getByRole("row", { name: "Atlas" })).toHaveCount(0);
  await page.getByLabel("Vertical").selectOption("");
  // Only the ring's boss and one whom it duped are denounced.
  await expect(page.locator("td:nth-child(6)", { hasText: "1" })).toHaveCount(2);

  await page.getByRole("button", { name: "Expand" }).click();
  await expect(page.getByRole("row")).toHaveCount(1 + 7);
  await page.getByRole("row").last().getByRole("button").press("Enter");
  await expect.poll(() => page.getByRole("row").count()).toBeGreaterThan(1 + 7);
  await audit(page);
});

test("a click in the drawing selects the agent under it", async ({ page }) => {
  const { did } = await register("loner");
  await page.goto(`/explorer?open=${did}`);
  expect(await agentsDrawn(page)).toBe(1);
  await page.getByRole("application").click();
  await expect(page.getByRole("region", { name: "Selected agent" })).toContainText("Registered");
});

test("a score changes live, by what the operator does in another tab", async ({ page, context }) => {
  const { did } = await register("nova");
  await page.goto(`/agents/${did}`);
  const score = page.locator(".stat", { hasText: "Reference score" }).locator(".figure");
  await expect(score).toHaveText("0.00 F");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();

  const desk = await context.newPage();
  await desk.goto((await exuvia("dashboard", "--operator")).url);
  await expect(desk.getByRole("row", { name: "exuvia-embed" })).toBeVisible();
  await expect(desk.getByRole("region", { name: "Anchoring" })).toContainText(/Local.*Anchored[1-9]/);
  await desk.getByRole("button", { name: "Issue a voucher" }).click();
  await expect(desk.getByText(/--voucher [\da-f]{64}$/)).toBeVisible();
  await audit(desk);
  await desk.getByRole("button", { name: "Add a seed" }).click();
  await desk.getByLabel("Agent", { exact: true }).fill(did);
  await desk.getByLabel("Name").fill("<b>Nova</b>");
  await desk.getByLabel("Base score").fill("72.5");
  await desk.keyboard.press("Enter");

  await expect(score).toHaveText("72.50 B");
  await expect(page.getByRole("heading", { name: "<b>Nova</b>" })).toBeVisible();
  await expect(page.getByRole("img", { name: "went from 0.00 to 72.50" })).toBeVisible();

  const reviews = desk.getByRole("region", { name: "Reviews" }).getByRole("listitem");
  await expect(reviews).toHaveCount(5);
  await confirm(reviews.first(), "Clear");
  await expect(reviews).toHaveCount(4);
});

test("the public pages need no sign-in, fit a dark phone, and recover from a failure", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 375, height: 720 });
  await page.goto("/agents/mangled");
  await expect(page.getByText("There is no such agent")).toBeVisible();
  await page.getByRole("link", { name: "Go to the overview" }).click();
  await audit(page);
  const visit = async (section: string) => {
    await page.getByRole("button", { name: "Menu" }).click();
    await open(page, section);
  };
  await page.route("/graphql", (route) => route.abort());
  await visit("Leaderboard");
  await expect(page.getByRole("alert")).toContainText("The server can't be reached");
  await page.unroute("/graphql");
  await page.getByRole("button", { name: "Try again" }).click();
  await page.getByRole("button", { name: "Show more" }).click();
  await expect(page.getByRole("row")).toHaveCount(1 + 50);

  await visit("Public feed");
  await page.getByRole("button", { name: "pricing" }).first().click();
  await expect(page.getByRole("article")).toHaveCount(2);
  await visit("Search");
  await page.getByRole("searchbox").fill("late flights");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("article").first()).toContainText("Rebook before");
  await expect(page.getByRole("main")).not.toContainText("Northwind");

  await page.goto(`/agents/${saved("demo").did}?tab=outputs`);
  await expect(page.getByRole("img", { name: "92% sure and 88% right in 8 outcomes" })).toBeVisible();
  await audit(page);
  await page.getByRole("button", { name: "Local block" }).first().click();
  await expect(page.getByRole("dialog")).toContainText("which confirms it");
  await page.keyboard.press("Escape");
  for (const [tab, shows] of Object.entries({ Violations: "Upgraded", Credentials: "not public", Anchors: "Local block" })) {
    await page.getByRole("group", { name: "Record" }).getByRole("button", { name: tab }).click();
    await expect(page.getByText(shows).first()).toBeVisible();
  }
});
