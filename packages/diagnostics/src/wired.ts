import { parseCcidDescriptor } from '@acr3901/ccid';
import { CcidAssembler, encodeCcidMessage, toHex } from '@acr3901/codec';
import { openReader, openUsb } from '@acr3901/reader';
import type { Endpoint, Slot, UsbLink } from '@acr3901/types';
import { CARD_CHECKS, probeCard, probePresence } from './card.js';
import { type EscapeCheck, probeEscapes } from './escapes.js';
import { type Outcome, observed, plural, unobserved } from './finding.js';
import type { DiagnosticRun } from './run.js';

const ESCAPES: EscapeCheck[] = ['serial', 'firmware', 'tx-power', 'address'];
const KNOWN_FEATURES = ['000200BA', '000404BA'];
/** The longest message that CCID allows. */
const MAX_MESSAGE = 65_554;

function evaluateDescriptor(bytes: Uint8Array): Outcome {
  const { level, maxIfsd, maxMessageLength } = parseCcidDescriptor(bytes);
  const features = toHex([...bytes.subarray(40, 44)].reverse());
  const name = level === 'short' || level === 'extended' ? `${level} APDU` : level;
  return observed(
    KNOWN_FEATURES.includes(features),
    `${name} level, features ${features}, IFSD ${maxIfsd}, messages of ${maxMessageLength} bytes`,
  );
}

/** Calls `onPadded` for each reply that has bytes after its end. */
function watchPadding(link: UsbLink, onPadded: () => void): UsbLink {
  const assembler = new CcidAssembler(MAX_MESSAGE);
  let received = 0;
  const onBulk = (transfer: Uint8Array): void => {
    received += transfer.length;
    try {
      const message = assembler.push(transfer);
      if (!message) return;
      if (received > encodeCcidMessage(message).length) onPadded();
    } catch {
      // The reader's pipe meets the same broken message, and fails the probe with it.
    }
    received = 0;
  };
  return {
    id: link.id,
    descriptor: link.descriptor,
    closed: link.closed,
    write: (message) => link.write(message),
    close: () => link.close(),
    subscribe: (to, listener) =>
      link.subscribe(to, (transfer) => {
        if (to === 'bulk') onBulk(transfer);
        listener(transfer);
      }),
  };
}

export async function probeUsb(run: DiagnosticRun, endpoint: Endpoint<UsbLink>): Promise<void> {
  const count = (pattern: RegExp): number =>
    run.frames.filter((frame) => pattern.test(frame)).length;
  let padded = 0;
  const connect: Endpoint<UsbLink>['connect'] = async (call) => {
    const link = await endpoint.connect(call);
    // Not `probe`, which may throw and leave the link open.
    try {
      run.record('descriptor', evaluateDescriptor(link.descriptor));
    } catch (error) {
      run.record('descriptor', observed(false, run.describe(error)));
    }
    return watchPadding(link, () => padded++);
  };

  try {
    await run.withReader(
      () => openUsb({ connect }, run.options),
      async (getReader) => {
        const ignored = count(/^>/) - 1;
        run.record('opening', observed(true, `it ignored ${plural(ignored, 'command')}`));
        await probeEscapes(run, getReader, ESCAPES);
        await probeCard(run, getReader, ['FE']);
      },
    );
  } finally {
    if (count(/^</) > 0) {
      const [stale, extensions] = [count(/stale/), count(/timeExtension/)];
      const seen = `of ${count(/^</)} replies, ${stale} out of sequence and ${padded} padded`;
      run.record('transfers', observed(stale === 0, seen));
      run.record(
        'time-extension',
        extensions
          ? observed(true, `${extensions} came`)
          : unobserved('no command was slow enough'),
      );
    }
  }
}

export function probePcsc(run: DiagnosticRun, endpoint: Endpoint<Slot>): Promise<void> {
  return run.withReader(
    () => openReader(endpoint, run.options),
    async (getReader) => {
      const reader = await getReader();
      run.redactor.add(reader.name);
      // PC/SC also reaches other makers' readers.
      if (!/ACR3901/i.test(reader.name ?? '')) {
        run.skip(ESCAPES, 'on another model the same codes could mean anything');
        run.advice = 'This reader is not an ACR3901, so the report confirms nothing about one.';
      } else await probeEscapes(run, getReader, ESCAPES);
      await probePresence(run, getReader);
      // Letting go of a card cuts its power, which would end another program's session.
      run.skip(CARD_CHECKS, 'another program may be using the card; use --reader ble or usb');
      run.skip(
        ['descriptor', 'opening', 'transfers', 'time-extension'],
        'the driver hides these; use --reader usb',
      );
    },
  );
}
