// React Native has no secure random numbers, and the reader's handshake needs them.
import 'react-native-get-random-values';
import { registerRootComponent } from 'expo';
import { App } from './src/app';

registerRootComponent(App);
