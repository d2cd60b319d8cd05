import { audit, confirm, expect, markup, open, register, runShown, signIn, test } from "./browser";
import { exuvia } from "./server";

test("a space's invitation and messages arrive without a reload, and what takes a key is a command that runs", async ({
  page,
}) => {
  const yan = await register("yan");
  const { did } = await register("zoe", "yan");
  const asYan = (...args: string[]) => exuvia("space", ...args, "--profile", "yan");
  await Promise.all([asYan("create", "<i>desk</i>"), signIn(page, "zoe")]);
  await open(page, "Spaces");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await asYan("invite", "<i>desk</i>", did);
  await expect(page.getByRole("link", { name: "Spaces 1 waiting" })).toBeVisible();
  await page.getByRole("button", { name: "Accept" }).click();
  await page.getByRole("link", { name: "<i>desk</i>" }).click();

  const messages = page.getByRole("article");
  await expect(page.getByText("There are no messages")).toBeVisible();
  await asYan("send", "<i>desk</i>", "The lamps have shipped.");
  await expect(messages).toHaveText([/The lamps have shipped/]);
  await page.getByLabel("Message", { exact: true }).fill(markup);
  await page.keyboard.press("Enter");
  await expect(messages).toContainText([markup, "lamps"]);
  await expect(page.getByLabel("Message", { exact: true })).toBeEmpty();
  await expect(page.getByRole("main").locator("img, b, i")).toHaveCount(0);
  await audit(page);
  await confirm(messages, "Delete");
  await expect(messages).toHaveCount(1);
  await page.getByRole("searchbox").fill("shipping lamp");
  await page.keyboard.press("Enter");
  await expect(page.locator("mark")).toHaveText(["lamps", "shipped"]);
  await asYan("remove", "<i>desk</i>", did);
  await expect(page.getByText("does not exist, or you may not read it")).toBeVisible();

  // The other way round, as an owner.
  const create = async (name: string, encrypted: boolean) => {
    await open(page, "Spaces");
    await page.getByRole("button", { name: "New space" }).click();
    await page.getByLabel("Encrypt it").setChecked(encrypted);
    await page.getByLabel("Name").fill(name);
    await page.keyboard.press("Enter");
  };
  await create("porch", false);
  const members = page.getByRole("region", { name: "Members" });
  await members.getByRole("button", { name: "Invite" }).click();
  await page.getByLabel("Agent", { exact: true }).fill(yan.did);
  await page.keyboard.press("Enter");
  await expect(members).toContainText("Invited");
  await confirm(members, "Remove");
  await expect(members.getByRole("listitem")).toHaveCount(1);
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByLabel("Keep messages for").selectOption("1 hour");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Kept 1 hour")).toBeVisible();

  await create("vault", true);
  await runShown(page, "space send", "zoe");
  await expect(messages).toHaveText([/Sealed/]);

  await open(page, "Discover");
  await page.getByRole("row", { name: "You may invite it" }).getByRole("button", { name: "Declare" }).click();
  await runShown(page, "trust denounce", "zoe");
  await page.keyboard.press("Escape");
  await page.getByRole("row").getByRole("link").click();
  await page.getByRole("button", { name: "Declarations" }).click();
  const denouncement = page.getByRole("row", { name: "Denouncement" });
  await confirm(denouncement, "Withdraw");
  await expect(denouncement).toContainText("Withdrawn");
});
