// The page and the React hook of docs/run-all-day.md, in real Chromium.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runCli, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import { snippets } from '@acr3901-internal/testing/snippets';
import { launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';

const example = (language: string) => snippets('docs/run-all-day.md', language)[0].code;
const FROM_SOURCES = { bundle: true, format: 'esm', conditions: ['@acr3901/source'] } as const;
const VISITORS = [
  ['belgian-id', { givenNames: 'Ada' }],
  ['estonian-id', { givenNames: 'BEA' }],
];

describeWith('running all day', lacking('chromium'), () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function site(files) {
    const { origin, close } = await serveDemo(files);
    onTestFinished(() => void close());
    return origin;
  }

  test('a page shows each visitor through serve and a USB reader, and another origin gets nothing', async () => {
    const folder = scratchFolder();
    const [tokenFile, preload] = [join(folder, 'token.txt'), join(folder, 'preload.mjs')];
    const entryPoints = [fileURLToPath(new URL('serve-preload.js', import.meta.url))];
    await build({ ...FROM_SOURCES, entryPoints, outfile: preload, platform: 'node' });
    await runCli(['key', 'generate', tokenFile]);
    const token = readFileSync(tokenFile, 'utf8').trim();

    const files = {};
    const [ours, theirs] = [await site(files), await site(files)];
    const flags = ['--origin', ours, '--token-file', tokenFile, '--port', '0'];
    const { child, done } = startCli(['--reader', 'usb', '--json', 'serve', ...flags], {
      env: { NODE_OPTIONS: `--import=${preload}`, VISITORS: JSON.stringify(VISITORS) },
    });
    const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
    files['/desk.html'] = example('html').replace('http://127.0.0.1:3901/events', url);
    async function visit(origin) {
      const page = await browser.newPage();
      page.on('dialog', (dialog) => dialog.accept(token));
      await page.goto(`${origin}/desk.html`);
      return (name) => page.getByRole('heading', { name }).waitFor();
    }

    const shows = await visit(ours);
    await shows('Insert a card.');
    for (const heading of ['Ada SPECIMEN', 'Insert a card.', 'BEA SPECIMEN']) {
      child.kill('SIGUSR2');
      await shows(heading);
    }
    // Even with the token, and with a card in.
    await (await visit(theirs))('The agent is not reachable.');

    child.kill('SIGINT');
    await shows('The agent is not reachable.');
    const { status, stdout, stderr } = await done;
    expect(status).toBe(130);
    expect(stdout + stderr).not.toMatch(new RegExp(`${token}|SPECIMEN`));
  });

  test('the React hook follows the card', async () => {
    const contents = `${example('tsx')}
      import { readCard } from '@acr3901/cards';
      import { openBluetooth, watchCards } from '@acr3901/reader';
      import { SimulatedReader } from '@acr3901/simulator';
      import { createSpecimen } from '@acr3901/simulator/specimens';
      import { createRoot } from 'react-dom/client';
      window.simulator = new SimulatedReader({ card: createSpecimen('belgian-id') });
      const watch = watchCards(() => openBluetooth(window.simulator), { read: readCard });
      createRoot(document.querySelector('main')).render(<Visitor watch={watch} />);`;
    const stdin = { contents, loader: 'tsx', resolveDir: join(root, 'test/support') } as const;
    const { outputFiles } = await build({ ...FROM_SOURCES, stdin, jsx: 'automatic', write: false });
    const origin = await site({
      '/app.html':
        '<meta charset="utf-8"><main></main><script type="module" src="app.js"></script>',
      '/app.js': outputFiles[0].text,
    });
    const page = await browser.newPage();
    await page.goto(`${origin}/app.html`);
    await page.getByText('SPECIMEN').waitFor();
    await page.evaluate('simulator.remove()');
    await page.getByText('Insert a card.').waitFor();
  });
});
