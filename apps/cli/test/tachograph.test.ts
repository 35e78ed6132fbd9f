import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { europeanTachographRoots } from '@acr3901/cards/tachograph';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen, specimenTachographRoots } from '@acr3901/simulator/specimens';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith } from '@acr3901-internal/testing/needs';
import { expect, onTestFinished, test } from 'vitest';
import { downloadResuming } from '../src/commands/tachograph/resume.js';
import { holding } from './read-support.js';
import { converse, lackingTerminal } from './terminal.js';

const driver = (options?) =>
  holding(createSpecimen('tachograph', { generation: 1, lastDownloadDate: '2020-01-01' }, options));
const DOWNLOAD = ['tachograph', 'download', 'card.ddd'];
const lastDownload = async (options) => (await runJson([...options, 'read'])).json.lastDownloadDate;

test('download saves the file and leaves the card as it is', async () => {
  const [options, cwd] = [driver(), scratchFolder()];
  const { json, status, stderr } = await runJson([...options, ...DOWNLOAD], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining('SPECIMEN roots')]);
  expect(json).toMatchObject({
    file: 'card.ddd',
    size: 26493,
    dateStored: false,
    valid: true,
    driver: { surname: 'SPECIMEN', documentNumber: 'SPECIMEN00000100' },
  });
  expect(readFileSync(join(cwd, 'card.ddd'))).toHaveLength(26493);
  expect(await lastDownload(options)).toBe('2020-01-01');
});

test('the date is stored only with consent', async () => {
  const [options, cwd] = [driver({ selectsMasterFile: false }), scratchFolder()];
  const refused = await runJson([...options, ...DOWNLOAD, '--store-date'], { cwd });
  expect([refused.status, refused.json.error.code, readdirSync(cwd)]).toEqual([
    2,
    'CONSENT_REQUIRED',
    [],
  ]);
  const { json } = await runJson([...options, ...DOWNLOAD, '--store-date', '--yes'], { cwd });
  expect(json.dateStored).toBe(true);
  expect(Date.now() - Date.parse(await lastDownload(options))).toBeLessThan(25 * 3600_000);
});

test('a failed download leaves the old file', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'card.ddd'), 'old');
  const { status } = await runCli(['--reader', 'sim:piv', ...DOWNLOAD, '--overwrite'], { cwd });
  expect([status, readFileSync(join(cwd, 'card.ddd'), 'utf8')]).toEqual([1, 'old']);
});

test('a download that fails its check is saved, and gets no date', async () => {
  const [options, cwd] = [driver(), scratchFolder()];
  writeFileSync(join(cwd, 'root'), europeanTachographRoots()[0]);
  const { json, status } = await runJson(
    [...options, ...DOWNLOAD, '--anchor', 'root', '--store-date', '--yes'],
    { cwd },
  );
  expect([status, json.valid, json.error.code]).toEqual([1, false, 'VERIFY_FAILED']);
  expect(readFileSync(join(cwd, 'card.ddd'))).toHaveLength(26493);
  expect(await lastDownload(options)).toBe('2020-01-01');
});

test('verify checks a file with no reader, under the European roots unless told otherwise', async () => {
  const cwd = scratchFolder();
  await runCli([...driver(), ...DOWNLOAD], { cwd });
  const verify = async (...flags) => {
    const { status, stdout, stderr } = await runCli(
      ['tachograph', 'verify', 'card.ddd', ...flags],
      { cwd },
    );
    return `${status} ${stdout}${stderr}`;
  };
  expect(await verify()).toMatch(/^1 .*no trusted root/s);
  expect(await verify('--trust-specimen')).toMatch(/^0 Driver: Małgorzata SPECIMEN.*are valid/s);
  expect(await verify('--trust-specimen', '--at', '2051-01-01')).toMatch(/^1 .*expired/s);
  expect(await verify('--at', '2030-02-30')).toMatch(/^2 /);
  const content = readFileSync(join(cwd, 'card.ddd'));
  content[9000] ^= 1;
  writeFileSync(join(cwd, 'card.ddd'), content);
  expect(await verify('--trust-specimen')).toMatch(/^1 .*do not match their signatures: 0504\./s);
});

test("in a folder, --repeat starts from that card's last download and replaces none", async () => {
  const [options, cwd] = [driver(), scratchFolder()];
  const download = (reader, ...flags) =>
    runJson([...reader, '--trace', 'tachograph', 'download', '.', ...flags], { cwd });
  const first = await download(options, '--repeat');
  expect(first.json.file).toMatch(/^C_\d{8}_\d{4}_M_SPECIMEN_SPECIMEN00000100\.DDD$/);
  const other = { generation: 1, surname: '../SPECIMEN', documentNumber: 'SPECIMEN/2' };
  const stranger = await download(holding(createSpecimen('tachograph', other)), '--repeat');
  expect([stranger.json.file, stranger.json.previous]).toEqual([
    expect.stringMatching(/_M_-SPECIMEN_SPECIMEN-2\.DDD$/),
    undefined,
  ]);
  writeFileSync(join(cwd, 'notes.ddd'), 'no download');

  expect((await runCli([...options, 'tachograph', 'drive', '7'])).status).toBe(0);
  const [second, full] = [await download(options, '--repeat'), await download(options)];
  expect(second.json).toMatchObject({ previous: first.json.file, valid: true });
  expect(second.stderr.split('\n').length).toBeLessThan(0.7 * full.stderr.split('\n').length);
  const [a, b, c] = [first, second, full].map(({ json }) => readFileSync(join(cwd, json.file)));
  expect([a.equals(b), b.equals(c), readdirSync(cwd).length]).toEqual([false, true, 5]);
});

test('a folder that is not there is refused before the reader is opened', async () => {
  const { status, stderr } = await runCli(
    ['--trace', ...driver(), 'tachograph', 'download', 'none/'],
    { cwd: scratchFolder() },
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^[^\n]*none\/[^\n]*\n$/)]);
});

/** A download during which `fault` happens at each of these commands. */
async function downloadWithFault(commands, fault) {
  const card = createSpecimen('tachograph', { generation: 1 });
  const seen = { commands: 0, resumed: 0 };
  const exchange = (command) => {
    if (commands.includes(++seen.commands)) fault(simulator);
    return card.exchange(command);
  };
  const simulator = new SimulatedReader({ card: { ...card, exchange } });
  const reader = await openBluetooth(simulator);
  onTestFinished(() => reader.close());
  const options = { anchors: specimenTachographRoots('p256'), onResume: () => seen.resumed++ };
  return { ...(await downloadResuming(reader, options)), seen };
}

test('a download goes on after each dropped link', async () => {
  const whole = await downloadWithFault([], () => {});
  const { content, seen } = await downloadWithFault([50, 160], (simulator) => simulator.dropLink());
  expect([content, seen.resumed]).toEqual([whole.content, 2]);
  // From the start each time it would take 160 more.
  expect(seen.commands).toBeLessThan(whole.seen.commands + 100);
});

test('a download goes on after the reader has slept', async () => {
  const { content, seen } = await downloadWithFault([50], (simulator) => simulator.sleep());
  expect([content.length, seen.resumed]).toEqual([26493, 1]);
});

test('a card that is swapped in while the link is down is not downloaded in its place', async () => {
  const other = createSpecimen('tachograph', { generation: 1, documentNumber: 'SPECIMEN00000200' });
  const swapping = downloadWithFault([50], (simulator) => {
    simulator.dropLink();
    simulator.remove();
    simulator.insert(other);
  });
  await expect(swapping).rejects.toThrow('The card was changed');
});

test('a download ends when the card is taken out', async () => {
  await expect(downloadWithFault([50], (simulator) => simulator.remove())).rejects.toMatchObject({
    code: 'CARD_REMOVED',
  });
});

describeWith('tachograph in a terminal', lackingTerminal, () => {
  test('asks before storing the date, and draws a bar', async () => {
    const line = [...driver(), ...DOWNLOAD, '--store-date'].join(' ');
    const { status, screen } = await converse(line, [['go ahead: ', 'yes\r']]);
    expect(status).toBe(0);
    expect(screen).toMatch(
      /\[#+-+\] 50% of 26493 bytes.*Saved 26493 bytes.*Stored the download date/s,
    );
  });

  test('leaves no file after Ctrl-C', async () => {
    const cwd = scratchFolder();
    const line = `--reader sim:tachograph --packet-delay 1 ${DOWNLOAD.join(' ')}`;
    const { status } = await converse(line, [['% of', '\x03']], { cwd });
    expect([status, readdirSync(cwd)]).toEqual([130, []]);
  });
});
