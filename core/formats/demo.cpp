#include "core/formats/demo.h"

#include "core/base/files.h"
#include "core/formats/project_text.h"

namespace bw::core {

// Both demo files are compiled in and a test reads them, so `value()` cannot fail.

Project demoProject() {
    return readProjectText(":/demo/bottling-line.json").value().project;
}

QStringList demoScript() {
    return QString::fromUtf8(readFile(":/demo/faults.txt", 1, {}).value()).split('\n');
}

} // namespace bw::core
