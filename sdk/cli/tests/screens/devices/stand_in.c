/* Preloaded into a program, this stands in for Linux's I2C, SPI and GPIO character devices. It never
 * opens a real one. Each operation goes as a line to the socket LCDKIT_STAND_IN, with the time that
 * the program took since the last, and the answer is an errno. A device is a plain file beside the
 * socket, so that it can be locked. Only GPIO's current ABI is there. LCDKIT_HEADER_CHIP is the
 * number of a Raspberry Pi 5's chip with the header, and then no other chip has lines. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

enum kind { REAL, I2C, SPI, CHIP, LINE };
enum { DESCRIPTORS = 256, LINES = 54 };

static struct device {
    enum kind kind;
    /* The number of a line or a chip. */
    unsigned number, mode, hertz;
} devices[DESCRIPTORS];

static long long now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Sends a request, and gives 0, or -1 with errno set. */
static int ask(const char *verb, unsigned first, unsigned second, const uint8_t *bytes, size_t count) {
    static int server = -1;
    static long long answered_ns;
    long long gap_ns = answered_ns ? now_ns() - answered_ns : 0;
    char line[1024];
    uint8_t answer;
    size_t index;
    int length = sprintf(line, "%s %lld %u %u", verb, gap_ns, first, second);
    if (count > 200) abort();
    for (index = 0; index < count; index++) length += sprintf(line + length, " %u", bytes[index]);
    line[length++] = '\n';
    if (server < 0) {
        struct sockaddr_un address = {.sun_family = AF_UNIX};
        strncpy(address.sun_path, getenv("LCDKIT_STAND_IN"), sizeof address.sun_path - 1);
        server = socket(AF_UNIX, SOCK_STREAM, 0);
        if (connect(server, (struct sockaddr *)&address, sizeof address)) abort();
    }
    if (write(server, line, (size_t)length) != length || read(server, &answer, 1) != 1) abort();
    answered_ns = now_ns();
    errno = answer;
    return answer ? -1 : 0;
}

static int new_device(enum kind kind, unsigned number) {
    char path[256];
    int fd;
    snprintf(path, sizeof path, "%s.%u.%u", getenv("LCDKIT_STAND_IN"), kind, number);
    fd = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CREAT, 0600);
    if (fd < 0 || fd >= DESCRIPTORS) abort();
    devices[fd] = (struct device){.kind = kind, .number = number};
    return fd;
}

int open64(const char *path, int flags, ...) {
    static const char *const prefixes[] = {NULL, "/dev/i2c-", "/dev/spidev", "/dev/gpiochip"};
    enum kind kind;
    va_list arguments;
    unsigned mode;
    for (kind = I2C; kind <= CHIP; kind++) {
        if (strncmp(path, prefixes[kind], strlen(prefixes[kind])) == 0) {
            return ask("open", 0, 0, NULL, 0) ? -1 : new_device(kind, (unsigned)atoi(path + strlen(prefixes[kind])));
        }
    }
    va_start(arguments, flags);
    mode = va_arg(arguments, unsigned);
    va_end(arguments);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
}

int close(int fd) {
    if (fd >= 0 && fd < DESCRIPTORS) devices[fd].kind = REAL;
    return (int)syscall(SYS_close, fd);
}

static int i2c(unsigned long request, void *argument) {
    const struct i2c_rdwr_ioctl_data *transfer = argument;
    unsigned index;
    if (request == I2C_SLAVE) return ask("address", (unsigned)(uintptr_t)argument, 0, NULL, 0);
    if (request == I2C_PEC) return 0;
    if (request != I2C_RDWR) return errno = ENOTTY, -1;
    for (index = 0; index < transfer->nmsgs; index++) {
        const struct i2c_msg *message = &transfer->msgs[index];
        int reads = message->flags & I2C_M_RD;
        if (reads) memset(message->buf, 0xFF, message->len);
        if (ask(reads ? "read" : "write", message->addr, 0, message->buf, message->len)) return -1;
    }
    return (int)transfer->nmsgs;
}

static int spi(struct device *device, unsigned long request, void *argument) {
    const struct spi_ioc_transfer *transfer = argument;
    if (request == SPI_IOC_WR_MODE) {
        device->mode = *(uint8_t *)argument;
        /* As a Raspberry Pi's second SPI. */
        return device->number == 1 && device->mode & 1 ? (errno = EINVAL, -1) : 0;
    }
    if (request == SPI_IOC_WR_MAX_SPEED_HZ) return device->hertz = *(uint32_t *)argument, 0;
    if (request == SPI_IOC_WR_BITS_PER_WORD && *(uint8_t *)argument == 8) return 0;
    if (request != SPI_IOC_MESSAGE(1)) return errno = ENOTTY, -1;
    return ask("spi", device->mode, device->hertz, (uint8_t *)(uintptr_t)transfer->tx_buf, transfer->len);
}

static int chip(const struct device *device, unsigned long request, void *argument) {
    struct gpio_v2_line_request *line = argument;
    const char *header = getenv("LCDKIT_HEADER_CHIP");
    int is_header = header && (unsigned)atoi(header) == device->number, error;
    if (request == GPIO_GET_CHIPINFO_IOCTL) {
        struct gpiochip_info *info = argument;
        *info = (struct gpiochip_info){"gpiochip", "stand-in", LINES};
        if (is_header) strcpy(info->label, "pinctrl-rp1");
        return 0;
    }
    if (request != GPIO_V2_GET_LINE_IOCTL || line->num_lines != 1) return errno = EINVAL, -1;
    if (line->config.flags != GPIO_V2_LINE_FLAG_OUTPUT || (header && !is_header)) abort();
    /* A line has one owner. */
    line->fd = new_device(LINE, line->offsets[0]);
    if (flock(line->fd, LOCK_EX | LOCK_NB)) errno = EBUSY;
    else if (!ask("line", line->offsets[0], line->config.attrs[0].attr.values & 1, NULL, 0)) return 0;
    error = errno;
    close(line->fd);
    return errno = error, -1;
}

int ioctl(int fd, unsigned long request, ...) {
    struct device *device = fd >= 0 && fd < DESCRIPTORS ? &devices[fd] : NULL;
    va_list arguments;
    void *argument;
    va_start(arguments, request);
    argument = va_arg(arguments, void *);
    va_end(arguments);
    switch (device ? device->kind : REAL) {
    case I2C: return i2c(request, argument);
    case SPI: return spi(device, request, argument);
    case CHIP: return chip(device, request, argument);
    case LINE:
        if (request != GPIO_V2_LINE_SET_VALUES_IOCTL) return errno = EINVAL, -1;
        return ask("line", device->number, ((struct gpio_v2_line_values *)argument)->bits & 1, NULL, 0);
    default: return (int)syscall(SYS_ioctl, fd, request, argument);
    }
}
