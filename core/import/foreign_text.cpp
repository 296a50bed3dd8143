#include "core/import/foreign_text.h"

#include "core/base/text.h"
#include "gsd/code_page.h"
#include "gsd/encoding.h"

namespace bw::core {

Result<QString> foreignText(QByteArrayView bytes, std::optional<int> codePage) {
    const std::string_view view(bytes.data(), bytes.size());
    const auto [guessed, encoding] = gsd::decodeText(view);
    const auto text = codePage && codePageOf(encoding) ? gsd::fromCodePage(view, *codePage) : guessed;
    if (!text) {
        return failure(compose(tr("There is no code page %1."), *codePage));
    }
    return toText(*text).replace("\r\n", "\n").replace('\r', '\n');
}

} // namespace bw::core
