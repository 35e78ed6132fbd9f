import { readCard } from '@acr3901/cards';
import { openBluetooth } from '@acr3901/reader';
import { requestReader } from '@acr3901/transport-web';

document.onclick = async () => {
  const reader = await openBluetooth(await requestReader());
  console.log(await readCard(await reader.waitForCard(), { photo: true }));
};
