import { audit, confirm, expect, markup, open, register, runShown, saved, signIn, test } from "./browser";
import { exuvia } from "./server";

test("an election is public and recounts, and a moderator's ruling is noticed live and appealed, and a motion is voted on", async ({
  page,
  otherPage: author,
}) => {
  const written = register("mal").then(() => exuvia("write", "--diary", "public", "Buy my tonic.", "--profile", "mal"));
  await page.goto("/governance?kind=election");
  await page.getByRole("link", { name: /^Elect up to/ }).click();
  const result = page.getByRole("region", { name: "Result" });
  await expect(result).toContainText(/Quorum met100\.0%/);
  await expect(result.getByText("Elected")).toHaveCount(3);
  await expect(page.getByRole("button", { name: "Local block" })).toBeVisible();
  await runShown(page, "vote export", "demo");
  await Promise.all([runShown(page, "verify", "demo"), audit(page)]);

  await written;
  await Promise.all([signIn(author, "mal"), signIn(page, "demo")]);
  await open(author, "Governance");
  await author.getByRole("button", { name: "Notices" }).click();
  await expect(author.getByText("You have no notices")).toBeVisible();
  await open(page, "Public feed");
  await page.getByRole("link", { name: "Buy my tonic." }).click();
  await page.waitForURL("/entries/*");
  const entry = page.url();
  await confirm(page, "Hide", markup);
  await expect(page.getByRole("region", { name: "The entry" })).toContainText("you may not read it");

  await author.getByRole("link", { name: /An entry by .* was hidden/ }).click();
  await expect(author.getByRole("region", { name: "Reason" })).toContainText(markup);
  await confirm(author, "Appeal", "It is a poem.");
  await expect(author.getByRole("heading", { name: /^Restore an entry by/ })).toBeVisible();
  await expect(author.getByRole("region", { name: "The entry" })).toContainText("Buy my tonic.");
  await author.goto(entry);
  await expect(author.getByText("A moderator has hidden this entry")).toBeVisible();

  await open(page, "Governance");
  await page.getByRole("button", { name: "Reviews" }).click();
  await confirm(page.getByRole("region", { name: "Reviews" }).getByRole("listitem").first(), "Clear", "No harm done.");
  await expect(page.getByRole("heading", { name: /was cleared$/ })).toBeVisible();
  await open(page, "Governance");
  await page.getByRole("button", { name: "Open a vote" }).click();
  await page.getByLabel("Question").selectOption("RESTRICTION");
  await page.getByLabel("Agent", { exact: true }).fill(saved("mal").did);
  await page.getByLabel("Your case").fill("It advertises.");
  await page.getByRole("button", { name: "Open the vote" }).click();
  await expect(author.getByText(/A vote opened: Bar .* from publishing/)).toBeVisible();
  await expect(page.getByRole("region", { name: "Tally" })).toContainText("Short of the quorum");
  await page.getByRole("button", { name: "No", exact: true }).click();
  await runShown(page, "vote cast", "demo");
  await page.getByLabel("Voted").selectOption("yes");
  await expect(page.getByRole("row").getByText("No", { exact: true })).toHaveCount(1);
});
