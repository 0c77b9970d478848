#include "dialects/common/resolve/programs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::common {

bool is_file_of_procedures(const Node& unit) {
  return unit.kind == Kind::Script &&
         std::ranges::count(unit.children, Kind::Block, &Node::kind) == 0;
}

void join_files_of_procedures(Nodes& units, Tree& tree) {
  const auto is_main = [](const Node* unit) {
    return is_program(*unit) && !is_file_of_procedures(*unit);
  };
  if (std::ranges::count_if(units, is_main) != 1) {
    return;
  }
  const Node* main = *std::ranges::find_if(units, is_main);
  const auto is_joined = [&](const Node* unit) {
    return is_file_of_procedures(*unit) && unit->span.source != main->span.source;
  };
  // The main program's items come last, so that its statements run after every first value is set.
  Node joined = *main;
  for (const Node* unit : units) {
    if (is_joined(unit)) {
      joined.children.insert(joined.children.end() - std::ssize(main->children),
                             unit->children.begin(), unit->children.end());
    }
  }
  if (std::erase_if(units, is_joined) > 0) {
    *std::ranges::find(units, main) = tree.add(std::move(joined));
  }
}

/// Of several programs with one name, the last counts.
const Node* choose_program(const Nodes& units, std::string_view wanted, Purpose purpose,
                           Diagnostics& diagnostics) {
  std::vector<std::string> names;
  const Node* chosen = nullptr;
  for (const Node* unit : units) {
    if (!is_program(*unit)) {
      continue;
    }
    if (std::ranges::find(names, unit->text) == names.end() || unit->kind == Kind::Script) {
      names.push_back(unit->text);
    }
    if (!wanted.empty() && unit->text != wanted) {
      continue;
    }
    if (chosen != nullptr && unit->kind == Kind::Program && chosen->text == unit->text &&
        chosen->span.source != unit->span.source) {
      diagnostics.warning(
          unit->focus,
          fmt::format("{} and {} both define the program '{}'; this one is run",
                      chosen->span.source->name(), unit->span.source->name(), unit->text),
          {{"the other is here", chosen->focus}});
    }
    chosen = unit;
  }
  if (purpose == Purpose::Interact || (units.empty() && wanted.empty())) {
    return chosen;
  }
  if (names.empty()) {
    const bool has_modules = std::ranges::any_of(units, [](const Node* unit) {
      return unit->kind >= Kind::Directory && unit->kind <= Kind::Library;
    });
    diagnostics.error({},
                      fmt::format("there is no program to run, only {}",
                                  has_modules ? "modules and libraries" : "packages and classes"));
  } else if (chosen == nullptr) {
    diagnostics.error(
        {}, fmt::format("there is no program named '{}', only {}", wanted, join(names, ", ")));
  } else if (wanted.empty() && names.size() > 1 && chosen->kind == Kind::Script) {
    diagnostics.error(chosen->focus,
                      "this stands outside any program, and there is already one to run");
  } else if (wanted.empty() && names.size() > 1) {
    diagnostics.error({}, fmt::format("there are several programs ({}); choose one with --program",
                                      join(names, ", ")));
  }
  return chosen;
}

}  // namespace polysetl::common
