// Runs the manual's examples on what was built. test/packaging runs the READMEs' programs.
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { cliPath } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import { outsideFolder } from '@acr3901-internal/testing/outside';
import { Pcscd, pcscdLacks, TWIN_DRIVER } from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin, type Twin } from '@acr3901-internal/testing/pcsc/twin';
import { succeed } from '@acr3901-internal/testing/processes';
import {
  compile,
  type Snippet,
  snippets,
  specimenFor,
  writeSnippet,
} from '@acr3901-internal/testing/snippets';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MANUAL, PAGES, textOf } from './pages.js';
import { PRELUDES } from './preludes.js';

/** The shell blocks that do not run here, by a text in them, and why. */
const NOT_RUN = {
  'sudo ': 'It changes the machine.',
  'npm test': 'It would run these tests again.',
  'npm run pack:libraries': 'It needs the registry; test/packaging does the same.',
  'npm run example': 'It needs the workspace; each example has its own tests.',
  'npm run demo': 'It builds, and serves on a fixed port; test/system/web drives the demo.',
  'npx expo': 'It needs an Expo project; test/system/hermes builds one.',
  'test/system/guest/prepare.sh': 'It downloads kernels; .ci/run runs it.',
  'serve --origin': 'It runs until Ctrl-C; test/system/web runs it with Chromium.',
  'reader.key pcsc-bridge': 'It runs until Ctrl-C; test/system/pcsc runs it with OpenSC.',
};

/** Its programs need React Native, and run in packages/transport-mobile/test. */
const PHONES = 'docs/phones.md';

const project = outsideFolder();
const usbPreload = join(project, 'usb-preload.mjs');
const PRELOADS = [
  new URL('../../support/noble/preload.js', import.meta.url),
  new URL('../page-preload.js', import.meta.url),
  usbPreload,
];
const programs = MANUAL.filter((page) => page !== PHONES).flatMap((page) => snippets(page));
const shellBlocks = PAGES.flatMap((page) => snippets(page, 'sh').map((one) => ({ ...one, page })));
const commands = shellBlocks.filter(
  ({ code }) => !Object.keys(NOT_RUN).some((text) => code.includes(text)),
);

const needsPcscd = ({ code }: Snippet) => /pcscEndpoint|--reader pcsc/.test(code);
const preludeOf = ({ code }: Snippet) =>
  Object.entries(PRELUDES).find(([text]) => code.includes(text))?.[1] ?? {};

function write(snippet: Snippet) {
  const { before = '', after = '' } = preludeOf(snippet);
  return writeSnippet(project, { ...snippet, code: `${before}\n${snippet.code}${after}\n` });
}

/** Every route leads to a fake, and `acr3901` is the only program on the path. */
function run(command: string[], snippet: Snippet) {
  const card = specimenFor(snippet);
  twinCard = card ? createSpecimen(card) : isoCard();
  const cwd = mkdtempSync(join(project, 'run-'));
  return succeed(command, {
    cwd,
    env: {
      NODE_OPTIONS: PRELOADS.map((file) => `--import=${file}`).join(' '),
      FAKE_HCI: JSON.stringify({
        readers: [{ serial: '001234', card }],
        report: join(cwd, 'hci.json'),
      }),
      FIELD_SCENE: JSON.stringify({ route: 'usb', card: 'iso' }),
      PAGE_SPECIMEN: card,
      PCSCLITE_CSOCK_NAME: pcscd ? process.env.PCSCLITE_CSOCK_NAME : join(cwd, 'none'),
      PATH: join(project, 'bin'),
      XDG_STATE_HOME: cwd,
    },
  });
}

const runShell = (snippet: Snippet) => run(['/bin/sh', '-ec', snippet.code], snippet);

function testExamples(chosen: (snippet: Snippet) => boolean) {
  test.each(programs.filter(chosen))('the program at $name runs', async (snippet) => {
    const stdout = await run([process.execPath, join(project, write(snippet).program)], snippet);
    const { prints } = preludeOf(snippet);
    if (prints) expect(stdout).toMatch(prints);
    else expect(stdout.split('\n').slice(0, -1)).toEqual(snippet.prints);
  });

  test.each(commands.filter(chosen))('the commands at $name run', async (snippet) => {
    const { code, page } = snippet;
    const stdout = await runShell(snippet);
    // A plain block straight after the commands is their output.
    const shown = /^```\n\n```\n([^`]*)```/.exec(textOf(page).split(code)[1])?.[1];
    if (shown) expect(stdout).toBe(shown);
    else expect(stdout).not.toBe('');
  });
}

let pcscd: Pcscd | undefined;
let twinCard = isoCard();
let complaints: string;

beforeAll(async () => {
  for (const folder of ['bin', 'node_modules']) mkdirSync(join(project, folder));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n`;
  writeFileSync(join(project, 'bin/acr3901'), launcher, { mode: 0o755 });
  for (const [name, owner] of [
    ['@acr3901', ''],
    ['@types', ''],
    ['ws', ''],
    ['@stoprocent', 'packages/transport-node'],
  ]) {
    symlinkSync(join(root, owner, 'node_modules', name), join(project, 'node_modules', name));
  }
  const source = new URL('../../system/field/exit-preload.ts', import.meta.url);
  await build({
    entryPoints: [fileURLToPath(source)],
    outfile: usbPreload,
    bundle: true,
    format: 'esm',
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(source) },
  });
  const sources = programs.map((snippet) => write(snippet).source);
  complaints = await compile(project, sources, { types: ['node'], skipLibCheck: true });
});

test('the programs type-check', () => expect(complaints).toBe(''));

test('each prelude and each exception still has its block', () => {
  const count = (blocks: Snippet[], text: string) =>
    blocks.filter(({ code }) => code.includes(text)).length;
  for (const text of Object.keys(PRELUDES)) expect(count(programs, text), text).toBe(1);
  for (const text of Object.keys(NOT_RUN)) expect(count(shellBlocks, text), text).not.toBe(0);
});

test('the shell answers as its transcript shows', async () => {
  const snippet = snippets('docs/scripts.md', '').find(({ code }) => code.startsWith('$ '));
  const [, command, typed, shown] = /^\$ (.*)\n[^>]*> (.*)\nCard powered\.\n([^$]*)/.exec(
    snippet.code,
  );
  expect(await runShell({ ...snippet, code: `echo '${typed}' | ${command}` })).toBe(shown);
});

// Side by side, since most of the time goes in waiting for scans.
describe.concurrent('on the simulator and the fakes', () =>
  testExamples((one) => !needsPcscd(one)));

describeWith('on a private pcscd', [...pcscdLacks(), ...lacking('socat', TWIN_DRIVER)], () => {
  let twin: Twin;
  beforeAll(async () => {
    pcscd = await Pcscd.create();
    // pcscd is slow to see a swap, so one card with one ATR plays them all.
    const card = { atr: isoCard().atr, exchange: (command) => twinCard.exchange(command) };
    twin = await startTwin(pcscd.folder, new SimulatedReader({ card }).usb('tpdu'));
    await pcscd.start([twin.config]);
  });
  afterAll(async () => {
    await pcscd?.close();
    await twin?.stop();
  });
  testExamples(needsPcscd);
});
