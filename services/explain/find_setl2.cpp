#include <array>
#include <set>

#include "core/source/text.hpp"
#include "dialects/setl2/resolve/front_end.hpp"
#include "services/explain/family_finder.hpp"

namespace polysetl::explaining {
namespace {

class Setl2Finder final : public FamilyFinder {
 public:
  /// `foreign_units` has the name, in lower case, of each unit that is in another dialect.
  Setl2Finder(const setl2::Resolver& resolver, const std::set<std::string>& foreign_units,
              const analysis::Analysis& table, Findings& findings)
      : FamilyFinder(table, findings), resolver_(resolver), foreign_units_(foreign_units) {}

 private:
  static constexpr auto kRulesOfKinds = std::to_array<std::pair<Kind, std::string_view>>({
      {Kind::Script, "scripts"},
      {Kind::Package, "modules"},
      {Kind::PackageBody, "modules"},
      {Kind::Use, "modules"},
      {Kind::Class, "classes"},
      {Kind::ClassBody, "classes"},
      {Kind::Assert, "assertions"},
      {Kind::Stop, "halting"},
      {Kind::Pointed, "atom-variables"},
  });

  [[nodiscard]] const setl2::Entity* entity_of(const Node& node) const {
    return resolver_.is_resolved(node) ? resolver_.resolution(node).entity : nullptr;
  }

  [[nodiscard]] Sense sense_of(const Node& node) const override {
    const setl2::Entity* entity = entity_of(node);
    if (!common::is_name(node) || setl2::as<setl2::BuiltinName>(entity) != nullptr ||
        node.text == "true" || node.text == "false") {
      return Sense::Builtin;
    }
    const bool is_method = node.kind == Kind::Dot && entity == nullptr &&
                           resolver_.member(node.text) != nullptr &&
                           resolver_.member(node.text)->is_method;
    const bool is_called =
        is_method || setl2::routine_of(entity) != nullptr || setl2::unit_of(entity) != nullptr;
    return is_called ? Sense::Routine : Sense::Data;
  }

  void visit_own(const Node& node) override {
    for (const auto& [kind, rule] : kRulesOfKinds) {
      if (kind == node.kind) {
        findings().note(rule, node.span);
      }
    }
    if (node.kind == Kind::Use &&
        foreign_units_.contains(lower_case(std::filesystem::path(node.text).stem().string()))) {
      findings().note("foreign-units", node.span);
    } else if (node.kind == Kind::Procedure && !std::ranges::all_of(node.text, is_name_character)) {
      findings().note("overloading", node.span);
    } else if (may_add_to_undefined(node)) {
      findings().note("updates", node.span);
    } else if (node.kind == Kind::Slice || is_subscript(node)) {
      visit_indices(common::view::Suffixed(node));
    }
    // A procedure's name is a value wherever it is not called, qualified or a statement.
    for (std::size_t index = 0; node.kind != Kind::Block && index < node.children.size(); ++index) {
      const Node* child = node.children[index];
      const bool is_base = index == 0 && (node.kind == Kind::Apply || node.kind == Kind::Dot);
      if (child != nullptr && !is_base && child->kind == Kind::Name &&
          setl2::routine_of(entity_of(*child)) != nullptr) {
        findings().note("closures", child->span);
      }
    }
  }

  void visit_indices(const common::view::Suffixed& part) {
    for (const Node* index : part.arguments) {
      if (index != nullptr && shape_of(part.base) != Shape::Set &&
          common::applies(*index, Kind::Prefix, common::OperatorKind::Minus)) {
        findings().note("negative-indices", index->span);
      }
    }
  }

  const setl2::Resolver& resolver_;
  const std::set<std::string>& foreign_units_;
};

}  // namespace

void find_setl2_rules(Sources sources, const Settings& settings, Findings& findings) {
  // A file of another dialect is only noted here, and not loaded. That leaves its routines
  // unresolved, so the errors are ignored.
  std::set<std::string> foreign_units;
  Settings noting = settings;
  noting.load_foreign = [&](const std::filesystem::path& path, Diagnostics& /*found*/) -> Program* {
    if (const Dialect* dialect = driver::dialect_by_extension(path);
        dialect != nullptr && dialect->name() != "setl2") {
      foreign_units.insert(lower_case(path.stem().string()));
    }
    return nullptr;
  };
  analysis::Analysis table;
  setl2::FrontEnd front_end(noting, table, common::Recorder::Detail::Complete);
  Diagnostics ignored;
  front_end.resolve(sources, ignored);
  Setl2Finder(front_end.resolver(), foreign_units, table, findings).find(front_end.units());
}

}  // namespace polysetl::explaining
