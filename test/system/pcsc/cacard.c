// libcacard's emulated CAC card on standard input and output, one message a line in hex.
// "-" powers it afresh and is answered by the ATR. The one argument is libcacard's options.
#include <libcacard.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  if (argc != 2 || vcard_emul_init(vcard_emul_options(argv[1])) != VCARD_EMUL_OK) return 2;
  VReader *reader = vreader_get_reader_by_name("Test");
  if (!reader) return 3;

  static unsigned char command[65544], answer[65538];
  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) > 0) {
    int length = 0, answered = sizeof answer;
    while (length < (int)sizeof command && line[0] != '-' &&
           sscanf(line + 2 * length, "%2hhx", command + length) == 1)
      length++;
    VReaderStatus status = length ? vreader_xfr_bytes(reader, command, length, answer, &answered)
                                  : vreader_power_on(reader, answer, &answered);
    if (status != VREADER_OK) return 4;
    for (int i = 0; i < answered; i++) printf("%02x", answer[i]);
    putchar('\n');
    fflush(stdout);
  }
  return 0;
}
