import { toHex } from '@acr3901/codec';
import { openMemoryCard } from '@acr3901/memory-cards';
import { openReader } from '@acr3901/reader';
import { isoCard, memoryChip, SimulatedReader } from '@acr3901/simulator';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { nextEvent, pattern } from '@acr3901-internal/testing/cards';
import { runJson } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import {
  Pcscd,
  PLIST,
  pcscdLacks,
  TWIN_DRIVER,
  VPCD_DRIVER,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin, TWIN_READER } from '@acr3901-internal/testing/pcsc/twin';
import { readerSuite } from '@acr3901-internal/testing/reader/suite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

const missing = [...pcscdLacks(), ...lacking('socat', TWIN_DRIVER, VPCD_DRIVER, PLIST)];

describeWith('the real libccid over the simulated reader', missing, () => {
  let rig: Pcscd;

  beforeAll(async () => {
    rig = await Pcscd.create();
  });
  afterAll(() => rig.close());

  async function plugIn(simulator: SimulatedReader, options?: { escapes: boolean }, others = []) {
    const twin = await startTwin(rig.folder, simulator.usb('tpdu'));
    onTestFinished(async () => {
      await rig.stop();
      await twin.stop();
    });
    await rig.start([twin.config, ...others], options);
    return twin;
  }

  async function open(simulator: SimulatedReader, options?: { escapes: boolean }) {
    await plugIn(simulator, options);
    const reader = await openReader(pcscEndpoint());
    onTestFinished(() => reader.close());
    return reader;
  }

  describe('the Reader suite over PC/SC', () => readerSuite(open));

  test('the built CLI finds the reader and reads the card', async () => {
    const card = isoCard();
    await plugIn(new SimulatedReader({ card }));
    const run = async (...args: string[]) => {
      const { status, json, stderr } = await runJson(['--reader', 'pcsc', ...args]);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      return json;
    };
    expect(await run('info')).toMatchObject({ name: TWIN_READER, firmware: 'V1.23' });
    expect(await run('atr')).toMatchObject({ atr: toHex(card.atr) });
    const read = await run('apdu', '00A4000C020101', '00B000000A');
    expect(JSON.stringify(read)).toContain(toHex(Buffer.from('Hello from')));
  });

  test('a reader that fails ends its own link and no other, and is found again', async () => {
    const simulator = new SimulatedReader({ card: isoCard() });
    const twin = await plugIn(simulator, undefined, [vpcdConfig()]);
    const reader = await openReader(pcscEndpoint());
    const bystander = await openReader(pcscEndpoint({ name: VPCD_READER }), { reconnect: false });
    onTestFinished(async () => void (await Promise.all([reader.close(), bystander.close()])));
    await reader.connect();
    const lost = nextEvent(reader, 'disconnected');
    await twin.stop();
    await lost;
    await expect(reader.connect()).rejects.toMatchObject({ code: 'NOT_FOUND' });
    expect(await bystander.presence()).toBe('absent');

    await plugIn(simulator);
    expect((await (await reader.connect()).transmit('00 84 00 00 08')).sw).toBe(0x9000);
  });

  test('a refused escape names the setting, and APDUs still work', async () => {
    const reader = await open(new SimulatedReader({ card: isoCard() }), { escapes: false });
    const card = await reader.connect();
    await expect(reader.firmwareVersion()).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining('ifdDriverOptions'),
    });
    expect((await card.transmit('00 84 00 00 08')).sw).toBe(0x9000);
  });

  test("an escape that the reader refuses is the reader's error, and leaves the card alone", async () => {
    const reader = await open(new SimulatedReader({ card: isoCard() }));
    const card = await reader.connect();
    await expect(reader.escape('55 00')).rejects.toMatchObject({ code: 'READER_ERROR' });
    expect(await reader.firmwareVersion()).toBe('V1.23');
    expect((await card.transmit('00 84 00 00 08')).sw).toBe(0x9000);
  });

  test('a card that is mute at power-on works only as a memory card', async () => {
    const chip = memoryChip('SLE4442');
    const mute = { atr: new Uint8Array(), exchange: (command) => chip.exchange(command) };
    const reader = await open(new SimulatedReader({ card: mute }));
    await expect(reader.connect()).rejects.toMatchObject({
      code: 'READER_ERROR',
      message: expect.stringContaining('memoryCard'),
    });
    const card = await reader.connect({ memoryCard: true });
    expect(card.atr).toHaveLength(0);
    const memory = await openMemoryCard(card, 'SLE4442');
    await memory.presentCode(Uint8Array.of(0xff, 0xff, 0xff));
    await memory.write(0x40, pattern(8));
    expect(chip.memory.slice(0x40, 0x48)).toEqual(pattern(8));
    expect(await reader.presence()).toBe('powered');
  });
});
