const FLAGS = {
  command: ['write-without-response'],
  response: ['notify'],
  status: ['notify'],
  battery: ['read', 'notify'],
};

/** What one of the reader's characteristics allows, in BlueZ's words. */
export const flagsOf = (role) => FLAGS[role] ?? ['read'];
