import { Acr3901Error, type CallOptions, type Endpoint, type Slot } from '@acr3901/types';
import { chooseReader } from './pcsc/choose.js';
import { Monitor } from './pcsc/monitor.js';
import { PcscSlot } from './pcsc/slot.js';

export interface PcscOptions {
  /** A reader's PC/SC name, or a part of it in any case. By default, the one ACR3901. */
  name?: string;
  /** Keeps other programs away for as long as the card is powered. By default it is shared. */
  exclusive?: boolean;
  /**
   * The Node executable that runs the child process for card events. By default it is this
   * program's own, a utility process in Electron, and `node` in a single executable application.
   */
  nodePath?: string;
}

export interface PcscReaderInfo {
  name: string;
  /** True if a card is in the reader. */
  card: boolean;
}

/**
 * A reader reached through the system's PC/SC service. Every later link goes to the reader that
 * the first one found, by name: PC/SC numbers readers as they arrive, so two of one model can swap
 * names when both are replugged. A reader in firmware upgrade mode is never opened.
 * @example const reader = await openReader(pcscEndpoint());
 */
export function pcscEndpoint(options: PcscOptions = {}): Endpoint<Slot> {
  const { name, exclusive = false, nodePath } = options;
  if (name !== undefined && (typeof name !== 'string' || name === '')) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      'A PC/SC reader name must be text and not empty. Leave it out to use the ACR3901.',
    );
  }
  let id: string | undefined;
  return {
    async connect(call?: CallOptions): Promise<Slot> {
      const monitor = await Monitor.start({ ...call, nodePath });
      try {
        id = chooseReader([...monitor.readers.keys()], name, id);
        return new PcscSlot(id, monitor, exclusive);
      } catch (error) {
        monitor.stop();
        throw error;
      }
    },
  };
}

/**
 * The readers that PC/SC knows, of any make. No card is touched.
 * @example for (const { name, card } of await listPcscReaders()) console.log(name, card);
 */
export async function listPcscReaders(
  options: CallOptions & Pick<PcscOptions, 'nodePath'> = {},
): Promise<PcscReaderInfo[]> {
  const monitor = await Monitor.start(options);
  monitor.stop();
  return Array.from(monitor.readers, ([name, card]) => ({ name, card }));
}
