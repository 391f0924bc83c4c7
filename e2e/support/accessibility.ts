import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** These fade by themselves, so their contrast depends on the moment at which axe looks. */
const FADING = ".others-caret, [data-sonner-toast]";

const THEMES = process.env.CROWFOOT_QUICK ? (["light"] as const) : (["dark", "light"] as const);

/** What axe finds serious or critical within `selector`, as the page is now. */
export async function seriousFindings(page: Page, selector = "html"): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page })
    .include(selector)
    .exclude(FADING)
    .setLegacyMode()
    .analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** Fails on any such finding, in the light theme and in the dark. */
export async function expectAccessible(page: Page, selector = "html"): Promise<void> {
  for (const colorScheme of THEMES) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    expect(
      await seriousFindings(page, selector),
      `accessibility findings in the ${colorScheme} theme`,
    ).toEqual([]);
  }
}
