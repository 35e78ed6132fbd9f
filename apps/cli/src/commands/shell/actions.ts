import { hexNumber } from '@acr3901/codec';
import {
  explainTlv,
  type PinState,
  readBinary,
  readRecords,
  type SelectTarget,
  select,
  verifyPin,
} from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { counted } from '../../output.js';
import type { PinChoice, Range } from './operands.js';
import { describeData, plain, type Reply } from './replies.js';

/** Asks a person for text that must not be shown. */
export type AskHidden = (question: string) => Promise<string>;

/** How cards refuse to return control information. */
const NO_RESPONSE = [0x6a86, 0x6700, 0x6b00];
const NOT_TRANSPARENT = 0x6981;

const refusedWith = (error: unknown, ...statuses: number[]): boolean =>
  hasCode(error, 'CARD_STATUS') && statuses.includes(error.sw ?? 0);

function describe(data: Uint8Array, summary: string, start?: number): Reply {
  const { document, lines } = describeData(data, explainTlv(data), start);
  return { document, lines: [...lines, ...plain([summary], 'green')] };
}

export async function selectFile(
  card: Card,
  target: SelectTarget,
  signal: AbortSignal,
): Promise<Reply> {
  const data = await select(card, target, { signal }).catch((error) => {
    if (!refusedWith(error, ...NO_RESPONSE)) throw error;
    return select(card, target, { signal, response: false });
  });
  return describe(data, 'Selected.');
}

export async function readFile(card: Card, range: Range, signal: AbortSignal): Promise<Reply> {
  try {
    const data = await readBinary(card, { ...range, signal });
    const short = data.length < (range.length ?? 0) ? ' The file ends there.' : '';
    return describe(data, `Read ${counted(data.length, 'byte')}.${short}`, range.offset);
  } catch (error) {
    if (range.offset !== undefined || !refusedWith(error, NOT_TRANSPARENT)) throw error;
  }
  const records = (await readRecords(card, { signal })).map((data) =>
    describeData(data, explainTlv(data)),
  );
  return {
    document: { records: records.map(({ document }) => document) },
    lines: [
      ...records.flatMap(({ lines }, i) => [{ text: `Record ${i + 1}` }, ...lines]),
      ...plain([`Read ${counted(records.length, 'record')}.`], 'green'),
    ],
  };
}

export async function presentPin(
  card: Card,
  choice: PinChoice,
  ask: AskHidden,
  signal: AbortSignal,
): Promise<Reply> {
  const pin = ({ verified, attemptsLeft }: PinState): Promise<string> => {
    const state = verified ? 'verified already' : `attempts left: ${attemptsLeft ?? 'unknown'}`;
    return ask(`PIN ${hexNumber(choice.reference)} (${state}): `);
  };
  await verifyPin(card, pin, { ...choice, signal });
  return { document: { verified: true }, lines: plain(['PIN verified.'], 'green') };
}
