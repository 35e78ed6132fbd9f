import { Acr3901Error } from '@acr3901/types';

// The `usb` package's errors differ only in their text.
const textOf = (cause: unknown): string => (cause instanceof Error ? cause.message : `${cause}`);

/** A transfer that reached its time-out. */
export const isCancelled = (cause: unknown): boolean => /cancelled/i.test(textOf(cause));

export const isStall = (cause: unknown): boolean => /stall/i.test(textOf(cause));

/** Why the reader could not be opened and claimed. */
export function openError(cause: unknown): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  const text = textOf(cause);
  if (/errno (2|19)\b|disconnected/i.test(text)) {
    return new Acr3901Error('NOT_FOUND', 'The USB reader was unplugged. Plug it in.', { cause });
  }
  return new Acr3901Error('UNAVAILABLE', advice(text), { cause });
}

const udevRule = (vendor: string, product: string): string =>
  `SUBSYSTEM=="usb", ATTR{idVendor}=="${vendor}", ATTR{idProduct}=="${product}", MODE="0660", ` +
  'GROUP="plugdev", TAG+="uaccess"';

export const addUdevRules = (): string =>
  'Save these udev rules as /etc/udev/rules.d/70-acr3901.rules, then plug the reader in again:\n' +
  `${udevRule('072f', 'b000')}\n${udevRule('25dd', 'b001')}`;

function advice(text: string): string {
  if (process.platform !== 'linux') {
    return `The system's smart card driver holds the USB reader (${text}). Use PC/SC instead.`;
  }
  if (/errno (1|13)\b|permission denied/i.test(text)) {
    return `No permission to open the USB reader. ${addUdevRules()}`;
  }
  if (/errno 16\b|busy/i.test(text)) {
    return (
      'The USB reader is busy: another program, usually pcscd, holds it. Use PC/SC instead, or ' +
      'stop pcscd: sudo systemctl stop pcscd.socket pcscd.service'
    );
  }
  return `The USB reader could not be opened (${text}). Plug it in again.`;
}

export const linkError = (what: string, cause: unknown): Acr3901Error =>
  cause instanceof Acr3901Error
    ? cause
    : new Acr3901Error(
        isCancelled(cause) ? 'TIMEOUT' : 'DISCONNECTED',
        `${what} failed (${textOf(cause)}). Check the cable and the reader's switch.`,
        { cause },
      );
