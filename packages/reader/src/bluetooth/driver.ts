import {
  decodeParameters,
  decodePresence,
  decodeText,
  firmwareFeatures,
  StatusDecoder,
} from '@acr3901/ccid';
import { equalBytes } from '@acr3901/codec';
import { isExtendedApdu } from '@acr3901/iso7816';
import {
  Acr3901Error,
  type ErrorDetails,
  type GattLink,
  type PowerOptions,
  type Presence,
  type ProtocolParameters,
} from '@acr3901/types';
import { bringUp, defaultProtocol } from '../bring-up.js';
import {
  cardRemoved,
  hasReaderCode,
  ignore,
  lacksCommand,
  linkFailure,
  needsRoute,
  noCard,
} from '../errors.js';
import { ESCAPE } from '../escape-codes.js';
import type {
  BluetoothExtras,
  Driver,
  DriverCall,
  DriverListener,
  ParametersRequest,
  Policies,
  PoweredCard,
  TimedCall,
} from '../link/driver.js';
import type { Traces } from '../trace.js';
import {
  PART_SIZE,
  parametersPayload,
  sendInParts,
  setParameters,
  UNKNOWN_COMMAND,
} from './commands.js';
import type { Authenticate, KeyGuard } from './key-guard.js';
import { bestReadSize } from './read-size.js';
import { BluetoothSession } from './session.js';

export interface BluetoothSetup {
  guard: KeyGuard;
  authenticate: Authenticate;
  traces: Traces;
  packetDelay?: number;
}

/** The reader has the same codes for a missing card and a mute one. */
const CARD_FAILURE = [5, 10];
const REWRITE_REFUSED = [0x87, 0x01, 0x01];

const lacksExtendedApdus = (cause?: unknown): Acr3901Error =>
  new Acr3901Error(
    'UNSUPPORTED',
    `The reader's firmware lacks extended APDUs: it carries ${PART_SIZE} bytes at most.`,
    {
      cause,
      remedy: "Send the data in parts, with the card's own chaining.",
    },
  );

/** Speaks the reader's Bluetooth protocol over a `GattLink`. */
export class BluetoothDriver implements Driver {
  readonly id: string;
  readonly name?: string;
  readonly policies: Policies;
  readonly bluetooth: BluetoothExtras;
  readonly #link: GattLink;
  readonly #setup: BluetoothSetup;
  readonly #session: BluetoothSession;
  #report: DriverListener['card'] = ignore;
  #features = firmwareFeatures('');
  /** Set while it is under way. It is over only once the ledger has its outcome. */
  #handshake?: Promise<void>;
  /** As far as this link has seen. */
  #powered = false;
  #asleep = false;
  #watchingBattery = false;

  constructor(link: GattLink, setup: BluetoothSetup) {
    this.id = link.id;
    this.name = link.name;
    this.policies = {
      lateReply: { kind: 'ambiguous' },
      timeExtensions: 'reported',
      unknownCommand: UNKNOWN_COMMAND,
      isOverheard: setup.guard.isOverheard,
      readSize: bestReadSize(),
    };
    this.#link = link;
    this.#setup = setup;
    this.#session = new BluetoothSession(link, setup.traces, setup.packetDelay);
    this.bluetooth = {
      read: (from) => link.read(from),
      watchBattery: (listener) => this.#watchBattery(listener),
      provenKey: () => setup.guard.provenKey,
    };
  }

  get isKeyUnused(): boolean {
    return !this.#session.hasSentProof;
  }

  get pendingVerdict(): Promise<unknown> | undefined {
    return this.isKeyUnused ? undefined : this.#handshake;
  }

  async start(listener: DriverListener, { timer }: TimedCall): Promise<undefined> {
    const { authenticate, traces } = this.#setup;
    this.#report = listener.card;
    const onEnd: DriverListener['ended'] = (cause, fault) => {
      const report = (): void => listener.ended(cause, fault);
      // Not from inside the link's own callback, and a refusal only once the ledger has it.
      Promise.resolve(fault && this.#handshake).then(report, report);
    };
    await this.#prepare(onEnd);
    // A recorded handshake lets anyone test guesses at the master key.
    this.#handshake = authenticate(this.#link, this.#session, { timer, trace: traces.secret });
    await this.#handshake;
    this.#handshake = undefined;
  }

  explainSilence(): ErrorDetails | undefined {
    if (this.#session.awaiting !== 'challenge') return undefined;
    // Some stacks report a subscription as made when the reader has refused it.
    return {
      reason: 'maybe-unpaired',
      remedy:
        "It may need pairing: pair it in the system's Bluetooth settings, and try again. No key was tried.",
    };
  }

  async presence(call: DriverCall): Promise<Presence> {
    this.#asleep = false;
    const presence = decodePresence(await this.#session.request('presence', call));
    this.#powered = presence === 'powered';
    return presence;
  }

  async powerOn(options: PowerOptions, call: DriverCall): Promise<PoweredCard> {
    if (options.voltage) throw needsRoute('Choosing the voltage', 'raw USB');
    if (this.#asleep) await this.presence(call);
    return bringUp({
      activate: () => this.#activate(options, call),
      configure: async (atr, fiDi) =>
        this.#features.setParameters && options.negotiate !== false
          ? setParameters(atr, fiDi, (data) => this.#session.request('setParameters', call, data))
          : defaultProtocol(atr),
    });
  }

  async powerOff(call: DriverCall): Promise<void> {
    if (this.#asleep && (await this.presence(call)) !== 'powered') return;
    await this.#session.request('powerOff', call);
    this.#powered = false;
  }

  async exchange(command: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    try {
      return await (isExtendedApdu(command)
        ? this.#exchangeExtended(command, call)
        : this.#session.request('apdu', call, command));
    } catch (error) {
      if (!hasReaderCode(error, CARD_FAILURE)) throw error;
      const wasPowered = this.#powered;
      if ((await this.presence(call)) === 'absent') {
        this.#report('removed');
        throw cardRemoved('removed', { cause: error });
      }
      if (wasPowered && !this.#powered) this.#report('unpowered');
      throw error;
    }
  }

  async escape(body: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    if (body[0] === ESCAPE.bluetoothAddress)
      throw needsRoute('Reading the Bluetooth address', 'USB');
    if (this.#asleep) await this.presence(call);
    // Unless the reader clearly refuses the new key, the old one may be wrong from here on.
    const reinstate = body[0] === ESCAPE.rewriteKey ? this.#setup.guard.retire() : undefined;
    const reply = await this.#session.request('escape', call, body);
    if (equalBytes(reply, Uint8Array.from(REWRITE_REFUSED))) reinstate?.();
    return reply;
  }

  async parameters(request: ParametersRequest, call: DriverCall): Promise<ProtocolParameters> {
    if (typeof request === 'string')
      throw needsRoute('Reading or resetting the parameters', 'raw USB');
    if (!this.#features.setParameters) throw lacksCommand();
    const reply = await this.#session.request('setParameters', call, parametersPayload(request));
    return decodeParameters(reply[0], reply.subarray(1));
  }

  cardError(): unknown {
    return this.#link.cardError?.();
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#session.close(), this.#handshake]);
  }

  async #prepare(onEnd: DriverListener['ended']): Promise<void> {
    const status = new StatusDecoder();
    const onStatus = (value: Uint8Array): void => {
      for (const event of status.push(value)) {
        this.#setup.traces.public?.('status', 'in', event, value);
        if (event === 'sleep') this.#asleep = true;
        if (event === 'removed') this.#powered = false;
        this.#report(event);
      }
    };
    try {
      const [firmware] = await Promise.all([
        this.#link.read('firmware').then(decodeText, () => ''),
        this.#session.listen(onEnd),
        this.#link.subscribe('status', onStatus),
      ]);
      this.#features = firmwareFeatures(firmware);
    } catch (error) {
      throw linkFailure(error);
    }
    // A link that was given up meanwhile must touch neither the key nor the ledger.
    this.#session.throwIfEnded();
  }

  #watchBattery(listener: (value: Uint8Array) => void): void {
    if (this.#watchingBattery) return;
    this.#watchingBattery = true;
    const onValue = (value: Uint8Array): void => {
      if (value.length === 0) return;
      this.#setup.traces.public?.('status', 'in', 'battery', value);
      listener(value);
    };
    this.#link.subscribe('battery', onValue).catch(() => {
      this.#watchingBattery = false;
    });
  }

  async #activate({ memoryCard }: PowerOptions, call: DriverCall): Promise<Uint8Array> {
    for (let tries = 1; ; tries++) {
      if (this.#powered) await this.powerOff(call);
      try {
        const atr = await this.#session.request('powerOn', call);
        this.#powered = true;
        return atr;
      } catch (error) {
        if (!hasReaderCode(error, CARD_FAILURE)) throw error;
        if ((await this.presence(call)) === 'absent') throw noCard(error);
        // The card may have gone in only after the power-on, so one failure does not make it mute.
        if (tries === 1) continue;
        if (memoryCard) return new Uint8Array();
        throw error;
      }
    }
  }

  async #exchangeExtended(command: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    if (!this.#features.apdu2) throw lacksExtendedApdus();
    let begun = false;
    try {
      return await sendInParts(command, async (part) => {
        const reply = await this.#session.request('apdu2', call, part);
        begun = true;
        return reply;
      });
    } catch (error) {
      // Half way through a chain, the state of reader and card is unknown.
      if (begun) this.#report('unpowered');
      else if (hasReaderCode(error, UNKNOWN_COMMAND)) throw lacksExtendedApdus(error);
      throw error;
    }
  }
}
