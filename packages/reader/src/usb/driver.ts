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
import { after, type Timer } from '../timers.js';
import type { Traces } from '../trace.js';
import { activate, MUTE, negotiate } from './activation.js';
import { readDescriptor } from './descriptor.js';
import { greet, silentReader } from './greeting.js';
import { type Carrier, carrierFor, type Send, succeed } from './levels.js';
import { Pipe } from './pipe.js';

/** The line between reader and card. */
type Line =
  | { is: 'down' }
  /** `grace` runs once the card is reported out. */
  | { is: 'rising' | 'falling'; grace?: Timer }
  /** T=1's sequence numbers must outlast a change of parameters, so each protocol keeps its carrier. */
  | { is: 'up'; carrier: Carrier; byProtocol: Carrier[] };

/** ISO 7816-3 wants this long without power between two activations. */
const REST_TIME = 10;

/** The USB dialect. */
export class UsbDriver implements Driver {
  readonly id: string;
  readonly policies: Policies = {
    lateReply: { is: 'recognised', abandon: () => this.#abandon() },
    timeExtensions: 'reported',
    unknownCommand: [0],
  };
  readonly #link: UsbLink;
  readonly #pipe: Pipe;
  readonly #traces: Traces;
  readonly #descriptor: CcidDescriptor;
  readonly #timeout: number;
  #report: DriverListener['card'] = ignore;
  #line: Line = { is: 'down' };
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
    let greeted = false;
    try {
      await this.#pipe.listen(listener.ended);
      await this.#link.subscribe('interrupt', (transfer) => {
        const notification = notifications.push(transfer);
        // One queued before the link was opened is out of date.
        if (!notification || !greeted) return;
        this.#traces.public?.('status', 'in', notification.kind, transfer);
        this.#notified(notification);
      });
      const presence = await greet(this.#pipe, this.#timeout, call, (each) => this.presence(each));
      greeted = true;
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
    const rising: Line = { is: 'rising' };
    const send = this.#sender(call);
    let parameters: ProtocolParameters | undefined;
    let tries = 0;
    this.#line = rising;
    try {
      const card = await bringUp({
        activate: () => this.#activate(options, tries++ > 0, call),
        configure: async (atr, fiDi) => {
          parameters = await negotiate(this.#descriptor, atr, fiDi, send);
          return parameters.protocol;
        },
      });
      const carrier = carrierFor(this.#descriptor, parameters);
      await carrier.prepare?.(send);
      const byProtocol: Carrier[] = [];
      if (parameters) byProtocol[parameters.protocol] = carrier;
      this.#line = { is: 'up', carrier, byProtocol };
      return card;
    } finally {
      clearTimeout(rising.grace);
      if (this.#line === rising) this.#line = { is: 'down' };
    }
  }

  async powerOff(call: DriverCall): Promise<void> {
    const falling: Line = { is: 'falling' };
    this.#line = falling;
    try {
      await this.#deactivate(call);
    } finally {
      clearTimeout(falling.grace);
      if (this.#line === falling) this.#line = { is: 'down' };
    }
  }

  async exchange(command: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    const line = this.#line;
    if (line.is !== 'up') throw cardRemoved('unpowered');
    const wasPowered = this.#presence === 'powered';
    try {
      return await line.carrier.exchange(command, this.#sender(call));
    } catch (error) {
      if (line !== this.#line || hasCode(error, 'UNSUPPORTED', 'INVALID_ARGUMENT')) throw error;
      if (this.#presence === 'absent') {
        this.#lose('removed');
        throw cardRemoved('removed', { cause: error });
      }
      const lostPower = !this.#presence || (wasPowered && this.#presence === 'present');
      if (lostPower || line.carrier.isBroken?.(error)) this.#lose('unpowered');
      throw error;
    }
  }

  async escape(body: Uint8Array, call: DriverCall): Promise<Uint8Array> {
    if (body[0] === ESCAPE.randomNumber) throw needsRoute('Drawing a random number', 'Bluetooth');
    return (await succeed(this.#sender(call), usbCommands.escape(body))).data;
  }

  async parameters(request: ParametersRequest, call: DriverCall): Promise<ProtocolParameters> {
    const command =
      typeof request === 'string'
        ? usbCommands[`${request}Parameters`]()
        : usbCommands.setParameters(request);
    const reply = await succeed(this.#sender(call), command);
    const parameters = decodeParameters(reply.detail, reply.data);
    const line = this.#line;
    if (line.is === 'up') {
      line.byProtocol[parameters.protocol] ??= carrierFor(this.#descriptor, parameters);
      line.carrier = line.byProtocol[parameters.protocol];
    }
    return parameters;
  }

  close(): Promise<void> {
    return this.#pipe.close();
  }

  #notified(notification: UsbNotification): void {
    const line = this.#line;
    if (notification.kind === 'hardwareError') {
      this.#pipe.abandon(notification.error);
      this.#presence = undefined;
      this.#lose('unpowered');
    } else if ((line.is === 'rising' || line.is === 'falling') && !notification.present) {
      // The slot takes one command at a time, so GetSlotStatus must wait for this one's reply.
      line.grace ??= after(REMOVAL_GRACE, () =>
        line.is === 'rising' ? this.#abandon() : this.#lose('removed'),
      );
      this.#report('maybeRemoved');
    } else if (notification.changed || !notification.present) {
      // "Changed and present" with a card up means that it was swapped.
      if (line.is === 'up') this.#lose('removed');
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
        if (this.#line.is === 'up' && hasCode(error, 'PROTOCOL')) this.#lose('unpowered');
        throw error;
      }
    };
  }

  #abandon(): void {
    this.#presence = undefined;
    this.#line = { is: 'down' };
    this.#pipe.abandon(silentReader());
  }

  #lose(event: 'removed' | 'unpowered'): void {
    this.#line = { is: 'down' };
    this.#report(event);
  }
}
