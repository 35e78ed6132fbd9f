import { parseCcidDescriptor } from '@acr3901/ccid';
import { CcidAssembler, encodeCcidMessage, toHex } from '@acr3901/codec';
import { openReader, openUsb } from '@acr3901/reader';
import type { Endpoint, Slot, UsbLink } from '@acr3901/types';
import { CARD_POINTS, probeCard, probePresence } from './card.js';
import { type ControlPoint, probeControl } from './control.js';
import type { Examination } from './examination.js';
import { counted, judged, type Outcome, unobserved } from './finding.js';

const CONTROL: ControlPoint[] = ['serial', 'firmware', 'tx-power', 'address'];
const KNOWN_FEATURES = ['000200BA', '000404BA'];
/** The longest message that CCID allows. */
const LONGEST = 65_554;

function judgeDescriptor(bytes: Uint8Array): Outcome {
  const { level, maxIfsd, maxMessageLength } = parseCcidDescriptor(bytes);
  const features = toHex([...bytes.subarray(40, 44)].reverse());
  const name = level === 'short' || level === 'extended' ? `${level} APDU` : level;
  return judged(
    KNOWN_FEATURES.includes(features),
    `${name} level, features ${features}, IFSD ${maxIfsd}, messages of ${maxMessageLength} bytes`,
  );
}

/** Calls `onPadded` for each reply that has bytes after its end. */
function watchPadding(link: UsbLink, onPadded: () => void): UsbLink {
  const assembler = new CcidAssembler(LONGEST);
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

export async function probeUsb(exam: Examination, endpoint: Endpoint<UsbLink>): Promise<void> {
  const count = (pattern: RegExp): number =>
    exam.frames.filter((frame) => pattern.test(frame)).length;
  let padded = 0;
  const connect: Endpoint<UsbLink>['connect'] = async (call) => {
    const link = await endpoint.connect(call);
    // Not `probe`, which may throw and leave the link open.
    try {
      exam.record('descriptor', judgeDescriptor(link.descriptor));
    } catch (error) {
      exam.record('descriptor', judged(false, exam.describe(error)));
    }
    return watchPadding(link, () => padded++);
  };

  try {
    await exam.withAccess(
      () => openUsb({ connect }, exam.options),
      async (access) => {
        const ignored = count(/^>/) - 1;
        exam.record('opening', judged(true, `it ignored ${counted(ignored, 'command')}`));
        await probeControl(exam, access, CONTROL);
        await probeCard(exam, access, ['FE']);
      },
    );
  } finally {
    if (count(/^</) > 0) {
      const [stale, extensions] = [count(/stale/), count(/timeExtension/)];
      const seen = `of ${count(/^</)} replies, ${stale} out of sequence and ${padded} padded`;
      exam.record('transfers', judged(stale === 0, seen));
      exam.record(
        'time-extension',
        extensions ? judged(true, `${extensions} came`) : unobserved('no command was slow enough'),
      );
    }
  }
}

export function probePcsc(exam: Examination, endpoint: Endpoint<Slot>): Promise<void> {
  return exam.withAccess(
    () => openReader(endpoint, exam.options),
    async (access) => {
      const reader = await access();
      exam.scrubber.hide(reader.name);
      // PC/SC also reaches other makers' readers.
      if (!/ACR3901/i.test(reader.name ?? '')) {
        exam.skip(CONTROL, 'on another model the same codes could mean anything');
        exam.advice = 'This reader is not an ACR3901, so the report confirms nothing about one.';
      } else await probeControl(exam, access, CONTROL);
      await probePresence(exam, access);
      // Letting go of a card cuts its power, which would end another program's session.
      exam.skip(CARD_POINTS, 'another program may be using the card; use --reader ble or usb');
      exam.skip(
        ['descriptor', 'opening', 'transfers', 'time-extension'],
        'the driver hides these; use --reader usb',
      );
    },
  );
}
