#include "app/cli/wire_option.h"

#include "core/formats/wire_file.h"
#include "database/project_file.h"

namespace bw::cli {

Parameter wireOption() {
    return {"--wire", tr("The wire values of FMS and FMA7; default: the project's, else Buswright's own"), "FILE.json"};
}

Result<std::optional<core::WireTable>> wireOf(const Arguments& arguments) {
    if (!arguments.has("--wire")) {
        return std::nullopt;
    }
    BW_TRY_VALUE(core::WireTable table, core::readWireFile(arguments.text("--wire")));
    return table;
}

Result<core::Project> projectWithWire(const Arguments& arguments) {
    BW_TRY_VALUE(auto loaded, arguments.has("--project") ? database::openWholeProject(arguments.text("--project"))
                                                         : core::LoadedProject());
    BW_TRY_VALUE(const auto wire, wireOf(arguments));
    loaded.project.wire = wire.value_or(loaded.project.wire);
    return loaded.project;
}

} // namespace bw::cli
