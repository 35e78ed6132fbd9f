import { createPublicKey, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { DEMO } from '@acr3901-internal/testing/web/browser';
import { expect, test } from 'vitest';
import { demoPages, PHONE } from './demo-pages.js';

const CONTRACT = Buffer.from('A contract.\n');
/** The primes of P-384 and P-256. */
const CURVE = /f{63}ef{8}0{16}f{8}|ffffffff00000001000000/i;

describeWith("the demo's checks and signatures", lacking('chromium', DEMO), () => {
  const open = demoPages();

  test('the page comes without curves, and checks a card on demand', async () => {
    const { page, click, choose, sees } = await open();
    const script = async (url) => readFileSync(`${DEMO}${new URL(url).pathname}`, 'utf8');
    const loaded = () =>
      page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const hasCurve = async () =>
      (await Promise.all((await loaded()).map(script))).some((text) => CURVE.test(text));
    expect(await hasCurve()).toBe(false);
    await click('Start the simulator');
    await page.getByRole('article').waitFor();
    expect((await loaded()).join()).not.toContain('cryptography');
    await click('Check that it is genuine');
    await sees(/Issuer: passed A trusted issuer/);
    await sees(/Chip: passed/);
    await sees(/Revocation Not checked/);
    expect(await hasCurve()).toBe(true);

    for (const [card, verdict] of [
      ['forged-id', /Issuer: failed/],
      ['copied-id', /Chip: failed/],
    ]) {
      await choose('Simulated card', card);
      await click('Check that it is genuine');
      await sees(verdict);
    }
  });

  test('a file is signed, with the attempts shown and the last one guarded', async () => {
    const { page, click, sees, state, load, save } = await open('estonian-id', PHONE);
    const pin = page.getByLabel('PIN2', { exact: true });
    await page.getByRole('article').waitFor();
    await load('contract.txt', CONTRACT);
    await click('Sign the file');
    await state('Attempts', '3 attempts left');
    await pin.fill('99999');
    await page.keyboard.press('Escape');
    await sees('no PIN was sent');
    for (const left of [3, 2]) {
      await click('Sign the file');
      await state('Attempts', `${left} attempts left`);
      await pin.fill('99999');
      await click('Sign');
      await sees('Wrong PIN2');
    }
    await click('Sign the file');
    await state('Attempts', '1 attempt left');
    await pin.fill('12345');
    await pin.press('Enter');
    expect(await page.getByRole('button', { name: 'Sign', exact: true }).isDisabled()).toBe(true);
    await page.getByLabel('Use the last attempt').check();
    const signature = await save('Sign');
    const key = createPublicKey({
      key: await save('Save the public key'),
      format: 'der',
      type: 'spki',
    });
    expect(verify('sha256', CONTRACT, key, signature)).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  });

  test('a PIN that is being typed does not go to the next card', async () => {
    const { page, click, sees, load } = await open('piv');
    await page.getByRole('article').waitFor();
    await load('contract.txt', CONTRACT);
    await click('Sign the file');
    await page.getByRole('dialog').waitFor();
    // The dialog covers the simulator's buttons, as it cannot cover a real slot.
    await page.getByText('Remove', { exact: true }).dispatchEvent('click');
    await sees('no PIN was sent');
    expect(await page.getByRole('dialog').count()).toBe(0);
  });
});
