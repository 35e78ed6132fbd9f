// The part of the `usb` package's API that we use. It is WebUSB's, with a time-out on transfers.

export interface Usb {
  getDevices(): Promise<Device[]>;
}

export interface Pipe {
  endpointNumber: number;
  direction: 'in' | 'out';
  type: string;
  packetSize: number;
}

export interface Received {
  status: string;
  data?: DataView;
}

export interface Device {
  readonly vendorId: number;
  readonly productId: number;
  readonly bus: string;
  readonly ports: number[];
  /** Reading it opens the device, and may throw. */
  readonly configuration: {
    interfaces: {
      interfaceNumber: number;
      alternate: { interfaceClass: number; endpoints: Pipe[] };
    }[];
  };
  open(): Promise<void>;
  close(): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  releaseInterface(interfaceNumber: number): Promise<void>;
  clearHalt(direction: 'in' | 'out', endpointNumber: number): Promise<void>;
  controlTransferIn(setup: Record<string, string | number>, length: number): Promise<Received>;
  transferIn(endpointNumber: number, length: number, timeout: number): Promise<Received>;
  transferOut(
    endpointNumber: number,
    data: Uint8Array,
    timeout: number,
  ): Promise<{ status: string; bytesWritten: number }>;
}

/** A copy of what a transfer brought. Throws as the package does if the endpoint stalled. */
export function bytesOf({ status, data }: Received): Uint8Array {
  if (status !== 'ok' || !data) throw new Error('Stall');
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
}
