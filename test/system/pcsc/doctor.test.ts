import { toHex } from '@acr3901/codec';
import { openReader } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { runJson } from '@acr3901-internal/testing/cli';
import { byId, onTree } from '@acr3901-internal/testing/machine/doctor-tree';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { Pcscd, PLIST, pcscdLacks, TWIN_DRIVER } from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin } from '@acr3901-internal/testing/pcsc/twin';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';

const missing = [...pcscdLacks(), ...lacking('socat', TWIN_DRIVER, PLIST)];

describeWith('doctor through the real pcscd', missing, () => {
  let rig: Pcscd;

  beforeAll(async () => {
    rig = await Pcscd.create();
  });
  afterAll(() => rig.close());

  /** Returns the list to which every message to the reader is added. */
  async function plugIn({ escapes = true, name = 'ACR3901U' } = {}) {
    const sent = [];
    const link = await new SimulatedReader({ card: isoCard() }).usb('tpdu').connect();
    const write = (message) => sent.push(toHex(message)) && link.write(message);
    const twin = await startTwin(rig.folder, { connect: async () => ({ ...link, write }) });
    onTestFinished(async () => {
      await rig.stop();
      await twin.stop();
    });
    await rig.start([twin.config.replace('ACR3901U', name)], { escapes });
    return sent;
  }

  async function doctor(route = 'pcsc') {
    const result = await runJson(['--reader', route, 'doctor'], { env: onTree() });
    return { ...result, ...byId(result.json.reader) };
  }

  test("it asks the firmware, and leaves another program's card session alone", async () => {
    const sent = await plugIn();
    const reader = await openReader(pcscEndpoint());
    onTestFinished(() => reader.close());
    const card = await reader.connect();
    await card.transmit('00A4000C020101');
    sent.length = 0;
    expect(await doctor()).toMatchObject({
      status: 0,
      firmware: { seen: '"V1.23"' },
      presence: { seen: 'a card' },
    });
    const others = sent.filter((message) => !message.startsWith('65'));
    expect(others.map((message) => message.slice(0, 2) + message.slice(20))).toEqual([
      '6B0200',
      '6B0400',
      '6B0900',
      '6B0E00',
    ]);
    expect((await card.transmit('00B000000A')).sw).toBe(0x9000);
  });

  test('refused escapes come with the remedy', async () => {
    await plugIn({ escapes: false });
    expect(await doctor()).toMatchObject({
      status: 0,
      'tx-power': { status: 'unobserved' },
      json: { advice: expect.stringContaining('ifdDriverOptions') },
    });
  });

  test('another model gets no escape, and its name is not given away', async () => {
    const sent = await plugIn({ name: 'Other (SN4815)' });
    const [named, unnamed] = [await doctor('pcsc:Other'), await doctor()];
    expect(named).toMatchObject({ status: 0, firmware: { status: 'unobserved' } });
    expect(unnamed).toMatchObject({ status: 1, json: { error: { code: 'NOT_FOUND' } } });
    expect(named.stdout + unnamed.stdout + unnamed.stderr).not.toContain('4815');
    expect(sent.filter((message) => message.startsWith('6B'))).toEqual([]);
  });

  test('with no service, the machine is still reported', async () => {
    expect(await doctor()).toMatchObject({
      status: 1,
      json: { reader: [], machine: expect.any(Array), error: { code: 'UNAVAILABLE' } },
    });
  });
});
