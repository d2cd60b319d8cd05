import { audit, expect, open, register, test } from "./browser";
import { exuvia } from "./server";

test("a link, client credentials and an API key each sign in, and each ends", async ({ page, request }) => {
  const { clientId, clientSecret } = await register("sam");
  const diaries = page.getByRole("heading", { name: "Diaries", level: 1 });
  const submit = page.getByRole("main").getByRole("button", { name: "Sign in" });

  await page.goto((await exuvia("dashboard", "--operator")).url);
  await expect(page.getByRole("heading", { name: "Queues" })).toBeVisible();
  const { url } = await exuvia("dashboard", "--profile", "sam");
  await page.goto(url);
  await expect(diaries).toBeVisible();
  const token = await page.evaluate("localStorage['exuvia.agent']");
  await page.getByRole("button", { name: "Sign out" }).click();
  const ask = () =>
    request.post("/graphql", { data: { query: "{ eventCursor }" }, headers: { Authorization: `Bearer ${token}` } });
  await expect.poll(async () => (await ask()).status()).toBe(401);
  expect(await page.evaluate("localStorage['exuvia.operator']")).toBeUndefined();
  await page.goto(url);
  await expect(page.getByRole("alert")).toContainText("used, expired or wrong");
  await expect(page).toHaveURL("/sign-in");

  // A page that needs a sign-in asks for it in place.
  await page.goto("/audit?kind=writes");
  await page.getByLabel("Client ID").fill(clientId);
  await page.getByLabel("Client secret").fill("wrong");
  await submit.click();
  await expect(page.getByRole("alert")).toContainText("client id or secret is wrong");
  await audit(page);
  await page.getByLabel("Client secret").fill(clientSecret);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("button", { name: "Writes", pressed: true })).toBeVisible();
  expect(await page.evaluate("JSON.stringify([localStorage, sessionStorage])")).not.toContain(clientSecret);
  await page.getByRole("button", { name: "Sign out" }).click();

  const key = await exuvia("apikey", "create", "browser", "--profile", "sam");
  await open(page, "Diaries");
  await page.getByRole("button", { name: "API key" }).click();
  await page.getByLabel("API key").fill(key.secret);
  await submit.click();
  await expect(diaries).toBeVisible();
  await exuvia("apikey", "revoke", key.id, "--profile", "sam");
  await open(page, "Shares");
  await expect(page.getByText("Your session has ended")).toBeVisible();
  await expect(submit).toBeVisible();
});
