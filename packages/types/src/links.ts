export interface CallOptions {
  signal?: AbortSignal;
  /** The longest wait for one reply, in milliseconds. A `signal` can set a total limit. */
  timeout?: number;
}

export interface ExchangeOptions extends CallOptions {
  /** Keeps the command's data and its answer out of traces. On a transaction it covers every call. */
  secret?: boolean;
}

/** A way to reach one reader. Calling `connect` again after a drop gives a new link. */
export interface Endpoint<Link> {
  /** Finds the reader and opens a link. It sends no key. */
  connect(options?: CallOptions): Promise<Link>;
}

/** A Bluetooth connection. It takes overlapping calls and orders them itself. */
export interface GattLink {
  /** Stable for one reader on one host. */
  readonly id: string;
  readonly name?: string;
  /** 20 bytes at most. Resolves once the packet is accepted for in-order delivery. */
  write(packet: Uint8Array): Promise<void>;
  /** The value of a battery or device information characteristic. */
  read(from: 'battery' | 'firmware' | 'serial' | 'model' | 'manufacturer'): Promise<Uint8Array>;
  /** Lasts as long as the link. A value may be empty or hold part of a message. */
  subscribe(
    to: 'response' | 'status' | 'battery',
    listener: (value: Uint8Array) => void,
  ): Promise<void>;
  /** Disconnects, and settles `closed`. */
  close(): Promise<void>;
  /** Resolves when the link ends, with the cause if there is one. */
  readonly closed: Promise<Error | undefined>;
  /** Why the card fell mute, once, on a link that can know. It becomes the failed call's `cause`. */
  cardError?(): unknown;
}

/** A claimed USB CCID interface. It takes overlapping calls and orders them itself. */
export interface UsbLink {
  readonly id: string;
  /** The 54-byte CCID class descriptor. */
  readonly descriptor: Uint8Array;
  /** One bulk-OUT transfer. */
  write(message: Uint8Array): Promise<void>;
  /** Lasts as long as the link. A transfer may be empty or hold part of a message. */
  subscribe(to: 'bulk' | 'interrupt', listener: (transfer: Uint8Array) => void): Promise<void>;
  /** Releases the interface, and settles `closed`. */
  close(): Promise<void>;
  /** Resolves when the link ends, with the cause if there is one. */
  readonly closed: Promise<Error | undefined>;
  /** Why the card fell mute, once, on a link that can know. It becomes the failed call's `cause`. */
  cardError?(): unknown;
}

/** Anything that answers APDUs. A `Card` is one; so is any object with `exchange`. */
export interface ApduChannel {
  /** Sends one APDU untouched and returns the answer with SW1 SW2. */
  exchange(command: Uint8Array, options?: ExchangeOptions): Promise<Uint8Array>;
  /** Keeps other callers out while `work` runs. Inside it, use the channel that `work` is given. */
  transaction?<T>(
    work: (channel: ApduChannel) => Promise<T>,
    options?: ExchangeOptions,
  ): Promise<T>;
  readonly atr?: Uint8Array;
  /** The transmission protocol in use: 0 for T=0, 1 for T=1. */
  readonly protocol?: number;
  /** The Le, 256 at most, at which a long read costs this link least for each byte. */
  readonly readSize?: number;
}
