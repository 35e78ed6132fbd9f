/** The reader's services and characteristics. Battery and device information use the vendor's base too. */
export const GATT = {
  services: {
    command: 'ae448001-6e87-df33-adb8-51dfd29be725',
    battery: 'ae44180f-6e87-df33-adb8-51dfd29be725',
    deviceInformation: 'ae44180a-6e87-df33-adb8-51dfd29be725',
  },
  characteristics: {
    response: { service: 'command', uuid: 'ae448002-6e87-df33-adb8-51dfd29be725' },
    command: { service: 'command', uuid: 'ae448003-6e87-df33-adb8-51dfd29be725' },
    status: { service: 'command', uuid: 'ae448004-6e87-df33-adb8-51dfd29be725' },
    battery: { service: 'battery', uuid: 'ae442a19-6e87-df33-adb8-51dfd29be725' },
    model: { service: 'deviceInformation', uuid: 'ae442a24-6e87-df33-adb8-51dfd29be725' },
    serial: { service: 'deviceInformation', uuid: 'ae442a25-6e87-df33-adb8-51dfd29be725' },
    firmware: { service: 'deviceInformation', uuid: 'ae442a26-6e87-df33-adb8-51dfd29be725' },
    manufacturer: { service: 'deviceInformation', uuid: 'ae442a29-6e87-df33-adb8-51dfd29be725' },
  },
  /** Advertised names start with this, in either case. */
  namePrefix: 'ACR3901',
  /** The most that one write may carry. */
  packetSize: 20,
} as const;
