// Takes the picture in the docs: node page/screenshot.ts URL CHROMIUM FILE
import { withPage } from "./browser.ts";

await withPage("#venue=hyperliquid&pair=ETH-USD", async page => {
  await page.locator("#chart .trail").waitFor();
  await page.screenshot({ path: process.argv[4], fullPage: true });
});
