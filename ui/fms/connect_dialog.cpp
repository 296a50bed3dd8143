#include "ui/fms/connect_dialog.h"

#include "core/edit/fms_connect.h"
#include "core/model/fms_fields.h"
#include "ui/common/document.h"
#include "ui/common/message_list.h"
#include "ui/common/widgets.h"

#include <QComboBox>
#include <QCoreApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

namespace bw::ui {
namespace {

class ConnectDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(bw::ui::ConnectDialog)

public:
    ConnectDialog(Document& document, core::StationId station, QWidget* parent) : QDialog(parent), document_(document) {
        setAttribute(Qt::WA_DeleteOnClose);
        setWindowTitle(tr("Connect two stations"));
        auto* form = new QFormLayout(this);
        first_ = addStations(*form, tr("Station"), "firstStation");
        second_ = addStations(*form, tr("Partner"), "secondStation");
        type_ = addChoice(*form, "type");
        user_ = addChoice(*form, "user");
        form->addRow(mutedLabel(core::tr(fieldOf(core::entryFields(), "type").help)));
        form->addRow(preview_);
        form->addRow(buttons_);
        buttons_->button(QDialogButtonBox::Ok)->setText(tr("Connect"));
        buttons_->button(QDialogButtonBox::Ok)->setObjectName("connectThem");
        resize(fontMetrics().averageCharWidth() * 80, fontMetrics().height() * 20);

        first_->setCurrentIndex(first_->findData(static_cast<int>(station)));
        const auto stations = document.project().byAddress();
        const auto likely = std::ranges::max_element(stations, {}, [&](const core::Station* other) {
            return std::pair(other->id != station, other->speaksFms());
        });
        second_->setCurrentIndex(static_cast<int>(likely - stations.begin()));
        for (QComboBox* box : {first_, second_}) {
            connect(box, &QComboBox::currentIndexChanged, this, [this] { suggestType(); });
        }
        for (QComboBox* box : {type_, user_}) {
            connect(box, &QComboBox::currentIndexChanged, this, [this] { showPreview(); });
        }
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(buttons_, &QDialogButtonBox::accepted, this, [this] {
            document_.edit({tr("Connect two stations"), idIn(first_)},
                           [this](core::Project& project) { static_cast<void>(connectIn(project)); });
            accept();
        });
        suggestType();
    }

private:
    static core::StationId idIn(const QComboBox* box) {
        return static_cast<core::StationId>(box->currentData().toInt());
    }

    QComboBox* addStations(QFormLayout& form, const QString& title, const char* name) {
        auto* box = new QComboBox;
        box->setObjectName(name);
        for (const core::Station* station : document_.project().byAddress()) {
            box->addItem(core::compose("%1  %2", station->address, station->title()), static_cast<int>(station->id));
        }
        form.addRow(title, box);
        return box;
    }

    static QComboBox* addChoice(QFormLayout& form, const char* key) {
        const auto& field = fieldOf(core::entryFields(), key);
        auto* box = new QComboBox;
        box->setObjectName(QString("connection.") + key);
        box->addItems(field.words);
        form.addRow(core::tr(field.title), box);
        return box;
    }

    core::Result<core::Connected> connectIn(core::Project& project) const {
        lli::Entry wanted;
        fieldOf(core::entryFields(), "type").set(wanted, type_->currentText());
        fieldOf(core::entryFields(), "user").set(wanted, user_->currentText());
        return connectStations(project, idIn(first_), idIn(second_), wanted.type, wanted.user);
    }

    void suggestType() {
        const core::Project& project = document_.project();
        type_->setCurrentText(core::nameOf(usualTypeFor(*project.find(idIn(first_)), *project.find(idIn(second_)))));
        showPreview();
    }

    void showPreview() {
        core::Project trial = document_.project();
        const auto made = connectIn(trial);
        preview_->setFindings({{.severity = made ? core::Severity::Note : core::Severity::Error,
                                .message = made ? made->summary : made.error().message}});
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(made.has_value());
    }

    Document& document_;
    QComboBox* first_;
    QComboBox* second_;
    QComboBox* type_;
    QComboBox* user_;
    MessageList* preview_ = new MessageList;
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
};

} // namespace

void offerConnection(Document& document, core::StationId station, QWidget* parent) {
    (new ConnectDialog(document, station, parent))->open();
}

} // namespace bw::ui
