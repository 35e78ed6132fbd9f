import { controls, launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

export const PHONE = { width: 360, height: 740 };

/** Starts Chromium for a suite. Gives a way to open the demo, with a simulated card if one is named. */
export function demoPages() {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveDemo>>;

  beforeAll(async () => {
    [browser, site] = await Promise.all([launch(), serveDemo()]);
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  return async (card?: string, viewport = { width: 1280, height: 900 }) => {
    const page = await browser.newPage({ viewport });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(site.origin);
    const ui = controls(page);
    if (card) {
      await ui.choose('Card', card);
      await ui.click('Start the simulator');
      await ui.state('Card state', 'Powered');
    }
    if (/^(AT|SLE)/.test(card)) {
      await ui.click('Read card');
      await ui.byte('0000').waitFor();
    }
    return { page, ...ui };
  };
}
