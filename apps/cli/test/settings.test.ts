import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { readJson } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';

async function onSimulator(args) {
  const state = join(scratchFolder(), 'state.json');
  const result = await runJson(['--reader', 'sim', '--sim-state', state, ...args]);
  return { ...result, reader: result.status === 0 ? readJson(state).reader : undefined };
}

test.each([
  [['sleep', '90'], { sleep: 90 }, { sleepOption: 1 }],
  [['sleep', '2', 'Minutes'], { sleep: 120 }, { sleepOption: 2 }],
  [['sleep', '180s'], { sleep: 180 }, { sleepOption: 3 }],
  [['sleep', 'never'], { sleep: 'never' }, { sleepOption: 4 }],
  [['tx-power', '-12'], { txPower: -12 }, { txLevel: 1 }],
  [['tx-power', '-6dBm'], { txPower: -6 }, { txLevel: 2 }],
  [['tx-power', '−6', 'dBm'], { txPower: -6 }, { txLevel: 2 }],
  [['tx-power', '25m'], { txPower: 0 }, { txLevel: 3 }],
])('set %j reaches the reader', async (args, json, reader) => {
  expect(await onSimulator(['set', ...args])).toMatchObject({ status: 0, json, reader });
});

test.each([
  [['set', 'sleep', '2'], '90s, 2m'],
  [['set', 'tx-power', '6'], '-18, -12'],
  [['escape', '0'], 'odd number'],
  [['escape', `0720${'00'.repeat(32)}`], '--yes'],
])('%j is refused, with what to give instead', async (args, advice) => {
  const { status, json } = await onSimulator(args);
  expect(status).toBe(2);
  expect(json.error.message).toContain(advice);
});

test('after escape 07 the key no longer counts as proven', async () => {
  const folder = scratchFolder();
  const sim = ['--reader', 'sim', '--sim-state', join(folder, 'state.json')];
  const verdictsAfter = async (...body) => {
    await runJson([...sim, 'escape', '--yes', ...body], { env: { XDG_STATE_HOME: folder } });
    return readdirSync(join(folder, 'acr3901'), { recursive: true })
      .filter((name) => name.endsWith('.json'))
      .map((name) => readJson(join(folder, 'acr3901', name)).verdict)
      .filter(Boolean);
  };
  expect(await verdictsAfter('0400')).toEqual(['worked']);
  expect(await verdictsAfter('0720', '00'.repeat(32))).toEqual(['unanswered']);
});

test('escape warns of a wrong length byte', async () => {
  expect((await onSimulator(['escape', '04'])).stderr).toContain('should count the data bytes');
  expect((await onSimulator(['escape', '04', '00'])).stderr).toBe('');
});

test('escape prints the whole reply', async () => {
  expect(await onSimulator(['escape', '08', '01', '0x02'])).toMatchObject({
    json: { reply: '880100' },
    reader: { txLevel: 2 },
  });
  const rewrite = await onSimulator(['escape', '--yes', `0720${'00'.repeat(32)}`]);
  expect(rewrite.json).toEqual({ reply: '870101' });
});
