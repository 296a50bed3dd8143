#pragma once

#include "core/formats/project_text.h"
#include "core/import/symbols.h"
#include "protocol/dp/set_prm.h"
#include "protocol/fdl/parameters.h"

/// What the readers of other tools' files have in common.
namespace bw::core {

struct ForeignModule {
    struct Span {
        int start = 0;
        int length = 0;
    };

    QString name{};                          ///< as in the GSD file, or an order number and a name
    std::optional<int> slot{};               ///< STEP 7's own number, which counts modules from 4
    std::array<std::optional<Span>, 2> io{}; ///< by direction
};

struct ForeignSlave {
    int address = 0;
    QString name{};
    QString comment{};
    QString gsdName{}; ///< or else its order number
    bool isIdentKnown = false;
    dp::SetPrm prm{};
    std::optional<std::chrono::milliseconds> watchdog{}; ///< where `prm` does not have the factors
    Bytes cfg{};                                         ///< empty if unknown
    std::vector<ForeignModule> modules{};
};

/// One master system, as another tool's file describes it.
struct ForeignPlant {
    QString name{};
    int master = 2;
    QString masterName{};
    BaudRate rate = BaudRate::M1_5;
    std::optional<fdl::Parameters> bus{};
    std::vector<ForeignSlave> slaves{};
    std::vector<Symbol> symbols{};
    std::vector<GsdHandle> files{}; ///< that came with it
    Findings findings{};
};

struct ImportOptions {
    QString system{}; ///< one of ForeignSource::systems, just its subnet or its station, or its number as "#2"
    std::optional<int> codePage{};
};

/// What a file has to choose from.
struct ForeignSource {
    QStringList systems{};                ///< "station: subnet"
    std::optional<int> guessedCodePage{}; ///< set if the file does not name its own, and has more than ASCII
    std::optional<ForeignPlant> plant{};  ///< empty if the options do not choose exactly one system
};

/// The index of the one system that `wanted` means.
std::optional<qsizetype> systemMeant(const QStringList& systems, const QString& wanted);

/// Makes a project whose slaves send exactly the plant's bytes. A slave gets modules and parameters if one of `files`
/// can give those bytes. The findings sum up what came over, what did not, and which GSD files to get.
LoadedProject projectOf(const ForeignPlant& plant, const std::vector<GsdHandle>& files);

} // namespace bw::core
