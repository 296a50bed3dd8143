#include "core/base/files.h"
#include "core/base/text.h"
#include "core/compile/compile.h"
#include "core/formats/demo.h"
#include "core/import/foreign_file.h"
#include "database/project_file.h"

#include <QTemporaryDir>
#include <benchmark/benchmark.h>

namespace bw::bench {
namespace {

constexpr int kImportedSlaves = 120;

/// As HW Config writes bytes: with their number in front.
QString countedText(const Bytes& bytes) {
    return core::toText(Bytes{static_cast<std::uint8_t>(bytes.size()), 0}) + ' ' + core::toText(bytes);
}

/// An export with many slaves like `slave`, and a symbol for each bit of their first input bytes.
QByteArray exportOf(const core::Station& slave) {
    const core::SlaveLayout layout = layOut(slave);
    QString text = "FILEVERSION \"3.2\"\nSTATION S7300 , \"Line\"\nRACK 0, SLOT 2, SUBSLOT 1, \"port\", \"DP\"\n"
                   "MASTER DPSUBSYSTEM 1, \"Bus\", DPADDRESS 2\n";
    int input = 0;
    for (int address = 3; address < 3 + kImportedSlaves; ++address) {
        text += core::compose("DPSUBSYSTEM 1, DPADDRESS %1, \"%2\", \"Rack %1\"\nBEGIN\n  PNO_IDENT_NO \"%3\"\n"
                              "  NORMSLAVE_PARAM_DATA \"%4\"\nEND\n",
                              address, slave.gsd->name, slave.gsd->device.ident(), countedText(layout.userPrm));
        for (std::size_t position = 0; position < layout.modules.size(); ++position) {
            const Bytes& cfg = layout.modules[position].cfg;
            text +=
                core::compose("DPSUBSYSTEM 1, DPADDRESS %1, SLOT %2, \"%3\", \"\"\nBEGIN\n  SLAVE_CFG_DATA \"%4\"\n",
                              address, position + 1, slave.dp.modules[position].name, countedText(cfg));
            if (const int length = core::lengthIn(cfg, core::Direction::In); length > 0) {
                text += core::compose("LOCAL_IN_ADDRESSES\n  ADDRESS  %1, 0, %2, 0, 1, 0\n", input, length);
                for (int bit = 0; bit < 8; ++bit) {
                    text += core::compose("SYMBOL  I , %1, \"Sensor %2.%1\", \"\"\n", bit, input);
                }
                input += 2 * length;
            }
            text += "END\n";
        }
    }
    return text.toUtf8();
}

void aPlantIsImported(benchmark::State& state) {
    const QTemporaryDir folder;
    const core::Project demo = core::demoProject();
    const core::Station& slave = *demo.at(8);
    core::writeFile(folder.filePath("line.cfg"), exportOf(slave)).value();
    while (state.KeepRunning()) {
        const auto plant = core::readForeignFile(folder.filePath("line.cfg"), {}).value().plant.value();
        const core::Project project = projectOf(plant, {slave.gsd}).project;
        database::saveProject(project, folder.filePath("line.bwp")).value();
        state.counters["with_gsd"] =
            static_cast<double>(std::ranges::count(project.stations, slave.gsd, &core::Station::gsd));
    }
}

BENCHMARK(aPlantIsImported)->Iterations(3)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace
} // namespace bw::bench
