import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { describeWith, lacking, root } from '../../../test/support/needs.js';
import { launch, serveDemo } from '../../../test/web/browser.js';

const READERS = 15;

const PAGE = `
  import { keyLedger } from './packages/keys/src/ledger.ts';
  /** Fails with one key on each reader, and counts the proofs that it was allowed. */
  window.tryAll = async (start) => {
    await new Promise((resolve) => setTimeout(resolve, start - Date.now()));
    let proofs = 0;
    for (let id = 0; id < ${READERS}; id++) {
      const attempt = await keyLedger(localStorage).begin('r' + id, new Uint8Array(16)).catch(() => {});
      await attempt?.beforeProof().then(() => proofs++);
      await attempt?.end('refused');
    }
    return proofs;
  };`;

describeWith('in Chromium', lacking('chromium'), () => {
  test('tabs that try a wrong key at the same moment take turns', async () => {
    const stdin = { resolveDir: root, contents: PAGE };
    const { outputFiles } = await build({ stdin, bundle: true, write: false });
    const site = await serveDemo({
      '/tab.html': '<script src="tab.js"></script>',
      '/tab.js': outputFiles[0].text,
    });
    const browser = await launch();
    onTestFinished(() => browser.close().then(() => void site.close()));
    const context = await browser.newContext();
    const tabs = await Promise.all([1, 2, 3].map(() => context.newPage()));
    await Promise.all(tabs.map((tab) => tab.goto(`${site.origin}/tab.html`)));
    const start = Date.now() + 300;
    const proofs = await Promise.all(tabs.map((tab) => tab.evaluate(`tryAll(${start})`)));
    const total = proofs.reduce((sum, count) => sum + count);
    // Without turns it is near three a reader. A starved tab may still see a record late.
    expect(total).toBeGreaterThanOrEqual(READERS);
    expect(total).toBeLessThan(1.5 * READERS);
  });
});
