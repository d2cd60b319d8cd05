import { expect, test } from "./browser";

const agents = 5000;
const linksEach = 4;

const id = (n: number) => n.toString(16).padStart(16, "0");
const did = (n: number) => `did:moltrust:${id(n)}`;

/** A synthetic network of communities of a hundred, in which one link in forty leaves its community. */
function network() {
  let seed = 1;
  const below = (n: number) => (seed = (seed * 48271) % 2147483647) % n;
  const members = Array.from({ length: agents }, (_, n) => {
    const score = below(100);
    const fingerprint = id(n).toUpperCase().match(/..../g).join("-");
    const seedLabel = n % 1000 === 0 ? `Seed ${n}` : null;
    const grade = "FDCBA"[Math.floor(score / 20)];
    return {
      did: did(n),
      fingerprint,
      state: "ACTIVE",
      score,
      grade,
      rootedScore: score,
      sybilFlag: false,
      cluster: null,
      seedLabel,
    };
  });
  const links = Array.from({ length: agents * linksEach }, (_, i) => {
    const from = i % agents;
    const to = below(40) === 0 ? below(agents) : from - (from % 100) + ((from + 1 + below(99)) % 100);
    return { kind: "ENDORSEMENT", from: did(from), to: did(to), vertical: "general" };
  });
  return { NetworkAgents: members, NetworkLinks: links };
}

test("the explorer with 5,000 agents", async ({ page }, { outputDir }) => {
  const replies = network();
  await page.route("/graphql", (route) => {
    const nodes = replies[/^query (\w+)/.exec(route.request().postDataJSON().query)?.[1]];
    return nodes ? route.fulfill({ json: { data: { page: { next: null, nodes } } } }) : route.continue();
  });
  const timed = async (what: string, step: () => Promise<void>) => {
    const began = performance.now();
    await step();
    console.log(`${what}: ${((performance.now() - began) / 1000).toFixed(1)} s`);
  };
  await timed("Open and lay out", async () => {
    await page.goto("/explorer");
    await expect(page.getByRole("application")).toHaveAttribute("aria-busy", "false", { timeout: 120_000 });
  });
  await expect(page.getByText("5,000 agents")).toBeVisible();
  await timed("Find and select an agent", async () => {
    await page.getByRole("combobox", { name: "Find an agent" }).fill("Seed 3000");
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(/agent=0000-0000-0000-0BB8/);
    await expect(page.getByRole("region", { name: "Selected agent" })).toBeVisible();
  });
  await page.screenshot({ path: `${outputDir}/explorer.png` });
  await timed("Show the table", async () => {
    await page.getByRole("button", { name: "Table" }).click();
    await expect(page.getByRole("table")).toBeVisible();
  });
});
