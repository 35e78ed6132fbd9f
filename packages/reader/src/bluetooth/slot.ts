import {
  chainApdu,
  chooseParameters,
  DEFAULT_FI_DI,
  decodePresence,
  decodeText,
  encodeParameters,
  firmwareFeatures,
  StatusDecoder,
} from '@acr3901/ccid';
import { concatBytes, toHex } from '@acr3901/codec';
import { type AtrSettings, isExtendedApdu } from '@acr3901/iso7816';
import type {
  Acr3901Error,
  CallOptions,
  GattLink,
  PowerOptions,
  Presence,
  SlotCall,
  SlotEvent,
} from '@acr3901/types';
import { bringUp, defaultProtocol, needsNoPps } from '../bring-up.js';
import { REWRITE_KEY } from '../control.js';
import { cardRemoved, hasCode, ignore, noCard, unsupported } from '../errors.js';
import type { ReaderSlot } from '../reader-slot.js';
import type { Tracer } from '../trace.js';
import type { KeyGuard } from './key-guard.js';
import { bestReadSize } from './read-size.js';
import { Session } from './session.js';

const PART_SIZE = 261;
const BLUETOOTH_ADDRESS = 0x0e;

const isCardFailure = (error: unknown): boolean =>
  hasCode(error, 'READER_ERROR') && (error.readerCode === 5 || error.readerCode === 10);
const isUnknownCommand = (error: unknown): boolean =>
  hasCode(error, 'READER_ERROR') && (error.readerCode === 3 || error.readerCode === 4);

/** The Bluetooth dialect. */
export class BluetoothSlot implements ReaderSlot {
  readonly id: string;
  readonly name?: string;
  readonly gatt: GattLink;
  readonly readSize: number = bestReadSize();
  readonly #opening: CallOptions;
  #handshake?: Promise<void>;
  readonly closed: Promise<Error | undefined>;
  readonly #session: Session;
  readonly #guard: KeyGuard;
  readonly #tracer: Tracer;
  #listener: (event: SlotEvent) => void = ignore;
  #features = firmwareFeatures('');
  #powered?: boolean;
  #asleep?: boolean;

  constructor(
    link: GattLink,
    guard: KeyGuard,
    tracer: Tracer,
    opening: CallOptions,
    packetDelay?: number,
  ) {
    this.#opening = opening;
    this.id = link.id;
    this.name = link.name;
    this.gatt = link;
    this.#guard = guard;
    this.#tracer = tracer;
    this.#session = new Session(link, tracer, packetDelay);
    this.closed = this.#session.closed;
  }

  get fault(): Acr3901Error | undefined {
    return this.#session.fault;
  }

  knownKey(): Uint8Array | undefined {
    return this.#guard.key;
  }

  subscribe(listener: (event: SlotEvent) => void): void {
    this.#listener = listener;
  }

  async start(call: SlotCall): Promise<void> {
    const status = new StatusDecoder();
    const onStatus = (value: Uint8Array): void => {
      for (const event of status.push(value)) {
        this.#tracer.emit('status', 'in', event, value, value);
        if (event === 'sleep') this.#asleep = true;
        if (event === 'removed') this.#powered = false;
        this.#listener(event);
      }
    };
    const [firmware] = await Promise.all([
      this.gatt.read('firmware').then(decodeText, () => ''),
      this.#session.listen(),
      this.gatt.subscribe('status', onStatus),
    ]);
    this.#features = firmwareFeatures(firmware);
    // A recorded handshake lets anyone test guesses at the master key.
    this.#tracer.secret = true;
    this.#handshake = this.#guard.authenticate(this.#session, this.gatt, call, this.#opening);
    await this.#handshake;
  }

  async presence(call: SlotCall): Promise<Presence> {
    this.#asleep = false;
    const presence = decodePresence(await this.#session.request('presence', call));
    this.#powered = presence === 'powered';
    return presence;
  }

  async powerOn(
    options: PowerOptions,
    call: SlotCall,
  ): Promise<{ atr: Uint8Array; protocol?: number }> {
    if (options.voltage) throw unsupported('Choosing the voltage needs raw USB.');
    await this.#wake(call);
    return bringUp({
      activate: () => this.#activate(options, call),
      configure: (atr, fiDi) => this.#configure(atr, fiDi, call),
    });
  }

  async powerOff(call: SlotCall): Promise<void> {
    await this.#session.request('powerOff', call);
    this.#powered = false;
  }

  async exchange(command: Uint8Array, call: SlotCall): Promise<Uint8Array> {
    try {
      return await (isExtendedApdu(command)
        ? this.#chain(command, call)
        : this.#session.request('apdu', call, command));
    } catch (error) {
      // The reader has one code for a missing card and a mute one.
      if (!isCardFailure(error)) throw error;
      const wasPowered = this.#powered;
      if ((await this.presence(call)) === 'absent') {
        this.#listener('removed');
        throw cardRemoved({ cause: error });
      }
      if (wasPowered && !this.#powered) this.#listener('unpowered');
      throw error;
    }
  }

  async escape(body: Uint8Array, call: SlotCall): Promise<Uint8Array> {
    if (body[0] === BLUETOOTH_ADDRESS) throw unsupported('This command needs USB.');
    await this.#wake(call);
    if (body[0] !== REWRITE_KEY) return this.#session.request('escape', call, body);
    // Unless the reader clearly refuses the new key, the old one may be wrong from now on.
    const { refusal } = this.#guard;
    this.#guard.refusal = 'The master key may have been replaced';
    const reply = await this.#session.request('escape', call, body);
    if (toHex(reply) === '870101') this.#guard.refusal = refusal;
    return reply;
  }

  async close(): Promise<void> {
    await Promise.all([this.#session.close(), this.#handshake?.catch(ignore)]);
  }

  async #wake(call: SlotCall): Promise<void> {
    if (this.#asleep) await this.presence(call);
  }

  async #activate({ memoryCard }: PowerOptions, call: SlotCall): Promise<Uint8Array> {
    if (this.#powered) await this.powerOff(call);
    try {
      const atr = await this.#session.request('powerOn', call);
      this.#powered = true;
      return atr;
    } catch (error) {
      if (!isCardFailure(error)) throw error;
      if ((await this.presence(call)) === 'absent') throw noCard(error);
      if (memoryCard) return new Uint8Array();
      throw error;
    }
  }

  async #configure(
    atr: AtrSettings,
    retryFiDi: number | undefined,
    call: SlotCall,
  ): Promise<number> {
    const parameters = chooseParameters(atr);
    // The maker's library names the default speed for a card in specific mode.
    parameters.fiDi =
      atr.specificProtocol === undefined ? (retryFiDi ?? parameters.fiDi) : DEFAULT_FI_DI;
    const allDefaults =
      `${atr.protocols}` === '0' &&
      atr.fiDi === DEFAULT_FI_DI &&
      atr.guardTime === 0 &&
      atr.wi === 10;
    if (allDefaults || !this.#features.setParameters) return defaultProtocol(atr);
    try {
      const payload = concatBytes([parameters.protocol], encodeParameters(parameters));
      await this.#session.request('setParameters', call, payload);
      return parameters.protocol;
    } catch (error) {
      const harmless = retryFiDi && hasCode(error, 'READER_ERROR') && needsNoPps(atr, retryFiDi);
      if (harmless || isUnknownCommand(error)) return defaultProtocol(atr);
      throw error;
    }
  }

  async #chain(command: Uint8Array, call: SlotCall): Promise<Uint8Array> {
    const lacking = "The reader's firmware lacks extended APDUs: 261 bytes at most.";
    if (!this.#features.apdu2) throw unsupported(lacking);
    const chain = chainApdu(command, PART_SIZE);
    let begun = false;
    try {
      let step = chain.next();
      while (!step.done) {
        const reply = await this.#session.request(
          'apdu2',
          call,
          concatBytes([step.value.position], step.value.data),
        );
        begun = true;
        step = chain.next({ position: reply[0], data: reply.slice(1) });
      }
      return step.value;
    } catch (cause) {
      // Half way through a chain, the state of reader and card is unknown.
      if (begun) this.#listener('unpowered');
      else if (isUnknownCommand(cause)) throw unsupported(lacking, { cause });
      throw cause;
    }
  }
}
