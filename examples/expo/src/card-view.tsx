import { describeCard } from '@acr3901/cards';
import type { ReactElement } from 'react';
import { Image, StyleSheet, Text, View } from 'react-native';
import type { Reading } from './read';
import { COLORS, common } from './theme';

const jpegUri = (bytes: Uint8Array): string =>
  `data:image/jpeg;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;

export function CardView({
  reading,
  simulated,
}: {
  reading: Reading;
  simulated: boolean;
}): ReactElement {
  const { data, readerName } = reading;
  const { title, holder, expired, fields } = describeCard(data);
  const photo = 'photo' in data ? data.photo : undefined;
  return (
    <View style={common.panel}>
      <View style={common.row}>
        {photo && (
          <Image
            accessibilityLabel="The holder's photo"
            source={{ uri: jpegUri(photo) }}
            style={styles.photo}
          />
        )}
        <View style={common.grow}>
          <Text style={styles.type}>{title}</Text>
          {holder ? <Text style={styles.holder}>{holder}</Text> : null}
          <Text style={common.note}>
            {simulated ? 'A simulated specimen' : `Read by ${readerName}`}
          </Text>
          {expired && <Text style={styles.expired}>Expired</Text>}
        </View>
      </View>
      {fields.map(({ key, label, value }) => (
        <View key={key} style={styles.field}>
          <Text style={[common.note, styles.label]}>{label}</Text>
          <Text selectable style={[common.body, common.grow]}>
            {value}
          </Text>
        </View>
      ))}
    </View>
  );
}

const styles = StyleSheet.create({
  photo: { width: 78, height: 96, borderRadius: 10, backgroundColor: COLORS.line },
  type: { color: COLORS.accent, fontSize: 13, fontWeight: '700' },
  holder: { color: COLORS.text, fontSize: 20, fontWeight: '700', marginVertical: 2 },
  expired: { color: COLORS.danger, fontWeight: '700', marginTop: 4 },
  field: {
    flexDirection: 'row',
    alignItems: 'baseline',
    gap: 12,
    borderTopColor: COLORS.line,
    borderTopWidth: StyleSheet.hairlineWidth,
    paddingTop: 12,
  },
  label: { width: 104 },
});
