#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/compile/compiler.hpp"
#include "core/source/diagnostic.hpp"
#include "core/vm/host.hpp"
#include "core/vm/interpreter.hpp"

// The interface between a front end and whatever runs it. A `Dialect` describes a language and has
// no state. It opens a `Program`, which reads sources, lowers them into a module of IR, and has
// that compiled and run. Commands see only these two classes, so they work for every dialect.
namespace polysetl {

namespace analysis {
class Analysis;
class Workspace;
}  // namespace analysis

class Program;

enum class Purpose : std::uint8_t {
  Run,
  /// Nothing will run, and doubtful code is worth a warning.
  Check,
  /// Nothing will run, and one stage of the translation will be shown.
  Dump,
  /// Entries come one at a time, each run before the next is read.
  Interact,
  /// A program in another dialect will call its routines.
  Export,
};

/// What a dialect's parser made of some sources. Telling which dialect a file is in can take a
/// parse, and handing the result on saves a second one. Each such dialect has its own subclass.
struct KeptParse {
  virtual ~KeptParse() = default;

  /// They must stay at these addresses for as long as the parse is in use.
  std::vector<const Source*> sources;
};

struct Settings {
  Purpose purpose = Purpose::Run;
  bool optimise = true;
  /// For the program to read.
  std::vector<std::string> arguments = {};
  /// Where to look for the files that a program uses, after its own folder.
  std::vector<std::filesystem::path> search_path = {};
  Host host = {};
  /// Options that only some dialects know, by name. A dialect reads them once, into its own type.
  std::map<std::string, std::string, std::less<>> options = {};

  /// Yields the sources that define a unit which is in no file, if any do.
  std::function<std::vector<Source>(std::string_view unit)> find_stored_unit = nullptr;
  /// Yields the bytes of a data file that is stored with those units, if there is one.
  std::function<std::optional<std::string>(std::string_view name)> find_stored_file = nullptr;
  /// Loads a file of another dialect for export. Yields null if it belongs to none.
  std::function<Program*(const std::filesystem::path&, Diagnostics&)> load_foreign = nullptr;
  /// Takes the compiler's place, and makes a module's current batch ready for an `Engine` to run.
  std::function<void(ir::Module&)> back_end = nullptr;
  /// An editor's view of the files that a program uses. If it is null, they are read from disk.
  analysis::Workspace* workspace = nullptr;
  /// Parses that have been made already. A dialect ignores any that is null or not its own.
  std::vector<std::shared_ptr<KeptParse>> parses = {};

  [[nodiscard]] bool will_run() const {
    return purpose != Purpose::Check && purpose != Purpose::Dump;
  }
  /// Empty if it is not given.
  [[nodiscard]] std::string_view option(std::string_view name) const {
    const auto found = options.find(name);
    return found != options.end() ? std::string_view(found->second) : std::string_view();
  }
  /// The parse of exactly these sources that has the type `Own`, or null.
  template <class Own>
  [[nodiscard]] std::shared_ptr<Own> parse_of(std::span<const Source* const> sources) const {
    for (const std::shared_ptr<KeptParse>& parse : parses) {
      if (auto own = std::dynamic_pointer_cast<Own>(parse);
          own != nullptr && std::ranges::equal(own->sources, sources)) {
        return own;
      }
    }
    return nullptr;
  }
};

enum class Stage : std::uint8_t { Tree, Ir, Bytecode };

/// A dialect's program, from its sources to its run. It belongs to an interpreter.
class Program {
 public:
  Program(Interpreter& interpreter, Settings settings)
      : interpreter_(interpreter), settings_(std::move(settings)) {}
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program() = default;

  /// Reads, checks and lowers the sources. When interacting, it is called for each entry.
  virtual void load(std::span<const Source* const> sources, Diagnostics& diagnostics) = 0;
  /// Runs what was last loaded without errors. Throws `RunError`, `SourceError` or `Halt`.
  virtual void run() = 0;
  /// Describes what was last loaded, in place of running it.
  virtual std::string dump(Stage stage) = 0;
  /// Writes out and closes the program's files. Throws a `Fault` if that fails.
  virtual void finish() {}

  /// Whether `entry` could be run as it stands, rather than needing more lines.
  virtual bool is_complete(const Source& /*entry*/) { return true; }

  /// The routines that other dialects may call, named in lower case.
  virtual std::vector<std::string> exported_names() { return {}; }
  /// One of those, once the program has run.
  virtual Value exported_value(std::string_view /*name*/) { return {}; }

 protected:
  [[nodiscard]] Interpreter& interpreter() const { return interpreter_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

  /// Compiles the module's current batch as the settings ask, and frees its nodes.
  void compile_batch(ir::Module& module) const;
  /// The module's current batch, at a stage after the tree.
  [[nodiscard]] std::string dump_batch(ir::Module& module, Stage stage) const;

 private:
  [[nodiscard]] CompileOptions compile_options() const;

  Interpreter& interpreter_;
  Settings settings_;
};

/// A token, as any tool that shows source text needs it.
struct Lexeme {
  enum class Class : std::uint8_t { Keyword, Name, Number, String, Symbol, Comment };

  Class kind;
  Span span;
  /// How it is spelt, if a macro made it. Its span is then the use of that macro.
  std::string spelling = {};
};

inline std::string_view name_of(Lexeme::Class kind) {
  constexpr std::array kNames = {"keyword", "name", "number", "string", "symbol", "comment"};
  return kNames[static_cast<std::size_t>(kind)];
}

/// The lexemes of a lexer's tokens, whose last is the end, and of its comments, in their order.
template <class Token, class Classify>
std::vector<Lexeme> lexemes_of(const std::vector<Token>& tokens, const std::vector<Span>& comments,
                               Classify classify) {
  std::vector<Lexeme> lexemes;
  for (const Token& token : std::span(tokens).first(tokens.size() - 1)) {
    lexemes.push_back({classify(token), token.span});
  }
  for (const Span comment : comments) {
    lexemes.push_back({Lexeme::Class::Comment, comment});
  }
  std::ranges::sort(lexemes, {}, [](const Lexeme& lexeme) { return lexeme.span.begin; });
  return lexemes;
}

/// How a dialect prints values, so that its output can be read back and compared with another's.
struct OutputStyle {
  struct Brackets {
    std::string_view open;
    std::string_view close;
  };

  std::vector<Brackets> sets = {};
  std::vector<Brackets> tuples = {};
  std::vector<std::string_view> quotes = {};
  /// Words that stand for a value, such as the undefined one or the empty set.
  std::vector<std::pair<std::string_view, Value>> constants = {};
};

/// A symbol that few keyboards have, and the name by which an editor offers it.
struct Glyph {
  std::string_view name;
  std::string_view text;
};

/// A language. Adding one takes a subclass, and a line in the list that the driver keeps.
class Dialect {
 public:
  Dialect() = default;
  Dialect(const Dialect&) = delete;
  Dialect& operator=(const Dialect&) = delete;
  virtual ~Dialect() = default;

  /// In lower case, as on the command line.
  [[nodiscard]] virtual std::string_view name() const = 0;
  /// In lower case, each with its dot.
  [[nodiscard]] virtual std::vector<std::string_view> extensions() const = 0;
  /// How many different signs of this dialect `text` shows.
  [[nodiscard]] virtual int likeness(std::string_view text) const = 0;
  /// The name of a kindred language that `text` is written in and that is not run, or "".
  [[nodiscard]] virtual std::string_view lookalike(std::string_view /*text*/) const { return {}; }

  [[nodiscard]] virtual std::vector<Lexeme> scan(const Source& source, const Settings& settings,
                                                 Diagnostics& diagnostics) const = 0;
  /// What the parser reads, which differs from `scan` only in a dialect that has macros.
  [[nodiscard]] virtual std::vector<Lexeme> scan_expanded(const Source& source,
                                                          const Settings& settings,
                                                          Diagnostics& diagnostics) const {
    return scan(source, settings, diagnostics);
  }
  [[nodiscard]] virtual OutputStyle output_style(const Source& /*source*/,
                                                 const Settings& /*settings*/) const {
    return {};
  }
  [[nodiscard]] virtual bool is_interactive() const { return false; }

  /// The words that have a fixed meaning in `source`, spelt as they are written there.
  [[nodiscard]] virtual std::vector<std::string> keywords(const Source& /*source*/,
                                                          const Settings& /*settings*/) const {
    return {};
  }
  [[nodiscard]] virtual std::vector<Glyph> glyphs(const Source& /*source*/,
                                                  const Settings& /*settings*/) const {
    return {};
  }
  /// Resolves the names in the sources, even after a syntax error, and reports what `check` would.
  /// The spans of the table and of the diagnostics last as long as the table and the sources do.
  [[nodiscard]] analysis::Analysis analyse(std::span<const Source* const> sources,
                                           const Settings& settings,
                                           Diagnostics& diagnostics) const;

  /// A program with nothing loaded yet. The interpreter keeps it.
  virtual Program& open(Interpreter& interpreter, Settings settings) const = 0;

 protected:
  /// The dialect's part of `analyse`, whose purpose is `Check`. It may throw a `SourceError`. By
  /// default it loads a program to check it, and adds no names to the table.
  virtual void resolve(std::span<const Source* const> sources, const Settings& settings,
                       analysis::Analysis& table, Diagnostics& diagnostics) const;
};

}  // namespace polysetl
