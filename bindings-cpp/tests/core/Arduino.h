// Stands in for the core of a board other than an AVR, with what lcdkit and these tests use.
#ifndef ARDUINO_H
#define ARDUINO_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

// As in the newer cores, these are enums, which an integer does not turn into.
enum PinStatus { LOW, HIGH };
enum PinMode { INPUT, OUTPUT };

void pinMode(uint8_t pin, PinMode mode);
void digitalWrite(uint8_t pin, PinStatus level);
PinStatus digitalRead(uint8_t pin);
void delayMicroseconds(unsigned int us);
unsigned long micros();

class __FlashStringHelper;
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

class String {
public:
    explicit String(const char *text) : text_(text) {}
    const char *c_str() const { return text_; }

private:
    const char *text_;
};

class Print {
public:
    virtual size_t write(uint8_t byte) = 0;

    virtual size_t write(const uint8_t *bytes, size_t count) {
        size_t written = 0;
        while (written < count && write(bytes[written]) != 0) written++;
        return written;
    }

    virtual void flush() {}

    size_t write(const char *text) { return write(reinterpret_cast<const uint8_t *>(text), strlen(text)); }
    size_t print(const char *text) { return write(text); }
    size_t print(const __FlashStringHelper *text) { return write(reinterpret_cast<const char *>(text)); }
    size_t print(const String &text) { return write(text.c_str()); }

    size_t print(int number) {
        char text[12];
        snprintf(text, sizeof text, "%d", number);
        return write(text);
    }

    size_t println(const char *text) { return write(text) + write("\r\n"); }
    int getWriteError() const { return error_; }

protected:
    void setWriteError(int error) { error_ = error; }

private:
    int error_ = 0;
};

#endif
