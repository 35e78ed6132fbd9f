import { StatusBar } from 'expo-status-bar';
import { type ReactElement, useState } from 'react';
import { ActivityIndicator, Pressable, ScrollView, StyleSheet, Text, View } from 'react-native';
import { SafeAreaProvider, SafeAreaView } from 'react-native-safe-area-context';
import { CardView } from './card-view';
import { type Choices, Settings } from './settings';
import { COLORS, common } from './theme';
import { type State, useReading } from './use-reading';

export function App(): ReactElement {
  const [choices, setChoices] = useState<Choices>({
    simulated: false,
    specimen: 'belgian-id',
    name: '',
    masterKey: '',
  });
  const { state, start, cancel } = useReading();
  const { simulated, specimen, name, masterKey } = choices;
  const busy = state.kind === 'busy';
  return (
    <SafeAreaProvider>
      <SafeAreaView style={styles.page}>
        <StatusBar style="dark" />
        <ScrollView contentContainerStyle={styles.content} keyboardShouldPersistTaps="handled">
          <Text role="heading" style={styles.heading}>
            Card reader
          </Text>
          <Settings
            choices={choices}
            onChange={(change) => setChoices({ ...choices, ...change })}
          />
          <Pressable
            role="button"
            onPress={busy ? cancel : () => start(simulated ? { specimen } : { name, masterKey })}
            style={({ pressed }) => [
              styles.button,
              busy && styles.quiet,
              pressed && styles.pressed,
            ]}
          >
            <Text style={[common.strong, { color: busy ? COLORS.accent : COLORS.surface }]}>
              {busy ? 'Cancel' : 'Read a card'}
            </Text>
          </Pressable>
          <Outcome state={state} />
        </ScrollView>
      </SafeAreaView>
    </SafeAreaProvider>
  );
}

function Outcome({ state }: { state: State }): ReactElement {
  switch (state.kind) {
    case 'idle':
      return (
        <Text style={[common.note, styles.hint]}>
          Set the reader's switch to Bluetooth, and insert a card.
        </Text>
      );
    case 'busy':
      return (
        <View aria-live="polite" style={[common.panel, common.row]}>
          <ActivityIndicator color={COLORS.accent} />
          <Text style={common.body}>{state.step}</Text>
        </View>
      );
    case 'failed':
      return (
        <View role="alert" style={[common.panel, { backgroundColor: COLORS.dangerSoft }]}>
          <Text style={[common.strong, { color: COLORS.danger }]}>{state.problem}</Text>
          {state.remedy ? <Text style={common.body}>{state.remedy}</Text> : null}
        </View>
      );
    case 'done':
      return <CardView reading={state.reading} simulated={state.simulated} />;
  }
}

const styles = StyleSheet.create({
  page: { backgroundColor: COLORS.page, flex: 1 },
  content: { gap: 14, padding: 16 },
  heading: { color: COLORS.text, fontSize: 30, fontWeight: '700', marginTop: 12 },
  button: { alignItems: 'center', backgroundColor: COLORS.accent, borderRadius: 14, padding: 16 },
  quiet: { backgroundColor: COLORS.accentSoft },
  pressed: { opacity: 0.8 },
  hint: { textAlign: 'center' },
});
