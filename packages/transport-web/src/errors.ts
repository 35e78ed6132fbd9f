import { Acr3901Error } from '@acr3901/types';

export const IN_RANGE = 'Check that the reader is on and in range.';

/** Puts a failed GATT operation in the SDK's terms. `action` is such as "connect". */
export function explain(action: string, cause: Error, device: BluetoothDevice): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  const problem = `Could not ${action}: ${cause.message}`;
  if (cause.name === 'NotFoundError') {
    const remedy = `Is ${device.name ?? 'this'} an ACR3901U-S1?`;
    return new Acr3901Error('UNSUPPORTED', problem, { cause, remedy });
  }
  const remedy = `${IN_RANGE} It may need pairing.`;
  return new Acr3901Error('UNAVAILABLE', problem, { cause, remedy });
}

/** Whether the radio failed, as opposed to the device being wrong or the page not allowed. */
export const isRadioFailure = ({ code, cause }: Acr3901Error): boolean =>
  code === 'DISCONNECTED' || (cause as Error | undefined)?.name === 'NetworkError';

export const aborted = (signal: AbortSignal): Acr3901Error =>
  new Acr3901Error('ABORTED', 'Connecting was cancelled.', { cause: signal.reason });
