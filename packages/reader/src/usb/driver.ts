import {
  type CcidDescriptor,
  decodeParameters,
  NotificationDecoder,
  type UsbNotification,
  usbCommands,
  usbError,
} from '@acr3901/ccid';
import {
  Acr3901Error,
  hasCode,
  type PowerOptions,
  type Presence,
  type ProtocolParameters,
  type UsbLink,
} from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import { bringUp } from '../bring-up.js';
import { cardRemoved, ignore, linkFailure, needsRoute } from '../errors.js';
import { ESCAPE } from '../escape-codes.js';
import {
  type Driver,
  type DriverCall,
  type DriverListener,
  type ParametersRequest,
  type Policies,
  type PoweredCard,
  REMOVAL_GRACE,
} from '../link/driver.js';
import type { Traces } from '../trace.js';
import { activate, MUTE, negotiate } from './activation.js';
import { readDescriptor } from './descriptor.js';
import { type ExchangeLevel, exchangeLevelFor, type Send, sendOrThrow } from './levels.js';
import { Pipe } from './pipe.js';
import { probe, silentReader } from './probe.js';

/** The line between reader and card. */
type Line =
  | { kind: 'down' }
  /** `grace` runs once the card is reported out. */
  | { kind: 'activating' | 'deactivating'; grace?: Timer }
  /** T=1's sequence numbers must outlast a change of parameters, so each protocol keeps its own. */
  | { kind: 'up'; level: ExchangeLevel; byProtocol: ExchangeLevel[] };

/** ISO 7816-3 wants this long without power between two activations. */
const REST_TIME = 10;

/** Speaks CCID over a `UsbLink`. */
export class UsbDriver implements Driver {
  readonly id: string;
  readonly policies: Policies = {
    lateReply: { kind: 'recognised', abandon: () => this.#abandon() },
    timeExtensions: 'reported',
    unknownCommand: [0],
  };
  readonly #link: UsbLink;
  readonly #pipe: Pipe;
  readonly #traces: Traces;
  readonly #descriptor: CcidDescriptor;
  readonly #timeout: number;
  #report: DriverListener['card'] = ignore;
  #line: Line = { kind: 'down' };
  /** As of the last reply; undefined after a command was abandoned. */
  #presence?: Presence;
  #poweredOffAt = Number.NEGATIVE_INFINITY;

  constructor(link: UsbLink, traces: Traces, timeout: number) {
    this.id = link.id;
    this.#link = link;
    this.#traces = traces;
    this.#timeout = timeout;
    this.#descriptor = readDescriptor(link.descriptor);
    this.#pipe = new Pipe(link, this.#descriptor.maxMessageLength, traces);
  }

  async start(listener: DriverListener, call: DriverCall): Promise<Presence> {
    if (this.#descriptor.level === 'character') {
      throw new Acr3901Error('UNSUPPORTED', 'This reader exchanges single characters.', {
        remedy: 'Use it through PC/SC.',
      });
    }
    const notifications = new NotificationDecoder();
    let isProbed = false;
    try {
      await this.#pipe.listen(listener.ended);
      await this.#link.subscribe('interrupt', (transfer) => {
        const notification = notifications.push(transfer);
        // One queued before the link was opened is out of date.
        if (!notification || !isProbed) return;
        this.#traces.public?.('status', 'in', notification.kind, transfer);
        this.#onNotification(notification);
      });
      const presence = await probe(this.#pipe, this.#timeout, call, (each) => this.presence(each));
      isProbed = true;
      this.#report = listener.card;
      return presence;
    } catch (error) {
      throw linkFailure(error);
    }
  }

  async presence(call: DriverCall): Promise<Presence> {
    const command = usbCommands.slotStatus();
    const reply = await this.#sender(call)(command);
    // Some readers report an empty slot as a mute card.
    if (reply.outcome === 'failed' && reply.error !== MUTE) throw usbError(command, reply);
    return reply.presence;
  }

  async powerOn(options: PowerOptions, call: DriverCall): Promise<PoweredCard> {
    const activating: Line = { kind: 'activating' };
    const send = this.#sender(call);
    let parameters: ProtocolParameters | undefined;
    let tries = 0;
    this.#line = activating;
    try {
      const card = await bringUp({
        activate: () => this.#activate(options, tries++ > 0, call),
        configure: async (atr, fiDi) => {
          parameters = await negotiate(this.#descriptor, atr, fiDi, send);
          return parameters.protocol;
        },
      });
      const level = exchangeLevelFor(this.#descriptor, parameters);
      await level.prepare?.(send);
      const byProtocol: ExchangeLevel[] = [];
      if (parameters) byProtocol[parameters.protocol] = level;
      this.#line = { kind: 'up', level, byProtocol };
      return card;
    } finally {
      clearTimeout(activating.grace);
      if (this.#line === activating) this.#line = { kind: 'down' };
    }
  }

  async powerOff(call: DriverCall): Promise<void> {
    const deactivating: Line = { kind: 'deactivating' };
    this.#line = deactivating;
    try {
      await this.#deactivate(call);
    } finally {
      clearTimeout(deactivating.grace);
      if (this.#line === deactivating) this.#line = { kind: 'down' };
    }
  }

  async exchange(command: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    const line = this.#line;
    if (line.kind !== 'up') throw cardRemoved('unpowered');
    const wasPowered = this.#presence === 'powered';
    try {
      return await line.level.exchange(command, this.#sender(call));
    } catch (error) {
      if (line !== this.#line || hasCode(error, 'UNSUPPORTED', 'INVALID_ARGUMENT')) throw error;
      if (this.#presence === 'absent') {
        this.#markLineDown('removed');
        throw cardRemoved('removed', { cause: error });
      }
      const lostPower = !this.#presence || (wasPowered && this.#presence === 'present');
      if (lostPower || line.level.isBroken?.(error)) this.#markLineDown('unpowered');
      throw error;
    }
  }

  async escape(body: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    if (body[0] === ESCAPE.randomNumber) throw needsRoute('Drawing a random number', 'Bluetooth');
    return (await sendOrThrow(this.#sender(call), usbCommands.escape(body))).data;
  }

  async parameters(request: ParametersRequest, call: DriverCall): Promise<ProtocolParameters> {
    const command =
      typeof request === 'string'
        ? usbCommands[`${request}Parameters`]()
        : usbCommands.setParameters(request);
    const reply = await sendOrThrow(this.#sender(call), command);
    const parameters = decodeParameters(reply.detail, reply.data);
    const line = this.#line;
    if (line.kind === 'up') {
      line.byProtocol[parameters.protocol] ??= exchangeLevelFor(this.#descriptor, parameters);
      line.level = line.byProtocol[parameters.protocol];
    }
    return parameters;
  }

  cardError(): unknown {
    return this.#link.cardError?.();
  }

  close(): Promise<void> {
    return this.#pipe.close();
  }

  #onNotification(notification: UsbNotification): void {
    const line = this.#line;
    if (notification.kind === 'hardwareError') {
      this.#pipe.abandon(notification.error);
      this.#presence = undefined;
      this.#markLineDown('unpowered');
    } else if (
      (line.kind === 'activating' || line.kind === 'deactivating') &&
      !notification.present
    ) {
      // The slot takes one command at a time, so GetSlotStatus must wait for this one's reply.
      line.grace ??= startTimer(REMOVAL_GRACE, () =>
        line.kind === 'activating' ? this.#abandon() : this.#markLineDown('removed'),
      );
      this.#report('maybeRemoved');
    } else if (notification.changed || !notification.present) {
      // "Changed and present" with a card up means that it was swapped.
      if (line.kind === 'up' || !notification.present) this.#markLineDown('removed');
      this.#report('changed');
    }
  }

  async #activate(options: PowerOptions, again: boolean, call: DriverCall): Promise<Uint8Array> {
    const rest = (): Promise<void> => this.#pipe.pause(REST_TIME);
    if (again || (this.#presence ?? (await this.presence(call))) === 'powered') {
      await this.#deactivate(call);
    }
    if (performance.now() - this.#poweredOffAt < REST_TIME) await rest();
    return activate(this.#descriptor, options, this.#sender(call), rest);
  }

  async #deactivate(call: DriverCall): Promise<void> {
    const command = usbCommands.powerOff();
    const reply = await this.#sender(call)(command);
    this.#poweredOffAt = performance.now();
    if (reply.outcome === 'failed' && reply.presence === 'powered') throw usbError(command, reply);
  }

  #sender(call: DriverCall): Send {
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
        if (this.#line.kind === 'up' && hasCode(error, 'PROTOCOL')) this.#markLineDown('unpowered');
        throw error;
      }
    };
  }

  #abandon(): void {
    this.#presence = undefined;
    this.#line = { kind: 'down' };
    this.#pipe.abandon(silentReader());
  }

  #markLineDown(event: 'removed' | 'unpowered'): void {
    this.#line = { kind: 'down' };
    this.#report(event);
  }
}
