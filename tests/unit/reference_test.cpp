// Holds the reference to the tables from which each dialect takes its built-ins. A built-in that
// has no entry fails, and so does an entry for something that is not built in.

#include "services/help/reference.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "balm/lists.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/balm/runtime/library.hpp"
#include "dialects/balm/syntax/language.hpp"
#include "dialects/common/syntax/operators.hpp"
#include "dialects/exalt/runtime.hpp"
#include "dialects/little/runtime/intrinsics.hpp"
#include "dialects/little/syntax/reading.hpp"
#include "dialects/setl/runtime/builtins/library.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "dialects/setlb/runtime/natives.hpp"
#include "dialects/setlb/syntax/words.hpp"
#include "driver/dialects.hpp"
#include "services/help/help.hpp"

namespace polysetl::testing {
namespace {

using help::ReferenceWord;
using Words = std::vector<std::string>;

const help::Reference& reference_of(std::string_view dialect) {
  return help::Reference::of(*driver::dialect_named(dialect));
}

/// Adds the name of each row of a table.
template <class Table, class Name>
void add_names(Words& words, const Table& table, Name name) {
  for (const auto& row : table) {
    words.emplace_back(std::invoke(name, row));
  }
}

/// The words and the signs of operators are kept apart, because a lexer knows some signs that are
/// in no table. So the reference must have every sign, but may have more.
void expect_agreement(std::string_view dialect, Words built_in) {
  const help::Reference& reference = reference_of(dialect);
  add_names(built_in, reference.dialect().keywords(Source("empty", ""), {}), std::identity());
  std::set<std::string> keys;
  for (const std::string& word : built_in) {
    keys.insert(help::reference_key(word));
    // This throws unless there is an entry, or the word is listed as not supported.
    EXPECT_NO_THROW(help::help_on(word, &reference.dialect())) << word;
  }
  for (const std::string& name : reference.names()) {
    EXPECT_TRUE(keys.contains(help::reference_key(name)) || std::ranges::none_of(name, is_letter))
        << name << " is not built in";
  }
}

/// Throws unless the word has an entry, which is in that package or in none.
const ReferenceWord& word_in(std::string_view dialect, std::string_view name,
                             std::string_view package = {}) {
  for (const help::ReferenceEntry* entry : reference_of(dialect).find(name)) {
    const auto word = std::ranges::find(entry->words, name, &ReferenceWord::name);
    if (word != entry->words.end() && entry->package == package) {
      return *word;
    }
  }
  throw std::out_of_range("there is no entry for " + std::string(name));
}

/// The parameters in the parentheses of a form, such as "rw s", "n" and "…".
Words parameters_in(std::string_view form) {
  const std::size_t open = form.find('(');
  Words parameters;
  std::string_view rest =
      open == std::string_view::npos ? "" : form.substr(open + 1, form.find(')') - open - 1);
  while (!rest.empty()) {
    const std::string_view parameter = rest.substr(0, rest.find(','));
    parameters.emplace_back(trim(parameter));
    rest.remove_prefix(std::min(parameter.size() + 1, rest.size()));
  }
  return parameters;
}

void expect_count(const ReferenceWord& word, std::uint32_t least, std::uint32_t most) {
  const Words parameters = parameters_in(word.form);
  if (most == Native::kAnyNumber) {
    EXPECT_EQ(std::ranges::count(parameters, "…"), 1) << word.form;
  } else {
    EXPECT_TRUE(least <= parameters.size() && parameters.size() <= most) << word.form;
  }
}

/// The form must have as many parameters as the built-in, and mark those that it assigns.
template <class Builtin>
void expect_parameters(const ReferenceWord& word, const Builtin& builtin) {
  EXPECT_EQ(word.kind, ReferenceWord::Kind::Procedure) << word.name;
  expect_count(word, builtin.least(), builtin.most());
  Words parameters = parameters_in(word.form);
  std::erase(parameters, "…");
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Mode shown = parameters[index].starts_with("rw ")   ? Mode::InOut
                       : parameters[index].starts_with("wr ") ? Mode::Out
                                                              : Mode::In;
    EXPECT_EQ(shown, builtin.mode_of(index)) << word.form;
  }
}

TEST(Reference, AgreesWithSetl2) {
  // The resolver declares these itself.
  Words words = {"om", "true", "false", "command_line", "abend_trap"};
  add_names(words, common::all_operators(), &common::Operator::spelling);
  const auto add_procedures = [&](setl2::Builtins table, std::string_view package) {
    for (const setl2::Builtin& builtin : table) {
      // The others are for the lowering alone.
      if (is_letter(builtin.name.front())) {
        words.emplace_back(builtin.name);
        expect_parameters(word_in("setl2", builtin.name, package), builtin);
      }
    }
  };
  add_procedures(setl2::predefined_builtins(), "");
  for (const setl2::BundledPackage& package : setl2::bundled_packages()) {
    add_procedures(package.procedures, package.name);
  }
  expect_agreement("setl2", words);
}

TEST(Reference, AgreesWithSetl) {
  // The resolver and the parser know these themselves.
  Words words = {"om", "true", "false", "nargs", "body"};
  // These are keywords only where their forms start.
  words.insert(words.end(), {"directory", "drop", "endm", "exports", "imports", "libraries",
                             "library", "macro", "module", "writes"});
  add_names(words, common::all_operators(), &common::Operator::spelling);
  for (const setl::Builtin& builtin : setl::all_builtins()) {
    // The others are for the lowering alone.
    if (!is_letter(builtin.name.front())) {
      continue;
    }
    words.emplace_back(builtin.name);
    if (!builtin.refused_feature.empty()) {
      EXPECT_TRUE(reference_of("setl").find(builtin.name).empty()) << builtin.name;
      continue;
    }
    const ReferenceWord& word = word_in("setl", builtin.name);
    if (builtin.form == setl::Form::Procedure) {
      expect_parameters(word, builtin);
    } else {
      EXPECT_EQ(word.kind, builtin.form == setl::Form::Value      ? ReferenceWord::Kind::Constant
                           : builtin.form == setl::Form::Variable ? ReferenceWord::Kind::Variable
                                                                  : ReferenceWord::Kind::Operator)
          << word.name;
    }
  }
  expect_agreement("setl", words);
}

TEST(Reference, AgreesWithSetlb) {
  // The lowering knows these itself.
  Words words = {"ALIAS1", "ALIAS2", "VARDEF"};
  add_names(words, setlb::library_routine_names(), std::identity());
  for (const std::string& name : reference_of("setlb").names()) {
    if (setlb::is_operator_routine(upper_case(help::reference_key(name)))) {
      words.push_back(name);
    }
  }
  expect_agreement("setlb", words);
}

TEST(Reference, AgreesWithBalm) {
  // The reader and the program know these themselves.
  Words words = {"NIL", "TRUE", "UNDEF", "END", "STOP", "QUOTE", "TRANSLATE", "EXECUTE"};
  for (const auto table : {cdc::library_routines(), balm::list_procedures()}) {
    for (const cdc::RoutineEntry& routine : table) {
      words.emplace_back(routine.name);
      expect_count(word_in("balm", routine.name), routine.least, routine.most);
    }
  }
  add_names(words, balm::kDefiners, &balm::Definer::name);
  balm::Identifiers identifiers;
  const balm::Language language(identifiers);
  const auto key = [](const auto& row) { return row.first; };
  add_names(words, language.infix, key);
  add_names(words, language.unary, key);
  add_names(words, language.brackets, key);
  expect_agreement("balm", words);
}

/// The names of the macros, routines and global variables of LITTLE's library.
Words little_library_names() {
  Words words;
  Diagnostics diagnostics;
  SourceStore sources;
  cdc::Macros macros;
  const auto folder = std::filesystem::path(POLYSETL_TESTS) / "../dialects/little/library";
  for (const std::string name : {"macros", "flow", "stack", "fields"}) {
    const Source& source = sources.add({name, compat::read_bytes(folder / (name + ".little"))});
    expand_macros(little::Lexer(source, little::Author::Library, diagnostics).take_tokens(), macros,
                  {.field_operator = "F"}, diagnostics);
  }
  add_names(words, macros.definitions, [](const auto& row) { return row.first; });
  little::Tree tree;
  for (const little::Node* item :
       little::Reader(sources, tree, diagnostics).read_library_routines()) {
    if (item->kind == little::Kind::Size) {
      words.push_back(little::Declaration(*item).name().text);
    } else if (item->kind == little::Kind::Subroutine || item->kind == little::Kind::Function) {
      words.push_back(item->text);
    }
  }
  EXPECT_FALSE(diagnostics.has_errors());
  return words;
}

TEST(Reference, AgreesWithLittle) {
  Words words = little_library_names();
  add_names(words, little::intrinsics(), &little::Intrinsic::name);
  // A deck cannot spell a name that has small letters.
  std::erase_if(words, [](const std::string& word) { return word != upper_case(word); });
  add_names(words, little::operators(), &little::OperatorEntry::name);
  add_names(words, little::operators(), &little::OperatorEntry::short_name);
  // The parser knows the field operator itself, and DOM and THEN define the rest as they expand.
  words.insert(words.end(), {".F.", "DOITERVAR", "DLOOPLABEL", "CLOOPLABEL", "OLOOPLABEL",
                             "ELSELABEL", "ENDIFLABEL"});
  expect_agreement("little", words);
}

TEST(Reference, AgreesWithExalt) {
  // The parser and the lowering know these themselves.
  Words words = {"LET",          "PRINT", "STOP", "SUBROUTINE", "END",   "CALL",
                 "MATHEMATICAL", "TRUST", "XSUB", "PSUB",       "_FBASE"};
  for (const Native& native : exalt::all_natives()) {
    // The others are steps that the lowering uses.
    if (native.name.starts_with('_')) {
      words.push_back(native.name);
      expect_count(word_in("exalt", native.name), native.least, native.most);
    }
  }
  expect_agreement("exalt", words);
}

}  // namespace
}  // namespace polysetl::testing
