import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, runJson, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { readJson } from '@acr3901-internal/testing/needs';
import { expect, test, vi } from 'vitest';

const NEW = '0F1E2D3C4B5A69788796A5B4C3D2E1F0';

function bench(card = 'iso') {
  const cwd = scratchFolder();
  const options = { cwd, env: { XDG_STATE_HOME: scratchFolder() } };
  const words = (line, file = 'state.json') =>
    `--reader sim:${card} --sim-state ${file} ${line}`.split(' ');
  return {
    cwd,
    state: join(cwd, 'state.json'),
    run: (line, file?) => runJson(words(line, file), options),
    async watch() {
      const watching = startCli(words('watch'), options);
      await vi.waitUntil(() => watching.output.stdout, 30_000);
      return watching;
    },
  };
}

test('writes that start together all land, under whichever name they give the file', async () => {
  const { run, cwd, state } = bench('AT24C02');
  await run('atr');
  symlinkSync(state, join(cwd, 'link.json'));
  const write = (i) => run(`mem write ${i} A${i} --card AT24C02`, i % 2 ? 'link.json' : undefined);
  const results = await Promise.all([0, 1, 2, 3].map(write));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect((await run('mem read 0 4 --card AT24C02')).json.data).toBe('A0A1A2A3');
  expect(readdirSync(cwd).sort()).toEqual(['link.json', 'state.json']);
});

test('beside watch a rotation is refused, and once watch is killed it goes ahead', async () => {
  const { run, watch, cwd, state } = bench();
  writeFileSync(join(cwd, 'new.key'), NEW);
  const { child, done } = await watch();
  expect(await run('key rotate new.key --yes')).toMatchObject({
    status: 1,
    json: { error: { code: 'UNAVAILABLE', message: expect.stringContaining('Another command') } },
  });
  child.kill('SIGKILL');
  await done;
  expect((await run('key rotate new.key --yes')).status).toBe(0);
  expect(readJson(state).reader.masterKey).toBe(NEW);
  expect(readdirSync(cwd).sort()).toEqual(['new.key', 'state.json']);
});

test('the state file is refused as a backup', async () => {
  const { run, cwd } = bench();
  writeFileSync(join(cwd, 'new.key'), NEW);
  expect((await run('key rotate new.key --yes --backup ./state.json')).status).toBe(2);
});

test('a state that something else has changed meanwhile is not overwritten', async () => {
  const { watch, state } = bench();
  const { child, done } = await watch();
  const edited = readFileSync(state, 'utf8').replace('FF'.repeat(16), NEW);
  writeFileSync(state, edited);
  child.kill('SIGINT');
  expect((await done).stderr).toContain('was not saved');
  expect(readJson(state).reader.masterKey).toBe(NEW);
});

test('a specimen is named in any case, and is kept with its PIN attempts', async () => {
  const { run, cwd } = bench('PIV');
  const SELECT = '00A4040009A00000030800001000';
  await run(`apdu ${SELECT} 0020008008303030303030FFFF`);
  const again = (reader) =>
    runCli(['--reader', reader, '--sim-state', 'state.json', 'apdu', SELECT, '00200080'], { cwd });
  expect((await again('sim')).stdout).toMatch(/63 ?C2/);
  expect(await again('sim:thai-id')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds the card piv'),
  });
});

test('an unknown card is refused with the names of the chips and the specimens', async () => {
  expect(await runCli(['--reader', 'sim:thai', 'atr'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/SLE4442.*thai-id/),
  });
});

test('a state that would be too large to read again is not written', async () => {
  const { run, state } = bench();
  await run('atr');
  const saved = readJson(state);
  saved.card.files = Array(65_000).fill({ id: 1, data: '' });
  const compact = JSON.stringify(saved);
  writeFileSync(state, compact);
  expect((await run('atr')).json.error.message).toContain('limit of 4 MB');
  expect(readFileSync(state, 'utf8')).toBe(compact);
});
