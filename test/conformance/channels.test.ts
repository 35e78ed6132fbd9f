// What someone who brings another PC/SC library may pass by mistake.
import { identifyCard, openSigner, readCard, verifyCard } from '@acr3901/cards';
import { downloadTachograph } from '@acr3901/cards/tachograph';
import { pinState, readBinary, readRecords, select, transmit, verifyPin } from '@acr3901/iso7816';
import { parseScript, runScript } from '@acr3901/iso7816/script';
import { openMemoryCard } from '@acr3901/memory-cards';
import { expect, test } from 'vitest';

const CALLS = {
  readCard,
  identifyCard,
  verifyCard,
  downloadTachograph,
  readBinary,
  readRecords,
  openSigner: (channel) => openSigner(channel, { key: 'sign' }),
  transmit: (channel) => transmit(channel, '0084000008'),
  select: (channel) => select(channel, { file: 0x3f00 }),
  pinState: (channel) => pinState(channel, { reference: 0x80 }),
  verifyPin: (channel) => verifyPin(channel, '1234', { reference: 0x80 }),
  runScript: (channel) => runScript(channel, parseScript('0084000008')),
  openMemoryCard: (channel) => openMemoryCard(channel, 'SLE4442'),
};

const transmitOk = async () => Buffer.of(0x90, 0);

const MISTAKES = {
  nothing: undefined,
  'a promise of a channel': Promise.resolve({ exchange: transmitOk }),
  "the other library's card": { transmit: transmitOk },
  'the function itself': transmitOk,
  'an exchange that forgets to return': { async exchange() {} },
  'an exchange that gives hex': { exchange: async () => '9000' },
  'an exchange that gives a parsed answer': { exchange: async () => ({ sw: 0x9000 }) },
  'an ATR as hex': { exchange: transmitOk, atr: '3B00' },
};

test.each(Object.keys(CALLS))('%s refuses what is no channel', async (name) => {
  for (const [mistake, channel] of Object.entries(MISTAKES)) {
    await expect(CALLS[name](channel), mistake).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  }
});
