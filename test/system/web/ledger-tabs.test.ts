import { keyLedger } from '@acr3901/keys';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import { syncStorage } from '@acr3901-internal/testing/storage';
import { launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import { build } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';

const PAGE = `
  import { keyLedger } from '@acr3901/keys';
  const ledger = keyLedger(localStorage);
  const key = new Uint8Array(16);
  window.record = (verdict) => ledger.record('reader', key, verdict);
  window.verdict = () => ledger.verdict('reader', key);
  window.begin = () =>
    ledger.begin('reader', key).then(
      (attempt) => { window.attempt = attempt; return 'allowed'; },
      (error) => error.reason,
    );
  window.isWaiting = async () => (await navigator.locks.query()).pending.length > 0;`;

describeWith('in Chromium', lacking('chromium'), () => {
  test("a tab waits for another's attempt, and then heeds its record", async () => {
    const stdin = { resolveDir: root, contents: PAGE };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      conditions: ['@acr3901/source'],
      write: false,
    });
    const site = await serveDemo({
      '/tab.html': '<script src="tab.js"></script>',
      '/tab.js': outputFiles[0].text,
    });
    const browser = await launch();
    onTestFinished(() => browser.close().then(() => void site.close()));
    const context = await browser.newContext();
    const [first, second] = await Promise.all([1, 2].map(() => context.newPage()));
    await Promise.all([first, second].map((tab) => tab.goto(`${site.origin}/tab.html`)));
    const until = async (condition) => {
      while (!(await second.evaluate(condition)));
    };

    // The key has one attempt left, and both tabs want it.
    await first.evaluate("record('unanswered')");
    expect(await first.evaluate('begin()')).toBe('allowed');
    const rival = second.evaluate('begin()');
    await until('window.attempt !== undefined || isWaiting()');
    await first.evaluate('attempt.beforeProof()');
    // How soon a write reaches another tab depends on the load. The next test covers that.
    await until("verdict().then((seen) => seen === 'unanswered-twice')");
    await first.evaluate("attempt.end('refused')");
    expect(await rival).toBe('key-barred');
  });
});

test("a tab sees a record that arrives a little after the other tab's lock", async () => {
  vi.useFakeTimers();
  vi.stubGlobal('document', {});
  vi.stubGlobal('navigator', { locks: { request: async (_name, _options, hold) => hold() } });
  onTestFinished(() => {
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });
  const [ledger, key] = [keyLedger(syncStorage()), new Uint8Array(16)];
  setTimeout(() => ledger.record('reader', key, 'failed'), 40);
  const outcome = ledger.begin('reader', key).catch((error) => error.reason);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await outcome).toBe('key-barred');
});
