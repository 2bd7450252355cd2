/* What the firmware needs of a Cortex-M0 under QEMU. */
#ifndef BOARD_H
#define BOARD_H

/* Prints on the host, by semihosting. */
void board_print(const char *text);

/* Its result is QEMU's exit status. */
int main(void);

#endif
