#pragma once

#include "gsd/device.h"

namespace bw::gsd {

/// Builds a device from statements. It silently skips what it cannot use; the validator reports that.
class DeviceBuilder {
public:
    void add(const Statement& statement);
    Device finish();

private:
    void addModule(const Statement& statement);
    void addSlot(const Statement& statement);
    void addParameter(const Statement& statement);
    void addToParameter(const Statement& statement);
    void addDiagnosis(const Statement& statement);
    void addToUnit(const Statement& statement);

    Device device_;
    // The blocks last opened; null where the opening line was unusable. They are used only while their scope lasts.
    Parameter* parameter_ = nullptr;
    Labels* labels_ = nullptr;
    DiagnosisTexts* typedTexts_ = nullptr;
    DiagnosisTexts::Area* area_ = nullptr;
};

/// `text` is UTF-8: see decodeText.
Device readDevice(std::string_view text);

} // namespace bw::gsd
