import { verify, X509Certificate } from 'node:crypto';
import { readCard, signWithPiv } from '@acr3901/cards';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { describeWith } from '@acr3901-internal/testing/needs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { caseNamed, comparable, expectedOf, missing, sha256 } from './vectors.js';

describeWith('recorded exchanges', missing, () => {
  describe.each(['Bluetooth', 'USB'])('over %s', (link) => {
    /** A card that takes these commands, byte for byte and in order, and no others. */
    async function replay({ atr }, exchanges) {
      const left = [...exchanges];
      const strays = [];
      const exchange = (command) => {
        if (toHex(command) === left[0]?.[0]) return fromHex(left.shift()[1]);
        strays.push(toHex(command));
        return fromHex('6F00');
      };
      const simulator = new SimulatedReader({ card: { atr: fromHex(atr), exchange } });
      const reader = await (link === 'USB' ? openUsb(simulator.usb()) : openBluetooth(simulator));
      onTestFinished(async () => {
        await reader.close();
        expect({ strays, left }).toEqual({ strays: [], left: [] });
      });
      return reader.connect();
    }

    test('SmartPGP', async () => {
      const vector = caseNamed('openpgp-smartpgp');
      const card = await replay(vector, vector.exchanges);
      expect(await readCard(card, { type: 'openpgp' })).toStrictEqual(expectedOf(vector));
    });

    describe('PivApplet', () => {
      const vector = caseNamed('piv-pivapplet');
      const { pin, wrongPin, message, signatures, certificateSha256 } = vector?.signing ?? {};
      const pick = (...numbers) => numbers.map((number) => vector.exchanges[number]);
      // SELECT, the slot's certificate, discovery, and the PIN's state.
      const before = { '9A': [0, 3, 4, 5, 2, 10], '9C': [0, 6, 7, 2, 10] };
      // The recording ends before it.
      const logOut = ['0020FF80', '9000'];
      const sign = async (slot, numbers, options = {}) => {
        const card = await replay(vector, [...pick(...before[slot], ...numbers), logOut]);
        return signWithPiv(card, {
          slot,
          data: fromHex(message),
          hash: 'SHA-256',
          pin,
          ...options,
        });
      };
      const read = async () =>
        readCard(await replay(vector, vector.exchanges.slice(0, 11)), { type: 'piv' });

      test('is read', async () => {
        const data = await read();
        expect(comparable(data)).toStrictEqual(expectedOf(vector));
        for (const { slot, der } of data.certificates) {
          expect(sha256(der).toUpperCase()).toBe(certificateSha256[slot]);
        }
      });

      test('signs with RSA in 11 APDUs, and with ECDSA in 8', async () => {
        expect(toHex(await sign('9A', [12, 13, 14, 15]))).toBe(signatures['9A']);
        expect(toHex(await sign('9C', [16, 17]))).toBe(signatures['9C']);
      });

      test('gives r and s on request', async () => {
        const { publicKey } = new X509Certificate((await read()).certificates[1].der);
        const signature = await sign('9C', [16, 17], { format: 'raw' });
        const key = { key: publicKey, dsaEncoding: 'ieee-p1363' } as const;
        expect(verify('sha256', fromHex(message), key, signature)).toBe(true);
      });

      test('refuses a wrong PIN, and a signature', async () => {
        await expect(sign('9A', [11], { pin: wrongPin })).rejects.toMatchObject({
          code: 'WRONG_CODE',
          attemptsLeft: 4,
        });
        await expect(sign('9C', [16, 18])).rejects.toMatchObject({
          code: 'CARD_STATUS',
          sw: 0x6982,
        });
      });
    });

    // The modem asked for descriptions and whole names, so its SELECTs are not ours. The card's
    // recorded statuses and contents are.
    test("a SIM's answers to a modem", async () => {
      const vector = caseNamed('sim-sysmoisim');
      const recorded = (select, number) => [select, vector.exchanges[number][1]];
      const card = await replay(vector, [
        recorded('00A4080C022FE2', 0),
        vector.exchanges[2],
        recorded('00A4040C07A0000000871002', 6),
        recorded('00A4000C026F46', 12),
        vector.exchanges[14],
        recorded('00A4000C026F07', 9),
        vector.exchanges[11],
      ]);
      expect(await readCard(card, { type: 'sim' })).toStrictEqual(expectedOf(vector));
    });
  });
});
