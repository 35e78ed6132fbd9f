// The built command on a real kernel, with the simulator as the reader. See README.md.

import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CHALLENGE, GET_CHALLENGE, vanishingReader } from './checks.js';
import { boot, type Guest, QEMU, unprepared } from './guest.js';

const DEBIAN_12 = 'bookworm-6.12';
const DEBIAN_13 = 'trixie-6.12';
const TIME = 300_000;
const ROUNDS = Number(process.env.ACR3901_GUEST_ROUNDS ?? 1);
const DROPS = Number(process.env.ACR3901_GUEST_DROPS ?? 2);

let guest: Guest;

/** The tests of one suite share a guest, and run in order. */
function inGuest(name: string, setUp: string) {
  beforeAll(async () => {
    guest = await boot(name);
    await guest.succeed(setUp);
  }, TIME);
  afterAll(() => guest?.stop());
}

describeWith('Debian 12 under QEMU', [...lacking(QEMU), ...unprepared(DEBIAN_12)], () => {
  function failsWhenTheReaderVanishes(machine) {
    test('a reader that vanishes fails the call by its timeout, and timers fire meanwhile', async () => {
      const result = await vanishingReader(guest, machine);
      expect(result.sound, JSON.stringify(result)).toBe(true);
    });
  }

  describe('with bluetoothd 5.66', { timeout: TIME }, () => {
    inGuest(DEBIAN_12, 'bluez_up le && trace_up');

    test('an ordinary user sends an APDU by the default route, and no adapter is reset', async () => {
      expect(await guest.succeed(`as_user $acr3901 ${GET_CHALLENGE}`)).toMatch(CHALLENGE);
      await guest.succeed('is_idle');
      const commands = await guest.succeed(
        "trace | grep -E 'HCI Command|MGMT Command|Close Index'",
      );
      expect(commands).toContain('LE Create Connection');
      expect(commands).not.toMatch(/Reset|Set Powered|Close Index/);
    });

    test('the next program takes over the connection that a killed one leaves', async () => {
      await guest.succeed('su user -c "exec $acr3901 watch" > /tmp/watch.log 2>&1 & watch=$!');
      await guest.succeed('await grep -i present /tmp/watch.log && kill -9 $watch && is_connected');
      expect(await guest.succeed(`as_user $acr3901 ${GET_CHALLENGE}`)).toMatch(CHALLENGE);
    });

    test('a reader that bluetoothd has been told to remember is found like any other', async () => {
      await guest.succeed('bluetoothctl trust $reader');
      expect(await guest.succeed('as_user $acr3901 --reader ble scan --duration 3')).toMatch(
        /^ble:00aa01010001 +ACR3901U-S1-000001$/,
      );
    });

    failsWhenTheReaderVanishes('bluez');

    test('once it has vanished, a scan does not list it', async () => {
      expect(await guest.succeed('bluetoothctl devices')).toContain('ACR3901U-S1');
      const scan = await guest.succeed(
        'as_user $acr3901 --json --reader ble scan --duration 2 2> /dev/null',
      );
      expect(JSON.parse(scan).readers).toEqual([]);
    });
  });

  describe('without bluetoothd', { timeout: TIME }, () => {
    inGuest(DEBIAN_12, 'bare_up le && trace_up');

    test('the default route is noble, whose connection parameters reach the adapter', async () => {
      expect(await guest.succeed(`as_user $acr3901 ${GET_CHALLENGE}`)).toMatch(CHALLENGE);
      const request = await guest.succeed("trace | grep -A 14 'Command: LE Create Connection'");
      expect(request).toMatch(
        /Max connection interval: 15.00 msec.*Supervision timeout: 4000 msec/s,
      );
    });

    test('the kernel leaves an idle connection alone, and Ctrl-C ends it', async () => {
      await guest.succeed('$acr3901 watch > /tmp/watch.log 2>&1 & watch=$!');
      await guest.succeed('await grep -i present /tmp/watch.log && sleep 4 && is_connected');
      expect(await guest.run('kill -INT $watch; wait $watch')).toMatchObject({ status: 130 });
      expect(await guest.succeed('is_idle && cat /tmp/watch.log')).not.toMatch(/disconnected/i);
    });

    failsWhenTheReaderVanishes('bare');

    describe('on USB', () => {
      beforeAll(() => guest.succeed('usb_up'), TIME);

      test('an APDU goes through usbfs', async () => {
        expect(await guest.succeed(`$acr3901 --reader usb ${GET_CHALLENGE}`)).toMatch(CHALLENGE);
      });

      test("and through pcscd with ACS's own driver", async () => {
        expect(await guest.succeed('pcscd_up && cat /tmp/pcscd.log')).toContain('acsccid');
        expect(await guest.succeed(`$acr3901 --reader pcsc ${GET_CHALLENGE}`)).toMatch(CHALLENGE);
      });
    });
  });
});

describeWith('Debian 13 under QEMU', [...lacking(QEMU), ...unprepared(DEBIAN_13)], () => {
  const SPECIMEN = /Surname +SPECIMEN/;

  async function readsEveryTime() {
    const failures = [];
    for (let round = 0; round < ROUNDS; round++) {
      const { status, output } = await guest.run('as_user $acr3901 read');
      if (status !== 0 || !SPECIMEN.test(output)) failures.push(output);
    }
    expect(failures).toEqual([]);
  }

  function readsOn(adapter: 'le' | 'dual') {
    inGuest(DEBIAN_13, `bluez_up ${adapter} estonian-id belgian-id`);

    test('an ordinary user reads a card by the default route', async () => {
      expect(await guest.succeed('/usr/libexec/bluetooth/bluetoothd -v')).toBe('5.82');
      await readsEveryTime();
    });

    test('and while another program scans', async () => {
      await guest.succeed("other_up && other_types 'scan on' 'Discovery started'");
      if (adapter === 'le') await guest.succeed('advertiser_up');
      onTestFinished(() =>
        guest.run(adapter === 'le' ? 'advertiser_down; other_down' : 'other_down'),
      );
      await readsEveryTime();
    });
  }

  describe('with bluetoothd 5.82 and an LE-only adapter', { timeout: TIME * ROUNDS }, () => {
    readsOn('le');

    test("another program's old subscription is named, and no key is used", async () => {
      await guest.succeed('other_up && other_subscribes');
      onTestFinished(() => guest.run('other_down'));
      const before = await guest.succeed('await is_idle && cat /tmp/peripheral.log');
      expect(await guest.run('as_user $acr3901 read')).toMatchObject({
        status: 1,
        output: expect.stringMatching(/another program.*subscribed/),
      });
      expect(await guest.succeed('cat /tmp/peripheral.log')).toBe(before);
    });
  });

  describe('with bluetoothd 5.82 and a dual-mode adapter', { timeout: TIME * ROUNDS }, () => {
    readsOn('dual');

    test('`read --watch` reads a second card after the reader was off for a while', async () => {
      await guest.succeed(
        'su user -c "exec $acr3901 read --watch" > /tmp/cards 2> /tmp/notes.log & watch=$!',
      );
      onTestFinished(() => guest.run('kill -INT $watch; wait $watch'));
      await guest.succeed('await grep SPECIMEN /tmp/cards && reader_power off');
      // It stays off until a whole search has failed.
      await guest.succeed("await grep 'No Bluetooth reader' /tmp/notes.log");
      await guest.succeed('swap_card && reader_power on && await has_lines 2 . /tmp/cards');
      const lines = (await guest.succeed('cat /tmp/cards')).split('\n');
      expect(lines.map((line) => JSON.parse(line).type)).toEqual(['estonian-id', 'belgian-id']);
    });

    test('`watch` notices every link that the adapter reports lost', {
      timeout: TIME * DROPS,
    }, async () => {
      await guest.succeed('trace_up');
      await guest.succeed('su user -c "exec $acr3901 watch" > /tmp/watch.log 2>&1 & watch=$!');
      onTestFinished(() => guest.run('kill -INT $watch; wait $watch; await is_idle'));
      for (let links = 1; links <= DROPS + 1; links++) {
        await guest.succeed(`await has_lines ${links} ^Watching /tmp/watch.log`);
        if (links <= DROPS) await guest.succeed('drop_link');
      }
      const count = async (lines: string) => Number((await guest.run(lines)).output);
      expect(await count("trace | grep -c 'Event: Disconnect Complete'")).toBe(DROPS);
      expect(await count("grep -c 'link is lost' /tmp/watch.log")).toBe(DROPS);
    });
  });
});
