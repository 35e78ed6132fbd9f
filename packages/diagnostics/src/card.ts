import { fromHex, toHex } from '@acr3901/codec';
import { parseAtr, parseResponse } from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';
import { type Acr3901Error, hasCode, type Presence } from '@acr3901/types';
import type { CheckId } from './checks.js';
import { readerCodeOf } from './escapes.js';
import { joinUnique, type Outcome, observed, plural, unobserved } from './finding.js';
import type { DiagnosticRun, GetReader } from './run.js';

const PROCESSOR_CHECKS: CheckId[] = ['parameters', 'apdu', 'get-response', 'extended-apdu'];
const WITH_CARD: CheckId[] = ['power-on', ...PROCESSOR_CHECKS, 'memory-card', 'power-off'];
export const CARD_CHECKS: CheckId[] = ['no-card', ...WITH_CARD];

/** Selects the master file, which is where a card stands after a reset anyway. */
const SELECT = '00 A4 00 00 02 3F00';
const EXTENDED_SELECT = '00 A4 00 00 000002 3F00';
const READ_LENGTH = 4;

/** The reader makes up an ATR of 3B 04 and four bytes for a memory card. */
const isMemoryCard = (atr: Uint8Array): boolean =>
  atr.length === 6 && atr[0] === 0x3b && atr[1] === 4;

/** The reader's type for an SLE4418/4428 or an SLE4432/4442, which need no code to be read. */
function readableType(atr: Uint8Array): number | undefined {
  if (!isMemoryCard(atr) || atr[4] !== 0x10) return undefined;
  // An ISO 7816-10 header gives the bus and the size.
  const [bus, size] = [atr[2] >> 4, 64 << ((atr[3] >> 3) & 0x0f)];
  if (bus === 0x9 && size === 1024) return 5;
  return bus === 0xa && size === 256 ? 6 : undefined;
}

const PRESENCE: Record<Presence, string> = {
  absent: 'no card',
  present: 'a card',
  powered: 'a card that has kept its power',
};

export async function probePresence(
  run: DiagnosticRun,
  getReader: GetReader,
): Promise<Presence | undefined> {
  let presence: Presence | undefined;
  await run.probe('presence', async () => {
    presence = await (await getReader()).presence({ signal: run.signal });
    return observed(true, PRESENCE[presence]);
  });
  return presence;
}

/** Of the ATR, only what concerns the line: the rest can identify the card. */
function describeAtr({ atr, protocol }: Card): Outcome {
  const { problems, fiDi } = parseAtr(atr);
  const faults = joinUnique(problems.map(({ code }) => code));
  const kind = isMemoryCard(atr) ? "a memory card's" : `T=${protocol}, Fi/Di ${toHex([fiDi])}`;
  const seen = `an ATR of ${plural(atr.length, 'byte')}, ${kind}`;
  return observed(!faults, faults ? `${seen}; ${faults}` : seen);
}

function evaluateParameters(frames: string[]): Outcome {
  const sent = frames.filter((frame) => /^> setParameters$/i.test(frame)).length;
  const accepted = frames.some((frame) => /^< (setParameters reply|Parameters)$/.test(frame));
  if (sent === 0) return unobserved('this card or this firmware needs none to be set');
  if (!accepted) return observed(false, 'refused');
  return observed(
    sent === 1,
    sent === 1 ? 'accepted' : 'refused, then accepted at the default speed',
  );
}

async function probeProcessorCard(run: DiagnosticRun, connect: () => Promise<Card>): Promise<void> {
  const { signal } = run;
  await run.probe('apdu', async () => {
    const card = await connect();
    const { data, sw } = parseResponse(await card.exchange(fromHex(SELECT), { signal }));
    const left = sw >> 8 === 0x61;
    if (card.protocol === 0 && (left || data.length > 0))
      run.record('get-response', observed(left, left ? '61xx came back' : 'it fetched the data'));
    return observed(true, `SELECT of the master file was answered with ${toHex([sw >> 8])}xx`);
  });
  run.skip(['get-response'], 'it needs a T=0 card that answers SELECT with data');

  await run.probe('extended-apdu', async () => {
    const card = await connect();
    if (card.protocol !== 1) return unobserved('it needs a T=1 card');
    const before = run.frames.length;
    try {
      const { sw } = parseResponse(await card.exchange(fromHex(EXTENDED_SELECT), { signal }));
      return observed(true, `an extended SELECT was answered with ${toHex([sw >> 8])}xx`);
    } catch (error) {
      if (!hasCode(error, 'UNSUPPORTED') || run.frames.length > before) throw error;
      return unobserved('the SDK takes this firmware to lack them, and sends none');
    }
  });
}

async function readMemoryCard(card: Card, type: number, signal?: AbortSignal): Promise<Outcome> {
  const send = async (...bytes: number[]): Promise<{ data: Uint8Array; sw: number }> =>
    parseResponse(await card.exchange(Uint8Array.from(bytes), { signal }));
  const refused = (what: string, sw: number): Outcome =>
    observed(false, `type ${toHex([type])}: ${what} gave ${toHex([sw >> 8, sw & 0xff])}`);
  const selected = await send(0xff, 0xa4, 0, 0, 1, type);
  if (selected.sw !== 0x9000) return refused('selecting it', selected.sw);
  const { data, sw } = await send(0xff, 0xb0, 0, 0, READ_LENGTH);
  if (sw !== 0x9000) return refused('a read', sw);
  return observed(
    [READ_LENGTH, READ_LENGTH + 4].includes(data.length),
    `type ${toHex([type])}: a read of ${READ_LENGTH} bytes gave ${data.length}`,
  );
}

/** Powers the card, reads from it and powers it off. `muteCodes` are the route's for no answer. */
export async function probeCard(
  run: DiagnosticRun,
  getReader: GetReader,
  muteCodes: string[],
): Promise<void> {
  const { signal } = run;
  const connect = async (): Promise<Card> => (await getReader()).connect({ signal });
  const evaluateCode = (error: Acr3901Error, prefix = ''): Outcome => {
    const code = readerCodeOf(error) ?? 'unknown';
    return observed(muteCodes.includes(code), `${prefix}error ${code}`);
  };

  const presence = await probePresence(run, getReader);
  if (presence === 'absent') {
    await run.probe('no-card', async () => {
      try {
        await connect();
        return observed(false, 'the power-on succeeded');
      } catch (error) {
        if (!hasCode(error, 'NO_CARD', 'READER_ERROR')) throw error;
        return evaluateCode(error);
      }
    });
    return run.skip(WITH_CARD, 'insert a card');
  }
  if (!presence) return run.skip(CARD_CHECKS, 'it is unknown whether a card is in use');
  run.skip(['no-card'], 'take the card out');
  if (presence === 'powered')
    return run.skip(WITH_CARD, 'the card may be in use; take it out and put it back');

  let atr: Uint8Array | undefined;
  const start = run.frames.length;
  await run.probe('power-on', async () => {
    try {
      const card = await connect();
      atr = card.atr;
      return describeAtr(card);
    } catch (error) {
      const answered = evaluateParameters(run.frames.slice(start)).status !== 'unobserved';
      if (!hasCode(error, 'READER_ERROR') || answered) throw error;
      return evaluateCode(error, 'no ATR: ');
    }
  });
  const parameters = evaluateParameters(run.frames.slice(start));
  if (!atr) {
    if (parameters.status !== 'unobserved') run.record('parameters', parameters);
    return run.skip(WITH_CARD, 'the card did not come up');
  }

  // To anything that looks like a memory card, an APDU could mean anything.
  if (atr.length > 1 && atr[1] !== 0x04) {
    run.record('parameters', parameters);
    await probeProcessorCard(run, connect);
  }
  run.skip(PROCESSOR_CHECKS, 'insert a processor card');
  const type = readableType(atr);
  if (type !== undefined)
    await run.probe('memory-card', async () => readMemoryCard(await connect(), type, signal));
  run.skip(['memory-card'], 'insert an SLE4442 or SLE4428 card');

  await run.probe('power-off', async () => {
    await (await connect()).disconnect({ signal });
    const after = await (await getReader()).presence({ signal });
    return observed(
      after === 'present',
      after === 'present' ? 'an unpowered card' : PRESENCE[after],
    );
  });
}
