#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/source/source.hpp"

// The table of a program's names: what each one is, and every place where it appears. A dialect
// fills it as it resolves names, without running anything, and from as much of the text as could be
// parsed. The warnings about slips and the language server read it, and so need to know no dialect.
namespace polysetl::analysis {

enum class Kind : std::uint8_t {
  Program,
  Package,
  Class,
  Procedure,
  Variable,
  Parameter,
  Constant,
  /// A part of a value that has a name, such as an instance variable or a selector.
  Field,
  Label,
  Macro,
};

/// Something that a name can stand for.
struct Definition {
  /// In the dialect's one spelling, whatever case it was written in.
  std::string name;
  Kind kind = Kind::Variable;
  /// The name where it is declared, or else where it first appears. A built-in has a null one.
  Span span = {};
  /// All the text that defines it, such as a procedure with its body. Null if that is just `span`.
  Span extent = {};
  /// The text in which the name alone means this definition. Null if that is everywhere.
  Span scope = {};
  /// The unit or procedure that it belongs to, or null.
  const Definition* parent = nullptr;
  /// One line for a reader, such as "procedure gcd(a, b)". It may be empty.
  std::string detail = {};
  /// No declaration made it. It is a variable only because its name appears.
  bool is_implicit = false;
  /// Code that the table does not cover may read or assign it, so no warning can count its uses.
  bool is_shared = false;
  /// It stands where sound programs often leave a variable unread or unassigned, as a component of
  /// a pattern does. Only a name that looks just like its own then suggests a slip.
  bool is_excused = false;

  [[nodiscard]] bool is_builtin() const { return span.source == nullptr; }
};

/// What one appearance of a name does.
enum class Role : std::uint8_t {
  /// It introduces the name. A declaration that also gives a value to a variable is a `Write`.
  Declare,
  Read,
  Write,
  /// It reads and then writes, as `x +:= 1` and `f(i) := y` do.
  Update,
  Call,
  /// It names the definition but does not touch a value, as after `end`, `use` or `goto`.
  Mention,
};

struct Use {
  Span span;
  const Definition* definition = nullptr;
  Role role = Role::Read;
};

/// Definitions stay at their addresses, even when the table is moved.
class Analysis {
 public:
  /// This records no use, so the caller records one for the definition's own `span` too.
  Definition& define(Definition definition) {
    return *definitions_.emplace_back(std::make_unique<Definition>(std::move(definition)));
  }
  void record(Span span, const Definition& definition, Role role) {
    uses_.push_back({span, &definition, role});
  }
  /// Says that a name from elsewhere, such as a used package, can be written alone in `scope`.
  void import(const Definition& definition, Span scope) { imports_[&definition].push_back(scope); }
  /// Says that the parser skipped some text, so that uses may be missing.
  void mark_partial() { is_partial_ = true; }
  /// Keeps alive what spans point into, such as the source of a package that the dialect found.
  void keep(std::shared_ptr<const void> owner) { owners_.push_back(std::move(owner)); }

  [[nodiscard]] const std::vector<std::unique_ptr<Definition>>& definitions() const {
    return definitions_;
  }
  /// In no particular order. Those that a macro made have the span of the macro's use.
  [[nodiscard]] const std::vector<Use>& uses() const { return uses_; }
  [[nodiscard]] bool is_partial() const { return is_partial_; }

  /// The use that is written at `offset`, or that ends there. Null if there is none.
  [[nodiscard]] const Use* use_at(const Source& source, std::uint32_t offset) const;
  /// In the order of the text, with one for each place.
  [[nodiscard]] std::vector<Use> uses_of(const Definition& definition) const;
  /// What a name alone can mean at `offset`, in order of name. Of several definitions with one
  /// name, only that with the smallest scope is there.
  [[nodiscard]] std::vector<const Definition*> visible_at(const Source& source,
                                                          std::uint32_t offset) const;
  /// The size of the smallest scope that shows `definition` at `offset`, if any does.
  [[nodiscard]] std::optional<std::uint32_t> reach_of(const Definition& definition,
                                                      const Source& source,
                                                      std::uint32_t offset) const;

 private:
  std::vector<std::shared_ptr<const void>> owners_;
  std::vector<std::unique_ptr<Definition>> definitions_;
  std::vector<Use> uses_;
  std::unordered_map<const Definition*, std::vector<Span>> imports_;
  bool is_partial_ = false;
};

}  // namespace polysetl::analysis
