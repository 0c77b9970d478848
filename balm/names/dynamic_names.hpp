#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "core/analysis/recorder.hpp"

// In SETLB and BALM a routine sees the parameters and locals of its callers, so the text alone does
// not say which of two like names are one variable. This decides it from the calls. A parameter or
// local is a variable of its own, unless its routine may reach one that uses the name without
// binding it. Then it is entered as the global, so that a rename takes them both.
namespace polysetl::cdc {

class DynamicNames {
 public:
  struct Routine {
    /// Null if it has no name.
    const analysis::Definition* definition;
    /// Those that name it. Null stands for the code outside any routine.
    std::unordered_set<const Routine*> callers = {};
    /// It is used as a value, and so might be called from anywhere.
    bool escapes = false;
  };

  struct Binding {
    analysis::Definition definition;
    const Routine* routine;
  };

  struct Use {
    std::string name;
    Span span;
    analysis::Role role;
    const Routine* routine;
    /// The innermost binding of the name that the use stands in, if there is one.
    const Binding* binding;
  };

  /// Yields what kind of thing a name is, if the language provides it.
  using Builtins = std::function<std::optional<analysis::Kind>(const std::string&)>;

  explicit DynamicNames(analysis::Recorder& recorder) : recorder_(recorder) {}

  /// A routine that a global holds. The caller records the use that defines it.
  const Routine& add_routine(analysis::Definition definition);
  const Routine& add_unnamed_routine();
  const Binding& bind(analysis::Definition definition, const Routine* routine);
  void record(Use use) { uses_.push_back(std::move(use)); }
  /// Says that code which cannot be seen may read or assign any variable of this name.
  void share(const std::string& name) { shared_.insert(name); }
  /// Says that a variable of this name has a reason to be assigned and never read.
  void excuse(const std::string& name) { excused_.insert(name); }

  /// Enters everything in the table.
  void finish(const Builtins& builtins);
  /// After that, the global of this name, or null.
  [[nodiscard]] const analysis::Definition* global(std::string_view name) const;

 private:
  void link_routines();
  [[nodiscard]] std::unordered_set<const Binding*> find_seen_bindings() const;
  const analysis::Definition& define_global(std::span<const Use* const> uses,
                                            const Builtins& builtins);

  analysis::Recorder& recorder_;
  std::deque<Routine> routines_;
  syntax::NameTable<std::vector<Routine*>> routines_named_;
  std::deque<Binding> bindings_;
  std::vector<Use> uses_;
  std::unordered_set<std::string> shared_;
  std::unordered_set<std::string> excused_;
  syntax::NameTable<const analysis::Definition*> globals_;
};

}  // namespace polysetl::cdc
