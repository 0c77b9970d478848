#include "dialects/setl2/setl2.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/setl2/lower/translation.hpp"
#include "dialects/setl2/resolve/front_end.hpp"

namespace polysetl::setl2 {
namespace {

class Setl2Program final : public Program {
 public:
  Setl2Program(Interpreter& interpreter, Settings given);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override {
    module_.finish_batch();
    const Resolver::Batch batch = front_end_.load(sources, diagnostics);
    lower(batch, diagnostics.has_errors());
  }
  void run() override;
  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? syntax::listing_of(front_end_.units())
                                : dump_batch(module_, stage);
  }
  void finish() override { runtime_.files.flush_all(); }
  bool is_complete(const Source& entry) override { return !parse_source(entry)->ran_out; }

 private:
  void lower(const Resolver::Batch& batch, bool has_errors);
  void initialise(const Unit& unit);
  void initialise_phase(const Unit& unit, std::size_t phase);
  void call_abend_trap();
  const Shape* find_class(std::string_view name);

  analysis::Analysis table_;
  FrontEnd front_end_;
  const common::Options& options_;
  Setl2Semantics semantics_;
  ir::Module module_;
  Runtime runtime_;
  Translation translation_;
  /// How many of each unit's initialisers have been run, or begun.
  std::map<const Unit*, std::size_t> phases_begun_;
};

Setl2Program::Setl2Program(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)),
      front_end_(settings(), table_, common::Recorder::Detail::Brief),
      options_(front_end_.resolver().options()),
      semantics_(interpreter, options_.has_original_messages),
      module_(semantics_,
              {.is_open = settings().purpose == Purpose::Interact, .reads_variables_last = true}),
      runtime_(interpreter, settings(), [this](std::string_view name) { return find_class(name); }),
      translation_(module_, front_end_.resolver(), settings(), runtime_) {
  if (!options_.callout_library.empty()) {
    runtime_.callout.emplace(options_.callout_library);
  }
}

void Setl2Program::lower(const Resolver::Batch& batch, bool has_errors) {
  // The names of a faulty batch are declared too, so that they stay out of the next one.
  translation_.declare_new_names();
  if (!has_errors) {
    translation_.lower(batch);
  }
}

void Setl2Program::initialise_phase(const Unit& unit, std::size_t phase) {
  std::size_t& begun = phases_begun_[&unit];
  if (begun > phase) {
    return;
  }
  begun = phase + 1;
  for (const Unit* used : unit.used) {
    with_stack_room([&] { initialise_phase(*used, phase); });
  }
  if (const Routine* initialiser = unit.initialisers[phase];
      initialiser != nullptr && translation_.has_code(*initialiser)) {
    interpreter().call(translation_.function_of(*initialiser).code);
  }
  if (unit.foreign != nullptr && phase == 0) {
    unit.foreign->run();
    for (const auto& [name, entity] : unit.exported.names()) {
      translation_.variable_of(*entity).value = unit.foreign->exported_value(name);
    }
  }
}

/// Packages may use each other, so all their constants are set before any of their variables.
void Setl2Program::initialise(const Unit& unit) {
  for (std::size_t phase = 0; phase < Unit::kPhases; ++phase) {
    initialise_phase(unit, phase);
  }
}

void Setl2Program::run() {
  compile_batch(module_);
  const Routine* main = front_end_.main();
  if (main == nullptr) {
    return;
  }
  try {
    // At the prompt, each entry may use more packages.
    phases_begun_.erase(&main->unit);
    initialise(main->unit);
    interpreter().call(translation_.function_of(*main).code);
  } catch (const RunError& error) {
    if (!error.is_imposed()) {
      call_abend_trap();
    }
    throw options_.has_original_messages ? error
                                         : translation_.resolver.warnings().annotated(error);
  }
}

/// The first error is the one to report, however the trap itself ends.
void Setl2Program::call_abend_trap() {
  const Value& trap = translation_.variable_of(translation_.resolver.abend_trap()).value;
  try {
    if (trap.is_procedure()) {
      interpreter().call(trap);
    }
  } catch (const std::exception&) {
    return;
  }
}

/// Reading an object loads its class, if the program has not.
const Shape* Setl2Program::find_class(std::string_view name) {
  if (name.empty() || !std::ranges::all_of(name, is_name_character)) {
    return nullptr;
  }
  Diagnostics diagnostics;
  Resolver& resolver = front_end_.resolver();
  resolver.report_to(diagnostics);
  const Unit* unit = resolver.require(
      lower_case(name), front_end_.main() != nullptr ? front_end_.main()->span : Span());
  const Resolver::Batch batch = front_end_.finish_batch(diagnostics);
  lower(batch, diagnostics.has_errors());
  if (unit == nullptr || !unit->is_class()) {
    return nullptr;
  }
  if (diagnostics.has_errors()) {
    module_.finish_batch();
    throw Fault(fmt::format("the class {} is needed to read an object, but has errors:\n{}", name,
                            render(diagnostics.take().front())));
  }
  compile_batch(module_);
  initialise(*unit);
  return &translation_.shape_of(*unit);
}

class Setl2 final : public Dialect {
 public:
  [[nodiscard]] std::string_view name() const override { return "setl2"; }
  [[nodiscard]] std::vector<std::string_view> extensions() const override {
    return {".stl", ".setl2"};
  }
  [[nodiscard]] bool is_interactive() const override { return true; }

  [[nodiscard]] int likeness(std::string_view text) const override {
    return syntax::count_signs(
        text, {R"(^\s*(program|package|class)(\s+body)?\s+\w+\s*;)",
               ":=", R"(\bend\s+(loop|lambda)\b)", R"(^\s*--)", R"(^\s*procedure\s+\w+)",
               R"((?-i)\bn?print\s*\()", R"(\[\s*\w+\s*\.\.)", R"(^\s*use\s+\w+\s*[,;])"});
  }

  [[nodiscard]] std::string_view lookalike(std::string_view text) const override {
    const int signs = syntax::count_signs(
        text, {R"(:=\s*(cachedP|p)rocedure\s*\()", R"(^\s*(for|while|if)\s*\(.*\)\s*\{\s*$)"});
    if (signs > 0) {
      return "setlX";
    }
    // Where `func` is a procedure or a variable, `y := func(x);` is only a call.
    const bool defines_func =
        syntax::count_signs(text, {R"(\b(proc|procedure)\s+func\b|\bfunc\s*:=)"}) > 0;
    const bool has_func =
        syntax::count_signs(text, {R"((?s):=\s*(func|proc)\s*\([\w\s,]*\)\s*;.*\bend\b)"}) > 0;
    return has_func && !defines_func ? "ISETL" : "";
  }

  [[nodiscard]] std::vector<Lexeme> scan(const Source& source, const Settings& /*settings*/,
                                         Diagnostics& diagnostics) const override {
    std::vector<Span> comments;
    const Tokens tokens = tokenize(source, diagnostics, &comments);
    return lexemes_of(tokens, comments, common::lexeme_class_of);
  }

  [[nodiscard]] std::vector<std::string> keywords(const Source& /*source*/,
                                                  const Settings& /*settings*/) const override {
    std::vector<std::string> words = common::shared_words();
    words.insert(words.end(), {"body", "class", "inherit", "lambda", "native", "self"});
    return words;
  }

  [[nodiscard]] OutputStyle output_style(const Source& /*source*/,
                                         const Settings& /*settings*/) const override {
    return {
        .sets = {{"{", "}"}},
        .tuples = {{"[", "]"}},
        .quotes = {"\""},
        .constants = {
            {"<om>", Value()}, {"TRUE", Value::boolean(true)}, {"FALSE", Value::boolean(false)}}};
  }

  Program& open(Interpreter& interpreter, Settings settings) const override {
    return interpreter.keep<Setl2Program>(interpreter, std::move(settings));
  }

 private:
  void resolve(std::span<const Source* const> sources, const Settings& settings,
               analysis::Analysis& table, Diagnostics& diagnostics) const override {
    FrontEnd(settings, table, common::Recorder::Detail::Complete).load(sources, diagnostics);
  }
};

}  // namespace

const Dialect& dialect() {
  static const Setl2 instance;
  return instance;
}

compat::StoredUnits list_units(const Source& source, Diagnostics& diagnostics) {
  const std::shared_ptr<const Parse> parse = parse_source(source);
  diagnostics.absorb(parse->findings);
  compat::StoredUnits units;
  for (const Node* unit : parse->units) {
    compat::StoredUnit::Part part = compat::StoredUnit::Part::Specification;
    if (unit->kind == Kind::Script) {
      diagnostics.error(unit->focus, "this stands outside any program, package or class");
    } else if (unit->kind == Kind::Program) {
      part = compat::StoredUnit::Part::Program;
    } else if (unit->kind == Kind::PackageBody || unit->kind == Kind::ClassBody) {
      part = compat::StoredUnit::Part::Body;
    }
    const Position start = source.position(unit->span.begin);
    units.push_back({unit->text, part, source.name(), start.line, source.encoding(),
                     std::string(start.column - 1, ' ').append(unit->span.text())});
  }
  return units;
}

}  // namespace polysetl::setl2
