#pragma once

namespace bw::test {

/// While it lives, every terminal of this process answers the ioctls of a UART's driver, which a pty lacks.
class FakeUart {
public:
    FakeUart();
    FakeUart(const FakeUart&) = delete;
    FakeUart& operator=(const FakeUart&) = delete;
    ~FakeUart();

    bool isRtsHigh = true; ///< as Linux leaves it on opening
    unsigned rs485Flags = 0;
    int overruns = 0;
    int clock = 1'500'000; ///< the rate at the divisor 1
};

} // namespace bw::test
