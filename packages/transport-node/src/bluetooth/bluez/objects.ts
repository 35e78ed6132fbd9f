import type { Bus } from './bus.js';
import type { Entries, Message, Variant } from './dbus.js';

export const ADAPTER = 'org.bluez.Adapter1';
export const DEVICE = 'org.bluez.Device1';
export const SERVICE = 'org.bluez.GattService1';
export const CHARACTERISTIC = 'org.bluez.GattCharacteristic1';
const KINDS = [ADAPTER, DEVICE, SERVICE, CHARACTERISTIC];

/** The properties that we use, of all four kinds of object. */
export interface Properties {
  Powered?: boolean;
  Roles?: string[];
  Address?: string;
  Name?: string;
  UUIDs?: string[];
  RSSI?: number;
  Connected?: boolean;
  ServicesResolved?: boolean;
  UUID?: string;
  Flags?: string[];
  Notifying?: boolean;
  NotifyAcquired?: boolean;
  Value?: Buffer;
}

/** `changed` is empty if the object has gone. */
type Watcher = (path: string, changed: Properties) => void;
type Interfaces = Entries<Entries<Variant>>;

const unwrap = (entries: Entries<Variant>): Properties =>
  Object.fromEntries(entries.map(([name, [, [value]]]) => [name, value]));

/** A copy of bluetoothd's adapters, devices, services and characteristics, kept up to date. */
export class Objects {
  readonly #objects = new Map<string, { kind: string; properties: Properties }>();
  readonly #watchers = new Set<Watcher>();

  static async of(bus: Bus): Promise<Objects> {
    const objects = new Objects();
    // A signal that follows the list can be handled before it.
    let early: Message[] | undefined = [];
    await bus.listen((signal) => (early ? early.push(signal) : objects.#apply(signal)));
    const all = await bus.call('/', 'org.freedesktop.DBus.ObjectManager.GetManagedObjects');
    for (const [path, interfaces] of all as Entries<Interfaces>) objects.#add(path, interfaces);
    for (const signal of early) objects.#apply(signal);
    early = undefined;
    return objects;
  }

  get(path: string): Properties | undefined {
    return this.#objects.get(path)?.properties;
  }

  /** The paths of one kind of object, at any depth below `parent`, in order. */
  below(parent: string, kind: string): string[] {
    return [...this.#objects]
      .filter(([path, object]) => object.kind === kind && path.startsWith(`${parent}/`))
      .map(([path]) => path)
      .sort();
  }

  isA(path: string, kind: string): boolean {
    return this.#objects.get(path)?.kind === kind;
  }

  /** Reports each change, until the returned function is called. */
  watch(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** Resolves once `holds` does, which may be at once or never. It is given each change. */
  until(holds: (path?: string, changed?: Properties) => unknown): Promise<void> {
    return new Promise((resolve) => {
      const check = (path?: string, changed?: Properties): void => {
        if (!holds(path, changed)) return;
        unwatch();
        resolve();
      };
      const unwatch = this.watch(check);
      check();
    });
  }

  #apply({ member, path = '', body = [] }: Message): void {
    if (member === 'InterfacesAdded') this.#add(...(body as [string, Interfaces]));
    if (member === 'InterfacesRemoved') this.#remove(...(body as [string, string[]]));
    if (member === 'PropertiesChanged') {
      const [kind, changed, withdrawn] = body as [string, Entries<Variant>, string[]];
      const cleared = Object.fromEntries(withdrawn.map((name) => [name, undefined]));
      if (this.isA(path, kind)) this.#change(path, { ...cleared, ...unwrap(changed) });
    }
  }

  #add(path: string, interfaces: Interfaces): void {
    for (const [kind, properties] of interfaces.filter(([kind]) => KINDS.includes(kind))) {
      this.#objects.set(path, { kind, properties: {} });
      this.#change(path, unwrap(properties));
    }
  }

  #remove(path: string, kinds: string[]): void {
    if (!kinds.some((kind) => this.isA(path, kind))) return;
    this.#objects.delete(path);
    this.#change(path, {});
  }

  #change(path: string, changed: Properties): void {
    Object.assign(this.get(path) ?? {}, changed);
    for (const watcher of this.#watchers) watcher(path, changed);
  }
}
