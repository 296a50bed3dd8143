#include "core/base/zip_archive.h"

#include "core/base/text.h"
#include "gsd/encoding.h"

#include <zip.h>

namespace bw::core {

Result<std::shared_ptr<ZipArchive>> ZipArchive::open(QByteArray content, const QString& shown) {
    constexpr zip_int64_t kMostEntries = 100'000;
    auto self = std::make_shared<ZipArchive>();
    self->shown_ = shown;
    self->content_ = std::move(content);
    zip_source_t* source = zip_source_buffer_create(self->content_.constData(), self->content_.size(), 0, nullptr);
    zip_t* archive = source ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
    if (!archive) {
        zip_source_free(source);
        return failure(compose(tr("%1 is no ZIP archive, or a damaged one."), shown));
    }
    self->archive_.reset(archive, zip_discard);
    const zip_int64_t count = zip_get_num_entries(archive, 0);
    if (count > kMostEntries) {
        return failure(compose(tr("%1 holds more than %2 files, which is the limit."), shown, kMostEntries));
    }
    for (zip_uint64_t index = 0; std::cmp_less(index, count); ++index) {
        zip_stat_t facts;
        const char* raw = zip_get_name(archive, index, ZIP_FL_ENC_RAW);
        if (!raw || zip_stat_index(archive, index, ZIP_FL_ENC_GUESS, &facts) != 0) {
            continue;
        }
        // Old archives have their names in DOS's code page, which libzip takes for the Western one.
        const gsd::DecodedText guess = gsd::decodeText(raw);
        const bool isEastern = guess.encoding == gsd::Encoding::Gbk || guess.encoding == gsd::Encoding::ShiftJis;
        // Windows resolves ".." without looking, so a path through the archive would lead out of it.
        const QString name =
            (isEastern ? toText(guess.text) : toText(facts.name)).replace('\\', '/').replace("../", "__/");
        if (!name.endsWith('/') && !self->has(name)) {
            self->names_ << name;
            self->entries_[name.toLower()] = {index,
                                              static_cast<qint64>(std::min<zip_uint64_t>(facts.size, 1ULL << 48))};
        }
    }
    return self;
}

Result<QByteArray> ZipArchive::read(const QString& name) const {
    const Entry entry = entries_.value(name.toLower());
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                  zip_fclose);
    QByteArray content(entry.size + 1, 0);
    // Only the attempt to read beyond the end makes libzip compare the checksum.
    if (file && zip_fread(file.get(), content.data(), entry.size) == entry.size &&
        zip_fread(file.get(), &content.back(), 1) == 0) {
        content.chop(1);
        return content;
    }
    const bool isLocked = !file && zip_error_code_zip(zip_get_error(archive_.get())) == ZIP_ER_NOPASSWD;
    return failure(compose(isLocked ? tr("%1 in %2 needs a password. Unpack the archive first.")
                                    : tr("%1 in %2 is damaged, or packed in a way that Buswright does not know."),
                           name, shown_));
}

Result<QByteArray> packZip(const std::vector<std::pair<QString, QByteArray>>& files) {
    const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> whole(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    zip_t* archive = whole ? zip_open_from_source(whole.get(), ZIP_TRUNCATE, nullptr) : nullptr;
    const auto notPacked = failure(tr("The archive could not be packed."));
    if (!archive) {
        return notPacked;
    }
    zip_source_keep(whole.get()); // The archive has taken it over.
    const bool hasAll = std::ranges::all_of(files, [archive](const auto& file) {
        return zip_file_add(archive, file.first.toUtf8(),
                            zip_source_buffer(archive, file.second.constData(), file.second.size(), 0),
                            ZIP_FL_ENC_UTF_8) >= 0;
    });
    if (!hasAll || zip_close(archive) != 0) {
        zip_discard(archive);
        return notPacked;
    }
    zip_stat_t facts;
    if (zip_source_stat(whole.get(), &facts) != 0 || zip_source_open(whole.get()) != 0) {
        return notPacked;
    }
    QByteArray content(static_cast<qsizetype>(facts.size), 0);
    const bool isRead = zip_source_read(whole.get(), content.data(), facts.size) == content.size();
    zip_source_close(whole.get());
    return isRead ? Result<QByteArray>(content) : notPacked;
}

} // namespace bw::core
