import { openBluetooth } from '@acr3901/reader';
import { requestReader } from '@acr3901/transport-web';

document.onclick = async () => {
  window.reader = await openBluetooth(await requestReader());
};
