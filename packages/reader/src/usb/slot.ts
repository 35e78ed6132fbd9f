import {
  type CcidDescriptor,
  decodeParameters,
  NotificationDecoder,
  parseCcidDescriptor,
  usbCommands,
  usbError,
} from '@acr3901/ccid';
import {
  Acr3901Error,
  type PowerOptions,
  type Presence,
  type ProtocolParameters,
  type SlotCall,
  type SlotEvent,
  type UsbLink,
} from '@acr3901/types';
import { bringUp } from '../bring-up.js';
import { cardRemoved, hasCode, ignore, unsupported } from '../errors.js';
import type { ParametersRequest, ReaderSlot } from '../reader-slot.js';
import { after } from '../timers.js';
import type { Tracer } from '../trace.js';
import { activate, MUTE, negotiate } from './activation.js';
import { type Carrier, carrierFor, type Send, succeed } from './levels.js';
import { Pipe } from './pipe.js';

const RANDOM_NUMBER = 0x03;
const OPENING_TRIES = 10;
/** ISO 7816-3 wants this long without power between two activations. */
const REST_TIME = 10;

/** The descriptor of the 072F:B000 reader stands in for one that cannot be read. */
function readDescriptor(bytes: Uint8Array): CcidDescriptor {
  try {
    return parseCcidDescriptor(bytes);
  } catch {
    return {
      level: 'short',
      voltages: [1.8, 3, 5],
      protocols: [0, 1],
      clock: 4_800_000,
      maxBitRate: 600_000,
      maxIfsd: 247,
      maxMessageLength: 271,
      choosesVoltage: true,
      negotiation: 'onSetParameters',
      negotiatesIfsd: false,
    };
  }
}

/** The USB dialect. */
export class UsbSlot implements ReaderSlot {
  readonly id: string;
  readonly closed: Promise<Error | undefined>;
  readonly #link: UsbLink;
  readonly #pipe: Pipe;
  readonly #tracer: Tracer;
  readonly #descriptor: CcidDescriptor;
  readonly #openingWait: number;
  #listener: (event: SlotEvent) => void = ignore;
  #started = false;
  /** As of the last reply; undefined after a command was abandoned. */
  #presence?: Presence;
  #poweredOffAt = Number.NEGATIVE_INFINITY;
  /** Set while a card is up. */
  #carrier?: Carrier;
  /** By protocol, for this power cycle. T=1's sequence numbers must outlast a change of parameters. */
  #carriers: Carrier[] = [];
  /** Whether the card is being powered on or off. */
  #switching = false;

  constructor(link: UsbLink, tracer: Tracer, timeout: number) {
    this.id = link.id;
    this.#link = link;
    this.#tracer = tracer;
    this.#descriptor = readDescriptor(link.descriptor);
    this.#pipe = new Pipe(link, this.#descriptor.maxMessageLength, tracer);
    this.closed = this.#pipe.closed;
    this.#openingWait = Math.min(1000, timeout / 4);
  }

  subscribe(listener: (event: SlotEvent) => void): void {
    this.#listener = listener;
  }

  async start(): Promise<void> {
    if (this.#descriptor.level === 'character') {
      throw unsupported('This reader exchanges single characters. Use it through PC/SC.');
    }
    const notifications = new NotificationDecoder();
    await this.#pipe.listen();
    await this.#link.subscribe('interrupt', (transfer) => {
      const notification = notifications.push(transfer);
      // One queued before the link was opened is out of date.
      if (!notification || !this.#started) return;
      this.#tracer.emit('status', 'in', notification.kind, transfer, transfer);
      if (notification.kind === 'hardwareError') {
        this.#pipe.abandon(notification.error);
        this.#presence = undefined;
        this.#lose('unpowered');
      } else if (notification.changed || !notification.present) {
        // "Changed and present" with a card up means that it was swapped.
        if (this.#carrier || (this.#switching && !notification.present)) this.#lose('removed');
        this.#listener('changed');
      }
    });
    // ACS readers may ignore the first commands after they are opened.
    for (let tries = 1; !this.#started; tries++) {
      const timer = after(this.#openingWait, () => this.abandon());
      try {
        await this.presence({ restartTimer: ignore });
        this.#started = true;
      } catch (error) {
        if (tries === OPENING_TRIES || !hasCode(error, 'TIMEOUT')) throw error;
      } finally {
        clearTimeout(timer);
      }
    }
  }

  abandon(): void {
    this.#presence = this.#carrier = undefined;
    this.#pipe.abandon(
      new Acr3901Error('TIMEOUT', 'The reader does not answer. Unplug it and plug it in again.'),
    );
  }

  async presence(call: SlotCall): Promise<Presence> {
    const command = usbCommands.slotStatus();
    const reply = await this.#sender(call)(command);
    // Some readers report an empty slot as a mute card.
    if (reply.outcome === 'failed' && reply.error !== MUTE) throw usbError(command, reply);
    return reply.presence;
  }

  powerOn(options: PowerOptions, call: SlotCall): ReturnType<ReaderSlot['powerOn']> {
    this.#switching = true;
    return this.#bringUp(options, call).finally(() => {
      this.#switching = false;
    });
  }

  async #bringUp(options: PowerOptions, call: SlotCall): ReturnType<ReaderSlot['powerOn']> {
    const send = this.#sender(call);
    const rest = (): Promise<void> => this.#pipe.pause(REST_TIME);
    let parameters: ProtocolParameters | undefined;
    let again = false;
    this.#carrier = undefined;
    const card = await bringUp({
      activate: async () => {
        if (again || (this.#presence ?? (await this.presence(call))) === 'powered')
          await this.powerOff(call);
        if (performance.now() - this.#poweredOffAt < REST_TIME) await rest();
        again = true;
        return activate(this.#descriptor, options, send, rest);
      },
      configure: async (atr, fiDi) => {
        parameters = await negotiate(this.#descriptor, atr, fiDi, send);
        return parameters.protocol;
      },
    });
    const carrier = carrierFor(this.#descriptor, parameters);
    await carrier.prepare?.(send);
    this.#carrier = carrier;
    this.#carriers = [];
    if (parameters) this.#carriers[parameters.protocol] = carrier;
    return card;
  }

  async powerOff(call: SlotCall): Promise<void> {
    this.#carrier = undefined;
    const command = usbCommands.powerOff();
    const switching = this.#switching;
    this.#switching = true;
    const reply = await this.#sender(call)(command).finally(() => {
      this.#switching = switching;
    });
    this.#poweredOffAt = performance.now();
    if (reply.outcome === 'failed' && reply.presence === 'powered') throw usbError(command, reply);
  }

  async exchange(command: Uint8Array, call: SlotCall): Promise<Uint8Array> {
    const carrier = this.#carrier;
    if (!carrier) throw cardRemoved();
    const wasPowered = this.#presence === 'powered';
    try {
      return await carrier.exchange(command, this.#sender(call));
    } catch (error) {
      if (carrier !== this.#carrier || hasCode(error, 'UNSUPPORTED', 'INVALID_ARGUMENT'))
        throw error;
      if (this.#presence === 'absent') {
        this.#lose('removed');
        throw cardRemoved({ cause: error });
      }
      const lostPower = !this.#presence || (wasPowered && this.#presence === 'present');
      if (lostPower || carrier.isBroken?.(error)) this.#lose('unpowered');
      throw error;
    }
  }

  async escape(body: Uint8Array, call: SlotCall): Promise<Uint8Array> {
    if (body[0] === RANDOM_NUMBER) throw unsupported('This command needs Bluetooth.');
    return (await succeed(this.#sender(call), usbCommands.escape(body))).data;
  }

  async parameters(request: ParametersRequest, call: SlotCall): Promise<ProtocolParameters> {
    const command =
      typeof request === 'string'
        ? usbCommands[`${request}Parameters`]()
        : usbCommands.setParameters(request);
    const reply = await succeed(this.#sender(call), command);
    const parameters = decodeParameters(reply.detail, reply.data);
    this.#carriers[parameters.protocol] ??= carrierFor(this.#descriptor, parameters);
    if (this.#carrier) this.#carrier = this.#carriers[parameters.protocol];
    return parameters;
  }

  close(): Promise<void> {
    return this.#pipe.close();
  }

  #sender(call: SlotCall): Send {
    return async (command, wtx) => {
      const before = this.#presence;
      this.#presence = undefined;
      try {
        const reply = await this.#pipe.request(command, call, wtx);
        // The card state in an escape's reply means nothing.
        this.#presence = command.reply === 'Escape' ? before : reply.presence;
        return reply;
      } catch (error) {
        // With no sound reply, there is no telling what the reader has done to the card.
        if (this.#carrier && hasCode(error, 'PROTOCOL')) this.#lose('unpowered');
        throw error;
      }
    };
  }

  #lose(event: 'removed' | 'unpowered'): void {
    this.#carrier = undefined;
    this.#listener(event);
  }
}
