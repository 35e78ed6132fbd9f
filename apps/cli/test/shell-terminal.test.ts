import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, readJson } from '@acr3901-internal/testing/needs';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, lackingTerminal, startTerminal } from './terminal.js';

const PROMPT = 'acr3901>';
const UP = '\x1b[A';
const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

/** A shell at its first prompt. `simulate` calls a method of its simulated reader. */
async function start({ args = '--reader sim', env = {}, cwd = scratchFolder(), after = '' } = {}) {
  const control = join(cwd, 'control');
  writeFileSync(control, '');
  const terminal = startTerminal(`stty cols 80; ${CLI} ${args} shell ${after}`, {
    cwd,
    env: {
      TERM: 'xterm',
      XDG_STATE_HOME: cwd,
      SIM_CONTROL: control,
      NODE_OPTIONS: `--import=${new URL('shell-preload.js', import.meta.url)}`,
      ...env,
    },
  });
  const simulate = (...call) => appendFileSync(control, `${JSON.stringify(call)}\n`);
  // Otherwise it may be saving its history while its folder is removed.
  onTestFinished(async () => {
    simulate('signal', 'SIGTERM');
    await terminal.done;
  });
  await terminal.see(PROMPT);
  return {
    ...terminal,
    cwd,
    simulate,
    /** Types keys, and waits for the answer and the prompt after it. */
    async enter(keys: string, answer: string) {
      terminal.type(`${keys}\r`);
      return (await terminal.see(answer)) + (await terminal.see(PROMPT));
    },
    leave() {
      terminal.type('\x04');
      return terminal.done;
    },
    saved: () => readJson(join(cwd, 'acr3901/shell-history.json')).lines,
  };
}

describeWith('shell on a terminal', lackingTerminal, () => {
  test('starts with no card, and shows events around a line that is half typed', async () => {
    const shell = await start({ args: '--reader sim:none' });
    await shell.enter('0084000008', 'no card');
    shell.type('80 EE 00 00 02 ');
    await shell.see('00 02 ');
    for (const [method, said] of [
      ['insert', '* Card inserted'],
      ['sleep', '* The reader is asleep'],
      ['dropLink', '* The link is lost'],
    ]) {
      shell.simulate(method);
      await shell.see(said);
      expect(stripVTControlCharacters(await shell.see('00 02 '))).toContain(`${PROMPT} 80 EE`);
    }
    await shell.enter('48 69 00', '|Hi ');
    shell.simulate('remove');
    await shell.see('* Card removed');
    expect((await shell.leave()).status).toBe(0);
  });

  test('says when a command goes to a card that was powered anew', async () => {
    const shell = await start();
    await shell.enter('00A4000C020101', 'Success');
    expect(await shell.enter('00B0000005', 'Hello')).not.toContain('anew');
    shell.simulate('sleep');
    await shell.see('asleep');
    expect(await shell.enter('00B0000005', 'No file is selected')).toContain('powered anew');
  });

  test('keeps PINs, right, wrong, mistyped or unsent, from the file and from Up', async () => {
    const shell = await start();
    await shell.enter('00 A4 00 0C 02 0101 # the PIN is 31323334', 'Success');
    await shell.enter('00 D6 00 00 02 CA FE', 'Success');
    await shell.enter('00 20 00 80 04 31323335', 'Attempts left: 2');
    await shell.enter('raw 00 20 00 80 04 31323334', 'Success');
    await shell.enter('00 20 00 80 05 31323334', 'Bad APDU');
    await shell.enter('00 02 00 80 04 31323334', 'not supported');
    await shell.enter('31323334', 'not supported');
    shell.simulate('remove');
    await shell.see('Card removed');
    await shell.enter('00 24 00 80 08 31323334 35363738', 'no card');
    shell.type(UP.repeat(10));
    const recalled = await shell.see('02 0101');
    expect(recalled).toContain('CA FE');
    shell.type('\x03');
    expect(recalled + (await shell.see('^C'))).not.toContain('3132');
    await shell.leave();
    expect(shell.saved()).toEqual(['00 A4 00 0C 02 0101']);

    const next = await start({ cwd: shell.cwd });
    expect(await next.enter(UP, 'Success')).toContain('02 0101');
  });

  test('pin asks unseen, guards the last attempt, and leaves nothing to recall', async () => {
    const shell = await start({ args: '--reader sim --trace' });
    const answer = async (line, left, keys, said) => {
      shell.type(`${line}\r`);
      await shell.see(`PIN 80 (attempts left: ${left}): `);
      await shell.enter(keys, said);
    };
    await shell.enter('select 0103', 'Selected');
    await answer('pin 80', 3, '9876\x03', 'No PIN was given');
    await answer('pin 80', 3, '', 'No PIN was given');
    await answer('pin 80', 3, '9876', 'Wrong PIN');
    await answer('pin 80', 2, '9876', 'Wrong PIN');
    expect(await shell.enter('pin 80', 'pass --last-attempt')).not.toContain('PIN 80');
    await answer('pin 80 --last-attempt --pad 8', 1, '98\x15129\x7f34', 'PIN verified');
    expect(await shell.enter(UP, 'Selected')).toContain('select 0103');
    await shell.enter('read', '|Behind the PIN.');
    const { screen } = await shell.leave();
    expect(screen).not.toMatch(/9876|1234|39 38 37 36|31 32 33 34/);
    expect(shell.saved()).toEqual(['select 0103', 'read']);
  });

  test('pin never takes the next line of a paste for the PIN', async () => {
    const shell = await start();
    shell.type(paste('pin 80\rread\r'));
    await shell.see('No PIN was sent');
    await shell.see('was not run');
    await shell.enter('00200080', 'attempts left: 3');
  });

  test("keeps a memory card's code from both", async () => {
    const shell = await start({ args: '--reader sim:SLE4442' });
    await shell.enter('FF A4 00 00 01 06', 'Success');
    await shell.enter('FF 20 00 00 03 FF FF FF', '90 07');
    await shell.enter('FF D2 00 01 03 12 34 56', 'Success');
    expect(await shell.enter(UP, '90 0')).toContain('FF A4');
    await shell.leave();
    expect(shell.saved()).toEqual(['FF A4 00 00 01 06']);
  });

  test('completes commands and earlier APDUs, but takes a pasted tab as a space', async () => {
    const shell = await start();
    await shell.enter('res\t', 'Card reset');
    await shell.enter('00A4000C020101', 'Success');
    shell.type('00A\t');
    await shell.see('4000C020101');
    await shell.enter('', 'Success');
    await shell.enter('00\tB0\t00\t00\t05', 'Hello');
    await shell.enter(paste('00\tB0 00 01\t04'), '|ello ');
  });

  test('pastes at the cursor', async () => {
    const shell = await start();
    await shell.enter(`80EE0000034143\x1b[D\x1b[D${paste('42')}`, '|ABC ');
  });

  test.each([
    ['bracketed', paste],
    ['plain', (text) => text],
  ])('runs a %s paste in order, and none of it after a failure', async (_, wrap) => {
    const shell = await start();
    shell.type(wrap('00A4000C020101\r\n00D600000141\r\nselct\r\n00D600000142\r\n00D6'));
    await shell.see('neither hex');
    await shell.see('was not run');
    await shell.enter('00B0000005', '|Aello');
  });

  test('never resends, and runs no pasted line after a lost link', async () => {
    const shell = await start({ args: '--reader sim --trace' });
    await shell.enter('atr', 'Protocols');
    // The shell first asks whether the card is still the same.
    shell.simulate('inject', { type: 'drop-link-after', skip: 1 });
    shell.simulate('print', 'armed');
    await shell.see('armed');
    shell.type(paste('00D681000141\r00D681000142\r'));
    await shell.see('may have run');
    await shell.see('was not run');
    await shell.enter('00B0810005', '|Aello');
    expect(shell.screen().match(/> apdu command: 00 D6/g)).toHaveLength(1);
  });

  test('Ctrl-C aborts a command or clears the line, and the shell goes on', async () => {
    const shell = await start({ args: '--reader sim --trace --timeout 2' });
    await shell.enter('atr', 'Protocols');
    shell.simulate('inject', { type: 'lose-reply', skip: 1 });
    shell.simulate('print', 'armed');
    await shell.see('armed');
    shell.type('0084000008\r');
    await shell.see('apdu command');
    shell.type('\x03');
    await shell.see('Interrupted');
    await shell.see(PROMPT);
    shell.type('junk');
    await shell.see('junk');
    shell.type('\x03');
    await shell.see('^C');
    await shell.enter('help', 'raw APDU');
    expect((await shell.leave()).status).toBe(0);
  });

  test.each([
    ['exit', 0],
    ['SIGTERM', 130],
    ['SIGHUP', 130],
  ])('restores the terminal after %s', async (how, status) => {
    const shell = await start({ after: '; echo "status $?"; stty -a' });
    if (how === 'exit') shell.type('exit\r');
    else shell.simulate('signal', how);
    const { screen } = await shell.done;
    expect(screen).toContain(`status ${status}`);
    expect(screen).toMatch(/ icanon .* echo /s);
    expect(screen.match(/\?2004[hl]/g)).toEqual(['?2004h', '?2004l']);
  });

  test.each([
    [{}, true, true],
    [{ NO_COLOR: '1' }, false, true],
    [{ TERM: 'dumb' }, false, false],
  ])('with %j, colour is %s and cursor control %s', async (env, colour, control) => {
    const shell = await start({ env });
    await shell.enter('00A4040001\x7f0', 'File control information');
    const { screen } = await shell.leave();
    expect([/\[\d+m/.test(screen), screen.includes('\x1b')]).toEqual([colour, control]);
  });

  test('results sent to a file have no prompt and no colour', async () => {
    const shell = await start({ after: '> out' });
    await shell.enter('00A4000C020101', 'Card powered');
    await shell.leave();
    const out = readFileSync(join(shell.cwd, 'out'), 'utf8');
    expect(out).toMatch(/^\* Watching [ -~]+\n90 00 {2}Success\n$/);
  });
});
