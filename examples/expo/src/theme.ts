import { StyleSheet } from 'react-native';

export const COLORS = {
  page: '#f3f5f8',
  surface: '#ffffff',
  line: '#dde2ea',
  text: '#16202e',
  muted: '#5a6678',
  accent: '#1f55c9',
  accentSoft: '#e6eeff',
  danger: '#a4231c',
  dangerSoft: '#fdeceb',
};

export const common = StyleSheet.create({
  panel: { backgroundColor: COLORS.surface, borderRadius: 16, padding: 16, gap: 12 },
  row: { flexDirection: 'row', alignItems: 'center', gap: 12 },
  grow: { flex: 1 },
  strong: { color: COLORS.text, fontSize: 16, fontWeight: '600' },
  body: { color: COLORS.text, fontSize: 15, lineHeight: 21 },
  note: { color: COLORS.muted, fontSize: 13, lineHeight: 18 },
});
