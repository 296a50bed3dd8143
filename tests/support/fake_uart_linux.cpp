#include "tests/support/fake_uart_linux.h"

#include <atomic>
#include <cstdarg>

#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace bw::test {
namespace {

std::atomic<FakeUart*>& presentUart() {
    static std::atomic<FakeUart*> uart;
    return uart;
}

/// Returns whether the request is one for a UART.
bool answerAs(FakeUart& uart, unsigned long request, void* argument) {
    switch (request) {
    case TIOCMBIC: uart.isRtsHigh = uart.isRtsHigh && (*static_cast<int*>(argument) & TIOCM_RTS) == 0; return true;
    case TIOCSRS485: uart.rs485Flags = static_cast<serial_rs485*>(argument)->flags; return true;
    case TIOCGRS485: static_cast<serial_rs485*>(argument)->flags = uart.rs485Flags; return true;
    case TIOCGICOUNT: static_cast<serial_icounter_struct*>(argument)->overrun = uart.overruns; return true;
    case TIOCGSERIAL:
        static_cast<serial_struct*>(argument)->type = PORT_16550A;
        static_cast<serial_struct*>(argument)->baud_base = uart.clock;
        return true;
    default: return false;
    }
}

} // namespace

FakeUart::FakeUart() {
    presentUart() = this;
}

FakeUart::~FakeUart() {
    presentUart() = nullptr;
}

} // namespace bw::test

// The linker prefers this to the C library's.
extern "C" int ioctl(int fd, unsigned long request, ...) noexcept {
    va_list arguments;
    va_start(arguments, request);
    void* argument = va_arg(arguments, void*);
    va_end(arguments);
    if (bw::test::FakeUart* uart = bw::test::presentUart(); uart && bw::test::answerAs(*uart, request, argument)) {
        return 0;
    }
    return static_cast<int>(syscall(SYS_ioctl, fd, request, argument));
}
