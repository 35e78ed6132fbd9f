export { stateFolder } from '@acr3901/keys/node';
