#include "dialects/setl/runtime/builtins/library.hpp"

#include <algorithm>
#include <cassert>

#include "dialects/common/runtime/strings.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/semantics.hpp"

namespace polysetl::setl {

const std::vector<Builtin>& all_builtins() {
  static const std::vector<Builtin> all = [] {
    std::vector<Builtin> rows = refused_builtins();
    for (const Builtins table : {kNumberBuiltins, kStringBuiltins, kValueBuiltins, kTextBuiltins,
                                 kFileBuiltins, kSystemBuiltins}) {
      rows.insert(rows.end(), table.begin(), table.end());
    }
    for (const auto& row : common::kScanningBuiltins<Runtime>) {
      rows.push_back({row, Form::Procedure});
    }
    std::ranges::sort(rows, {}, &Builtin::name);
    assert(std::ranges::adjacent_find(rows, {}, &Builtin::name) == rows.end());
    return rows;
  }();
  return all;
}

const Builtin* find_builtin(std::string_view name) {
  const auto found = std::ranges::lower_bound(all_builtins(), name, {}, &Builtin::name);
  return found != all_builtins().end() && found->name == name ? &*found : nullptr;
}

Library::Library(Interpreter& interpreter, const Settings& settings)
    : runtime_(std::make_unique<Runtime>(interpreter, settings)),
      semantics_(std::make_unique<SetlSemantics>(*runtime_)) {}

Library::~Library() = default;

const Native& Library::native(const Builtin& builtin) {
  return natives_.try_emplace(&builtin, builtin.bind(*runtime_)).first->second;
}

const Native& Library::native(std::string_view name) {
  const Builtin* const builtin = find_builtin(name);
  assert(builtin != nullptr);
  return native(*builtin);
}

void Library::name_program(std::string_view name) {
  runtime_->program_name = name;
}

void Library::finish() {
  runtime_->files.flush_all();
}

}  // namespace polysetl::setl
