import { decodeText } from '@acr3901/ccid';
import { equalBytes, toHex } from '@acr3901/codec';
import type { Reader } from '@acr3901/reader';
import { type Acr3901Error, hasCode } from '@acr3901/types';
import { type Outcome, observed, plural, unobserved } from './finding.js';
import { mask } from './redact.js';
import type { DiagnosticRun, GetReader } from './run.js';

/** The escapes that only read. */
export type EscapeCheck = 'serial' | 'firmware' | 'tx-power' | 'random' | 'address';

export const hasVersion = (text: string): boolean => /\d\D\d/.test(text);

export const quoted = ({ redactor }: DiagnosticRun, text: string): string =>
  `"${redactor.redact(text).slice(0, 40)}"`;

/** The reader's own error byte, from an error or from its cause. */
export function readerCodeOf(error: Acr3901Error): string | undefined {
  const code = error.readerCode ?? (error.cause as Acr3901Error | undefined)?.readerCode;
  return code === undefined ? undefined : toHex([code]);
}

/** PC/SC gives a driver's refusal the same code as a firmware's. */
const isDriverRefusal = (error: unknown): error is Acr3901Error =>
  hasCode(error, 'UNSUPPORTED') && error.reason === 'escapes-blocked';

const PROBES: Record<EscapeCheck, (reader: Reader, run: DiagnosticRun) => Promise<Outcome>> = {
  async serial(reader, { signal, redactor }) {
    const bytes = await reader.serialNumber({ signal });
    const text = decodeText(bytes);
    redactor.add(text);
    const form = /^[ -~]+$/.test(text) ? `text of the form ${mask(text)}` : 'not text';
    return observed(bytes.length > 0, `${plural(bytes.length, 'byte')}, ${form}`);
  },
  async firmware(reader, run) {
    const text = await reader.firmwareVersion({ signal: run.signal });
    return observed(hasVersion(text), quoted(run, text));
  },
  async 'tx-power'(reader, { signal }) {
    try {
      return observed(true, `${await reader.txPower({ signal })} dBm`);
    } catch (error) {
      if (!hasCode(error, 'UNSUPPORTED') || isDriverRefusal(error)) throw error;
      const code = readerCodeOf(error);
      return observed(true, `refused with ${code ? `error ${code}` : 'another reply code'}`);
    }
  },
  async random(reader, { signal }) {
    const first = await reader.randomNumber({ signal });
    const changes = !equalBytes(first, await reader.randomNumber({ signal }));
    const seen = `${plural(first.length, 'byte')}, ${changes ? 'new each time' : 'the same twice'}`;
    return observed(changes, seen);
  },
  async address(reader, { signal }) {
    const { length } = await reader.bluetoothAddress({ signal });
    return observed(length === 6, plural(length, 'byte'));
  },
};

export async function probeEscapes(
  run: DiagnosticRun,
  getReader: GetReader,
  checks: readonly EscapeCheck[],
): Promise<void> {
  for (const check of checks) {
    await run.probe(check, async () =>
      PROBES[check](await getReader(), run).catch((error) => {
        if (!isDriverRefusal(error)) throw error;
        run.advice = error.message;
        return unobserved('the PC/SC driver refuses escapes');
      }),
    );
  }
}
