import { readFileSync } from 'node:fs';
import { controls, launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

export const PHONE = { width: 360, height: 740 };

/** Whether all of an element can be seen without scrolling, with nothing over its middle. */
export const isOnScreen = (locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const uppermost = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    const fits = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight + 1;
    return fits && element.contains(uppermost);
  });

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
    return {
      page,
      ...ui,
      /** The text appears, and is still on screen when all that follows from it has happened. */
      async stays(text) {
        const message = page.getByText(text).filter({ visible: true }).first();
        await message.waitFor();
        await page.waitForTimeout(3000);
        expect(await message.isVisible(), `${text} went away`).toBe(true);
        expect(await isOnScreen(message), `${text} is off screen`).toBe(true);
      },
      /** Does `action`, answers the question that it must lead to, and gives the question. */
      async answer(how: 'accept' | 'dismiss', action) {
        const asked = page
          .waitForEvent('dialog')
          .then((dialog) => dialog[how]().then(() => dialog.message()));
        return (await Promise.all([asked, action()]))[0];
      },
      /** Clicks a button, and gives the file that it saves. */
      async save(button) {
        const [file] = await Promise.all([page.waitForEvent('download'), ui.click(button)]);
        return readFileSync(await file.path());
      },
      load: (name, buffer) =>
        page.locator('[type=file]').setInputFiles({ name, buffer, mimeType: 'text/plain' }),
    };
  };
}
