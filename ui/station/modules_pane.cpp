#include "ui/station/modules_pane.h"

#include "core/base/text.h"
#include "core/compile/slave_checks.h"
#include "core/devices/module_groups.h"
#include "core/devices/slots.h"
#include "core/edit/module_edits.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/station/copy_dialog.h"
#include "ui/station/parameter_pane.h"

#include <QAction>
#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QSplitter>
#include <QToolButton>
#include <QTreeView>
#include <QVBoxLayout>

#include <set>

namespace bw::ui {
namespace {

using core::compose;
using core::toText;

constexpr std::size_t kLongList = 20;

QToolButton* buttonFor(QAction* action, Qt::ToolButtonStyle style) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setToolButtonStyle(style);
    return button;
}

QWidget* titled(QHBoxLayout* head, QTreeView* view) {
    auto* box = new QWidget;
    auto* layout = new QVBoxLayout(box);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    layout->addLayout(head);
    layout->addWidget(view);
    return box;
}

void stretchColumn(QTreeView& view, int column) {
    view.header()->setStretchLastSection(false);
    view.header()->setSectionResizeMode(column, QHeaderView::Stretch);
    view.header()->setMinimumSectionSize(24);
}

QStringList lengthCells(ByteView cfg) {
    const auto lengths = dp::decodeConfiguration(cfg);
    return {lengths.inputBytes > 0 ? toText(lengths.inputBytes) : QString(),
            lengths.outputBytes > 0 ? toText(lengths.outputBytes) : QString()};
}

/// The addresses of a module's inputs and outputs.
QStringList addressCells(const core::AddressTable& table, core::StationId station, std::size_t position) {
    QStringList cells(2);
    for (const core::IoRange& range : table) {
        if (range.id == station && range.position == position) {
            cells[static_cast<int>(range.direction)] = addressText(range);
        }
        for (const core::PackedModule& packed : range.packed) {
            if (range.id == station && packed.position == position) {
                cells[static_cast<int>(range.direction)] = addressText(range, packed);
            }
        }
    }
    return cells;
}

QString tipFor(const gsd::Module& module) {
    return compose(ModulesPane::tr("%1\nIdentifiers: %2\n%3"), module.name, module.cfg,
                   module.settings.text(gsd::Key::InfoText))
        .trimmed();
}

} // namespace

ModulesPane::ModulesPane(const StationBinding& binding)
    : binding_(binding),
      gsd_(binding.station()->gsd),
      slotModel_(new RowModel({tr("Slot"), tr("Module"), tr("Inputs"), tr("Outputs")}, this)),
      offerModel_(new RowModel({tr("Available module"), tr("In"), tr("Out")}, this)),
      slots_(new QTreeView),
      offer_(new QTreeView),
      search_(new QLineEdit),
      group_(new QComboBox),
      headings_(headingsOf(*gsd_)),
      parameters_(new ParameterPane(binding)),
      totals_(textLabel()),
      plug_(new QAction(icon("add"), tr("Plug"), this)),
      replace_(new QAction(tr("Replace"), this)),
      unplug_(new QAction(icon("remove"), tr("Unplug"), this)),
      up_(new QAction(icon("up"), tr("Move up"), this)),
      down_(new QAction(icon("down"), tr("Move down"), this)),
      copy_(makeAction(this, "copyParameters", tr("Copy parameters…"), nullptr, {},
                       [this] { offerParameterCopy(binding_.document(), {binding_.id(), position()}, this); })) {
    auto* modules = new QSplitter(Qt::Vertical);
    modules->addWidget(makeSlots());
    modules->addWidget(makeOffer());
    auto* halves = new QSplitter;
    halves->addWidget(modules);
    halves->addWidget(parameters_);
    halves->setSizes({1000, 1100});
    halves->setHandleWidth(10);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 6, 6, 6);
    layout->addWidget(halves, 1);
    layout->addWidget(totals_);
    totals_->setObjectName("totals");

    connect(plug_, &QAction::triggered, this, &ModulesPane::plug);
    connect(replace_, &QAction::triggered, this, &ModulesPane::replace);
    connect(unplug_, &QAction::triggered, this, &ModulesPane::unplug);
    connect(up_, &QAction::triggered, this, [this] { move(-1); });
    connect(down_, &QAction::triggered, this, [this] { move(1); });
    binding_.watch(this, [this](const core::Station& station) { refresh(station); });
    choose(std::nullopt);
}

QWidget* ModulesPane::makeSlots() {
    slots_->setObjectName("modules");
    setUpList(*slots_, slotModel_, tr("Slots"));
    stretchColumn(*slots_, 1);
    slots_->setContextMenuPolicy(Qt::ActionsContextMenu);
    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel(tr("Plugged")), 1);
    head->addWidget(buttonFor(copy_, Qt::ToolButtonTextOnly));
    copy_->setToolTip(tr("Gives other devices or modules of the same kind these parameters"));
    slots_->addAction(copy_);
    for (const auto& [action, keys] :
         {std::pair(up_, "Ctrl+Up"), std::pair(down_, "Ctrl+Down"), std::pair(unplug_, "Del")}) {
        action->setShortcut(QKeySequence(keys));
        action->setShortcutContext(Qt::WidgetShortcut);
        slots_->addAction(action);
        head->addWidget(buttonFor(action, Qt::ToolButtonIconOnly));
    }
    connect(slots_->selectionModel(), &QItemSelectionModel::currentChanged, this, &ModulesPane::showChoice,
            Qt::QueuedConnection);
    return titled(head, slots_);
}

QWidget* ModulesPane::makeOffer() {
    offer_->setObjectName("offer");
    setUpList(*offer_, offerModel_, tr("Available modules"));
    stretchColumn(*offer_, 0);
    search_->setObjectName("moduleSearch");
    search_->setPlaceholderText(
        core::counted(std::ssize(gsd_->device.modules), tr("Search %1 module"), tr("Search %1 modules")));
    search_->setAccessibleName(tr("Search the modules"));
    search_->setClearButtonEnabled(true);
    plug_->setToolTip(tr("Plug it into the next free slot"));
    replace_->setToolTip(tr("Put it into the chosen slot"));
    auto* head = new QHBoxLayout;
    head->addWidget(search_, 1);
    head->addWidget(group_, 1);
    listGroups();
    head->addWidget(buttonFor(plug_, Qt::ToolButtonTextBesideIcon));
    head->addWidget(buttonFor(replace_, Qt::ToolButtonTextOnly));
    connect(search_, &QLineEdit::textChanged, this, &ModulesPane::showOffer);
    connect(search_, &QLineEdit::returnPressed, plug_, &QAction::trigger);
    offer_->setExpandsOnDoubleClick(false);
    connect(offer_, &QTreeView::activated, this, [this](const QModelIndex& index) {
        offer_->setExpanded(index.siblingAtColumn(0), !offer_->isExpanded(index.siblingAtColumn(0)));
        plug_->trigger();
    });
    connect(offer_->selectionModel(), &QItemSelectionModel::currentChanged, this, &ModulesPane::showChoice,
            Qt::QueuedConnection);
    showOffer();
    return titled(head, offer_);
}

void ModulesPane::listGroups() {
    group_->setObjectName("moduleGroup");
    group_->setAccessibleName(tr("Kind of module"));
    group_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    group_->setMinimumContentsLength(6);
    std::set<core::ModuleKind> kinds;
    std::ranges::transform(gsd_->device.modules, std::inserter(kinds, kinds.end()),
                           [](const gsd::Module& module) { return core::kindOf(module); });
    group_->addItem(tr("All kinds"));
    for (const core::ModuleKind kind : kinds) {
        group_->addItem(textOf(kind), static_cast<int>(kind));
    }
    group_->view()->setMinimumWidth(group_->view()->sizeHintForColumn(0));
    if (gsd_->device.modules.size() < kLongList) {
        group_->hide();
    }
    connect(group_, &QComboBox::currentIndexChanged, this, &ModulesPane::showOffer);
}

void ModulesPane::showOffer() {
    const QStringList words = search_->text().split(' ', Qt::SkipEmptyParts);
    const QVariant kind = group_->currentData();
    const bool isGrouped = words.isEmpty() && !kind.isValid() && gsd_->device.modules.size() >= kLongList;
    std::vector<Row> rows;
    for (int number = 0; number < std::ssize(gsd_->device.modules); ++number) {
        const gsd::Module& module = gsd_->device.modules[number];
        const QString heading = headings_.value(number).isEmpty() ? textOf(core::kindOf(module)) : headings_[number];
        const QString tip = tipFor(module);
        const auto isIn = [&](const QString& word) {
            return tip.contains(word, Qt::CaseInsensitive) || heading.contains(word, Qt::CaseInsensitive);
        };
        if (!std::ranges::all_of(words, isIn) || (kind.isValid() && kind != static_cast<int>(core::kindOf(module)))) {
            continue;
        }
        const Row row{toText(number), QStringList{toText(module.name)} + lengthCells(module.cfg), {}, tip, number};
        if (!isGrouped) {
            rows.push_back(row);
            continue;
        }
        const auto group = std::ranges::find(rows, "group:" + heading, &Row::key);
        (group == rows.end() ? rows.emplace_back("group:" + heading, QStringList{heading}) : *group)
            .children.push_back(row);
    }
    offer_->setRootIsDecorated(isGrouped);
    offerModel_->setRows(rows);
    if (isGrouped && rows.size() == 1) {
        offer_->expandAll();
    }
    if (!offer_->currentIndex().isValid() || !words.isEmpty()) {
        offer_->setCurrentIndex(offerModel_->index(0, 0));
    }
    showChoice();
}

void ModulesPane::refresh(const core::Station& station) {
    const core::SlaveLayout& layout = binding_.compiled()->layout;
    const core::Findings& findings = binding_.document().compiled().findings;
    std::vector<Row> rows{{"device", {QString(), tr("The device itself")}, iconOf(station)}};
    for (std::size_t position = 0; position < layout.modules.size(); ++position) {
        const auto& slot = layout.modules[position];
        const auto problem = std::ranges::find_if(findings, [&](const core::Finding& finding) {
            return finding.stationId == station.id && finding.slot == slot.number;
        });
        const gsd::Slot* rule = gsd_->device.slotRule(position);
        QString tip = slot.module ? tipFor(*slot.module) : QString();
        tip += position < core::pinnedSlots(gsd_->device) ? '\n' + tr("The GSD file pins it to this slot.") : QString();
        rows.push_back({toText(position),
                        QStringList{rule ? compose("%1  %2", slot.number, rule->name) : toText(slot.number),
                                    station.dp.modules[position].name} +
                            addressCells(binding_.document().compiled().addresses, station.id, position),
                        problem == findings.end() ? icon("module", Tone::Muted) : iconOf(problem->severity),
                        problem == findings.end() ? tip : problem->message});
    }
    slotModel_->setRows(rows);

    QStringList totals;
    for (const core::Usage& usage : core::usageOf(station, layout)) {
        totals << compose(usage.used > usage.limit ? tr("too many %3: %1 of %2") : tr("%1/%2 %3"), usage.used,
                          usage.limit, usage.what);
    }
    totals_->setText(totals.join(" · "));
    showChoice();
}

void ModulesPane::showChoice() {
    const core::Station* station = binding_.station();
    if (!station) {
        return;
    }
    const auto chosen = position();
    const gsd::Module* module = offered();
    const bool loose = chosen && core::isModuleEditable(*station, *chosen);
    plug_->setEnabled(module && core::canPlug(*station, *module));
    replace_->setEnabled(module && loose && core::fitsSlot(gsd_->device, *chosen, *module));
    unplug_->setEnabled(loose);
    up_->setEnabled(loose && *chosen > 0 && core::isModuleEditable(*station, *chosen - 1));
    down_->setEnabled(loose && *chosen + 1 < station->dp.modules.size());
    copy_->setEnabled(!core::ownersLike(binding_.document().project(), {station->id, chosen}).empty());
    parameters_->showPosition(chosen);
}

std::optional<std::size_t> ModulesPane::position() const {
    const int row = slots_->currentIndex().row();
    return row > 0 && std::cmp_less_equal(row, binding_.station()->dp.modules.size())
               ? std::optional<std::size_t>(row - 1)
               : std::nullopt;
}

void ModulesPane::choose(std::optional<std::size_t> position) {
    slots_->setCurrentIndex(slotModel_->index(position ? static_cast<int>(*position) + 1 : 0, 0));
    showChoice();
}

void ModulesPane::showSlot(std::optional<int> slot) {
    choose(slot ? std::optional<std::size_t>(*slot - gsd_->device.slotNumber(0)) : std::nullopt);
}

const gsd::Module* ModulesPane::offered() const {
    const QVariant number = RowModel::payloadOf(offer_->currentIndex());
    return number.isValid() ? &gsd_->device.modules.at(number.toInt()) : nullptr;
}

void ModulesPane::plug() {
    if (const gsd::Module* module = offered()) {
        binding_.edit(compose(tr("Plug \"%1\""), module->name),
                      [&](core::Station& station) { core::plugModule(station, *module); });
        choose(binding_.station()->dp.modules.size() - 1);
    }
}

void ModulesPane::replace() {
    if (const auto chosen = position(); chosen && offered()) {
        binding_.edit(compose(tr("Plug \"%1\""), offered()->name), [&](core::Station& station) {
            station.dp.modules.at(*chosen) = core::PluggedModule::from(*offered());
        });
    }
}

void ModulesPane::unplug() {
    if (const auto chosen = position()) {
        binding_.edit(tr("Unplug a module"), [&](core::Station& station) {
            station.dp.modules.erase(station.dp.modules.begin() + static_cast<std::ptrdiff_t>(*chosen));
        });
    }
}

void ModulesPane::move(int steps) {
    if (const auto chosen = position()) {
        binding_.edit(tr("Move a module"), [&](core::Station& station) {
            std::swap(station.dp.modules.at(*chosen), station.dp.modules.at(*chosen + steps));
        });
        choose(*chosen + steps);
    }
}

} // namespace bw::ui
