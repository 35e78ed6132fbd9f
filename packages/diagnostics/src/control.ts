import { decodeText } from '@acr3901/ccid';
import { equalBytes, toHex } from '@acr3901/codec';
import type { Reader } from '@acr3901/reader';
import { type Acr3901Error, hasCode } from '@acr3901/types';
import type { Access, Examination } from './examination.js';
import { counted, judged, type Outcome, unobserved } from './finding.js';
import { formOf } from './privacy.js';

/** The escapes that only read. */
export type ControlPoint = 'serial' | 'firmware' | 'tx-power' | 'random' | 'address';

export const hasVersion = (text: string): boolean => /\d\D\d/.test(text);

export const quoted = ({ scrubber }: Examination, text: string): string =>
  `"${scrubber.clean(text).slice(0, 40)}"`;

/** The reader's own error byte, from an error or from its cause. */
export function readerCodeOf(error: Acr3901Error): string | undefined {
  const code = error.readerCode ?? (error.cause as Acr3901Error | undefined)?.readerCode;
  return code === undefined ? undefined : toHex([code]);
}

/** PC/SC gives a driver's refusal the same code as a firmware's. */
const isDriverRefusal = (error: unknown): error is Acr3901Error =>
  hasCode(error, 'UNSUPPORTED') && error.reason === 'escapes-blocked';

const PROBES: Record<ControlPoint, (reader: Reader, exam: Examination) => Promise<Outcome>> = {
  async serial(reader, { signal, scrubber }) {
    const bytes = await reader.serialNumber({ signal });
    const text = decodeText(bytes);
    scrubber.hide(text);
    const form = /^[ -~]+$/.test(text) ? `text of the form ${formOf(text)}` : 'not text';
    return judged(bytes.length > 0, `${counted(bytes.length, 'byte')}, ${form}`);
  },
  async firmware(reader, exam) {
    const text = await reader.firmwareVersion({ signal: exam.signal });
    return judged(hasVersion(text), quoted(exam, text));
  },
  async 'tx-power'(reader, { signal }) {
    try {
      return judged(true, `${await reader.txPower({ signal })} dBm`);
    } catch (error) {
      if (!hasCode(error, 'UNSUPPORTED') || isDriverRefusal(error)) throw error;
      const code = readerCodeOf(error);
      return judged(true, `refused with ${code ? `error ${code}` : 'another reply code'}`);
    }
  },
  async random(reader, { signal }) {
    const first = await reader.randomNumber({ signal });
    const changes = !equalBytes(first, await reader.randomNumber({ signal }));
    const seen = `${counted(first.length, 'byte')}, ${changes ? 'new each time' : 'the same twice'}`;
    return judged(changes, seen);
  },
  async address(reader, { signal }) {
    const { length } = await reader.bluetoothAddress({ signal });
    return judged(length === 6, counted(length, 'byte'));
  },
};

export async function probeControl(
  exam: Examination,
  access: Access,
  points: readonly ControlPoint[],
): Promise<void> {
  for (const point of points) {
    await exam.probe(point, async () =>
      PROBES[point](await access(), exam).catch((error) => {
        if (!isDriverRefusal(error)) throw error;
        exam.advice = error.message;
        return unobserved('the PC/SC driver refuses escapes');
      }),
    );
  }
}
