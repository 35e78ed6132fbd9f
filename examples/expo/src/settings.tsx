import type { SpecimenType } from '@acr3901/simulator/specimens';
import type { ReactElement } from 'react';
import { Pressable, StyleSheet, Switch, Text, TextInput, View } from 'react-native';
import { COLORS, common } from './theme';

export interface Choices {
  simulated: boolean;
  specimen: SpecimenType;
  name: string;
  masterKey: string;
}

const SPECIMENS: [type: SpecimenType, label: string][] = [
  ['belgian-id', 'Belgian ID'],
  ['thai-id', 'Thai ID'],
  ['german-egk', 'eGK'],
];

export function Settings({
  choices,
  onChange,
}: {
  choices: Choices;
  onChange(change: Partial<Choices>): void;
}): ReactElement {
  return (
    <View style={common.panel}>
      <View style={common.row}>
        <View style={common.grow}>
          <Text style={common.strong}>Simulated reader</Text>
          <Text style={common.note}>Try the app with no reader or card.</Text>
        </View>
        <Switch
          accessibilityLabel="Simulated reader"
          value={choices.simulated}
          onValueChange={(simulated) => onChange({ simulated })}
          trackColor={{ false: COLORS.muted, true: COLORS.accent }}
          thumbColor={COLORS.surface}
        />
      </View>
      {choices.simulated ? (
        <View accessibilityRole="radiogroup" style={styles.chips}>
          {SPECIMENS.map(([specimen, label]) => {
            const checked = specimen === choices.specimen;
            return (
              <Pressable
                key={specimen}
                role="radio"
                aria-checked={checked}
                onPress={() => onChange({ specimen })}
                style={[styles.chip, checked && styles.chosen]}
              >
                <Text style={[common.body, checked && { color: COLORS.accent }]}>{label}</Text>
              </Pressable>
            );
          })}
        </View>
      ) : (
        <>
          <TextInput
            accessibilityLabel="Reader"
            placeholder="Reader's last digits, if there are several"
            placeholderTextColor={COLORS.muted}
            inputMode="numeric"
            value={choices.name}
            onChangeText={(name) => onChange({ name })}
            style={styles.input}
          />
          <TextInput
            accessibilityLabel="Master key"
            placeholder="Master key in hex, if it was changed"
            placeholderTextColor={COLORS.muted}
            secureTextEntry
            autoCapitalize="none"
            autoCorrect={false}
            value={choices.masterKey}
            onChangeText={(masterKey) => onChange({ masterKey })}
            style={styles.input}
          />
          <Text style={common.note}>A few wrong keys lock a reader for good.</Text>
        </>
      )}
    </View>
  );
}

const styles = StyleSheet.create({
  chips: { flexDirection: 'row', flexWrap: 'wrap', gap: 6 },
  chip: { borderColor: COLORS.line, borderRadius: 22, borderWidth: 1, padding: 10 },
  chosen: { backgroundColor: COLORS.accentSoft, borderColor: COLORS.accent },
  input: {
    borderColor: COLORS.line,
    borderRadius: 10,
    borderWidth: 1,
    color: COLORS.text,
    fontSize: 15,
    padding: 12,
  },
});
