// BUSWRIGHT_FUZZ names the target; without it, they are listed. The seeds are written into the last argument's folder.
#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/fuzz/targets.h"

#include <QFileInfo>

#include <iostream>

namespace {

bool (*chosen)(bw::ByteView) = nullptr;

} // namespace

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's signature
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    const QString folder = QString::fromLocal8Bit((*argv)[*argc - 1]);
    for (const bw::fuzz::Target& target : bw::fuzz::targets()) {
        if (qgetenv("BUSWRIGHT_FUZZ") != target.name) {
            continue;
        }
        chosen = target.run;
        int number = 0;
        for (const bw::Bytes& seed : QFileInfo(folder).isDir() ? target.seeds() : std::vector<bw::Bytes>()) {
            const QByteArray content(reinterpret_cast<const char*>(seed.data()), std::ssize(seed));
            bw::fuzz::require(
                bw::core::writeFile(bw::core::compose("%1/seed-%2", folder, ++number), content).has_value());
        }
        return 0;
    }
    for (const bw::fuzz::Target& target : bw::fuzz::targets()) {
        std::cout << target.name << '\n';
    }
    std::exit(0);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    chosen({data, size});
    return 0;
}
