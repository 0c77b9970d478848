#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/resolve/front_end.hpp"
#include "services/translate/readers/setl_reader.hpp"

namespace polysetl::translating {
namespace from_setl {
namespace {

/// An operator's name may start with a dot, and one that a macro made has a dollar sign.
std::string as_word(std::string name) {
  name.erase(0, name.starts_with('.') ? 1 : 0);
  std::ranges::replace(name, '$', '_');
  return name;
}

}  // namespace

void Reader::reserve_names(const Node& unit) {
  syntax::walk(&unit, [&](const Node& node) {
    if (const Definition* definition = resolver_.meaning(node)) {
      draft_.reserve(as_word(definition->name));
    }
    return true;
  });
}

/// A name stays as it is, unless two units each have it for something that all can see.
const std::string& Reader::name_of(const Definition& definition) {
  const bool is_outermost = !definition.is_local || unit_ == &draft_.main;
  std::string& name = names_[&definition];
  if (name.empty()) {
    name = draft_.safe_name(as_word(definition.name));
    const bool is_made_up = as_word(definition.name) != definition.name && definition.is_local;
    if (is_made_up || (is_outermost && !outermost_.insert(name).second)) {
      name = draft_.fresh_name(name);
    }
  }
  if (definition.role != Definition::Role::Routine) {
    (definition.is_local ? unit_->locals : draft_.globals).insert(name);
  }
  return name;
}

void Reader::read_declarations(NodeSpan items, Terms& statements) {
  for (const Node* item : items) {
    if (item->kind == Kind::Var || item->kind == Kind::Const || item->kind == Kind::Selector) {
      const std::string name = name_of(*resolver_.meaning(*item));
      const Node* value = view::value(*item);
      // `init` may give a value to a variable that `var` has declared.
      std::erase_if(statements, [&](const Term& earlier) {
        return earlier.is(Shape::Declare) && earlier.text == name;
      });
      statements.push_back(
          placed(value == nullptr ? Term{Shape::Declare, name}
                                  : term(Shape::Assign, item->kind == Kind::Var ? "var" : "const",
                                         variable(name), read(*value)),
                 item->span));
    }
  }
  for (const Node* item : items) {
    if (item->kind == Kind::Block) {
      append(statements, read_block(item).parts);
    }
  }
}

void Reader::declare_procedure(const Node& node) {
  Unit& unit = draft_.procedures.emplace_back(Unit{name_of(*resolver_.meaning(node)), node.span});
  unit_ = &unit;
  const setl::Signature signature(node);
  for (const Node* parameter : signature.parameters) {
    unit.parameters.push_back(
        {name_of(*resolver_.meaning(*parameter)), common::mode_of(*parameter)});
  }
  if (signature.is_variadic) {
    unit.remark = "Its last parameter stands for any number of arguments.";
  }
  bool counts_arguments = false;
  syntax::walk(&node, [&](const Node& part) {
    counts_arguments = counts_arguments || (part.kind == Kind::Name && part.text == "nargs");
    return true;
  });
  if (signature.is_variadic && counts_arguments) {
    unit.parameters.push_back({draft_.temporary("nargs", unit).text});
    unit.remark =
        "Its last two parameters stand for any number of arguments, and the count of all.";
  }
  unit_ = &draft_.main;
}

void Reader::read_procedure(const Node& node, Unit& unit) {
  unit_ = &unit;
  const std::size_t count = setl::Signature(node).parameters.size();
  argument_count_ = unit.parameters.size() > count ? variable(unit.parameters.back().name)
                                                   : literal(std::to_string(count));
  read_declarations(view::Routine(node).items, unit.body.parts);
}

void Reader::read(const common::Nodes& units) {
  unit_ = &draft_.main;
  std::ranges::for_each(units, [&](const Node* unit) { reserve_names(*unit); });
  common::Nodes procedures;
  for (const Node* unit : units) {
    syntax::walk(unit, [&](const Node& node) {
      const Definition* definition = resolver_.meaning(node);
      if (node.kind == Kind::Procedure) {
        procedures.push_back(&node);
      } else if (node.kind == Kind::Dot && definition != nullptr &&
                 definition->role != Definition::Role::Selector && !names_.contains(definition)) {
        // A name is qualified where another may hide it, so it needs one that nothing can hide.
        names_[definition] = draft_.fresh_name(view::Suffixed(node).base.text + '_' + node.text);
      }
      return true;
    });
  }
  std::ranges::for_each(procedures, [&](const Node* procedure) { declare_procedure(*procedure); });
  for (const Node* unit : units) {
    read_declarations(unit->children, draft_.main.body.parts);
    if (unit->kind == Kind::Program && std::ranges::all_of(unit->text, is_name_character)) {
      draft_.main.name = unit->text;
      draft_.main.span = unit->span;
    }
  }
  for (std::size_t index = 0; index < procedures.size(); ++index) {
    read_procedure(*procedures[index], draft_.procedures[index]);
  }
}

}  // namespace from_setl

std::shared_ptr<const void> read_setl(const Source& source, const Settings& settings, Draft& draft,
                                      Diagnostics& diagnostics) {
  const auto table = std::make_shared<analysis::Analysis>();
  setl::FrontEnd front_end(settings, *table, common::Recorder::Detail::Brief);
  front_end.resolve(std::array{&source}, diagnostics);
  if (diagnostics.has_errors()) {
    return table;
  }
  common::Nodes units = setl::in_order_of_first_values(front_end.units());
  if (front_end.program() != nullptr) {
    units.push_back(front_end.program());
  }
  if (std::ranges::all_of(units,
                          [&](const common::Node* unit) { return is_shallow(unit, draft); })) {
    draft.comments = setl::parse_sources(std::array{&source})->tree.comments;
    from_setl::Reader(front_end.resolver(), draft).read(units);
  }
  return table;
}

}  // namespace polysetl::translating
