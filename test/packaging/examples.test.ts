import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { root } from '@acr3901-internal/testing/needs';
import { fakeAdapter, IDLE } from '@acr3901-internal/testing/noble/rig';
import { until } from '@acr3901-internal/testing/pcsc/pcscd';
import { start, succeed } from '@acr3901-internal/testing/processes';
import { describe, expect, test } from 'vitest';

const EXAMPLES = [
  { name: 'memory-card', args: ['SLE4442'], prints: /\(header\).*\n {2}A2 13 10 91/ },
  { name: 'read-card', args: [], prints: /Surname: 'SPECIMEN'/ },
  { name: 'read-file', args: ['0101'], prints: /^(([\dA-F]{2}\s){16}){64}$/ },
  { name: 'testing', args: [], prints: /^([\dA-F]{2}\s){8}$/ },
  { name: 'verify-pin', args: ['80'], input: '1234\n', prints: /The PIN is right/ },
  { name: 'wait-for-cards', args: ['1'], prints: toHex(isoCard().atr, ' ') },
];
const TSX = [process.execPath, '--import', 'tsx'];

/** One that does not exit by itself is killed, and has no status. */
function startExample(
  name: string,
  args: string[],
  { scene = {}, input = '', state = scratchFolder() } = {},
) {
  const { env, report } = fakeAdapter(scene);
  const running = start([...TSX, `examples/${name}/main.ts`, ...args], {
    cwd: root,
    env: { ...env, XDG_STATE_HOME: state },
  });
  running.child.stdin.write(input);
  const interruptAt = async (text: string) => {
    await until(text, () => running.output.stderr.includes(text));
    running.child.kill('SIGINT');
    return (await running.done).status;
  };
  return { ...running, report, interruptAt };
}

test('every example is tested and listed', () => {
  const has = (name: string, file: string) => existsSync(join(root, 'examples', name, file));
  const names = readdirSync(join(root, 'examples')).filter((name) => has(name, 'main.ts'));
  expect(names.filter((name) => !has(name, 'test'))).toEqual(EXAMPLES.map(({ name }) => name));
  const page = readFileSync(join(root, 'examples/README.md'), 'utf8');
  for (const name of names) expect(page).toContain(`[\`${name}\`]`);
});

describe.each(EXAMPLES)('$name', ({ name, args, input, prints }) => {
  test('works on the simulator, and says that it is one', async () => {
    const { done, report } = startExample(name, [...args, '--reader', 'sim'], { input });
    const { status, stdout, stderr } = await done;
    expect(stdout).toMatch(prints);
    expect(stderr).toContain('simulated');
    expect({ status, ...report() }).toMatchObject({ status: 0, attempts: 0 });
  });

  test('ends on Ctrl-C, and lets go of the reader', async () => {
    const scene = { readers: [{ empty: true }] };
    const { interruptAt, report } = startExample(name, args, { scene });
    expect(await interruptAt('Insert a card.')).toBe(130);
    expect(report()).toMatchObject({ attempts: 1, ...IDLE });
  });
});

test('an example works over Bluetooth', async () => {
  const { done, report } = startExample('read-file', ['0101']);
  expect(await done).toEqual({
    status: 0,
    stdout: expect.stringMatching(EXAMPLES[2].prints),
    stderr: '',
  });
  expect(report()).toMatchObject({ attempts: 1, ...IDLE });
});

test('a wrong key is tried once, however often one runs, and nothing falls back', async () => {
  const options = { scene: { readers: [{ masterKey: '5A'.repeat(16) }] }, state: scratchFolder() };
  for (const [run, { name, args }] of EXAMPLES.entries()) {
    const { done, report } = startExample(name, args, options);
    expect(await done).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('key') });
    expect(report()).toEqual({ attempts: 1, wrongKeys: run === 0 ? 1 : 0, ...IDLE });
  }
});

test('a closed pipe is no crash, and the reader is let go', async () => {
  const { child, done, report } = startExample('read-file', ['0101']);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 130, stderr: '' });
  expect(report()).toMatchObject(IDLE);
});

test.each([
  ['read-file', 'EEEE', '', /not found/],
  ['read-file', '1', '', /4 hex digits/],
  ['memory-card', 'SLE', '', /Name the chip/],
  ['verify-pin', '80', '0000\n', /Wrong PIN.*2/],
  ['verify-pin', '80', '\n', /none was sent/],
])('%s %s with input %j fails with the cause', async (name, argument, input, message) => {
  const { done } = startExample(name, [argument, '--reader', 'sim'], { input });
  expect(await done).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
});

test.each([
  ['verify-pin', '80', 'PIN: '],
  ['wait-for-cards', '2', 'Take the card out.'],
])('%s %s ends on Ctrl-C at "%s"', async (name, argument, text) => {
  expect(await startExample(name, [argument, '--reader', 'sim']).interruptAt(text)).toBe(130);
});

test("the example's own tests pass", async () => {
  const tests = ['--test-reporter=tap', 'examples/testing/application.test.ts'];
  expect(await succeed([...TSX, ...tests], { cwd: root })).toMatch(/^# pass 3$/m);
});
