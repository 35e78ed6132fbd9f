export { type ListUsbReadersOptions, listUsbReaders } from './usb/devices.js';
export { type UsbEndpointOptions, usbEndpoint } from './usb/endpoint.js';
