// The built command on a real kernel, with the simulator as the reader. See README.md.

import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHALLENGE, GET_CHALLENGE, vanishingReader } from './checks.js';
import { boot, type Guest, QEMU, unprepared } from './guest.js';

const SERIES = '6.12';
const TIME = 300_000;

describeWith(`Linux ${SERIES} under QEMU`, [...lacking(QEMU), ...unprepared(SERIES)], () => {
  let guest: Guest;

  /** The tests of one suite share a guest, and run in order. */
  function inGuest(setUp: string) {
    beforeAll(async () => {
      guest = await boot(SERIES);
      await guest.succeed(setUp);
    }, TIME);
    afterAll(() => guest?.stop());
  }

  function failsWhenTheReaderVanishes(machine) {
    test('a reader that vanishes fails the call by its timeout, and timers fire meanwhile', async () => {
      const result = await vanishingReader(guest, machine);
      expect(result.sound, JSON.stringify(result)).toBe(true);
    });
  }

  describe('with bluetoothd', { timeout: TIME }, () => {
    inGuest('bluez_up le && trace_up');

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
    inGuest('bare_up le && trace_up');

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
