#include "dialects/setl/program.hpp"

#include <algorithm>

#include "compat/source_files.hpp"
#include "dialects/common/lower/programs.hpp"
#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

bool parse_on_trial(const Source& source, Macros macros, Vocabulary vocabulary,
                    Diagnostics& diagnostics) {
  const Includer include_nothing = [](std::string_view /*name*/, Span /*use*/) { return nullptr; };
  Tokens tokens = preprocess(source, macros, include_nothing, diagnostics);
  vocabulary.learn(tokens);
  Tree tree;
  Parser parser(vocabulary.classify(std::move(tokens)), vocabulary, tree, diagnostics);
  parser.parse_units();
  return !parser.ran_out();
}

SetlProgram::SetlProgram(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)),
      resolver_(vocabulary_, settings().purpose == Purpose::Interact),
      library_(interpreter, settings()),
      translation_(library_, vocabulary_, resolver_, settings().purpose) {}

/// The file is looked for beside the one that names it, and then along the search path.
const Source* SetlProgram::include(std::string_view name, Span use) {
  std::vector<std::filesystem::path> folders = settings().search_path;
  folders.insert(folders.begin(), std::filesystem::path(use.source->name()).parent_path());
  std::optional<std::filesystem::path> forbidden;
  for (const std::filesystem::path& folder : folders) {
    const std::filesystem::path path = folder / name;
    std::error_code ignored;
    if (!settings().host.may_load(path, use.source)) {
      forbidden = forbidden.value_or(path);
    } else if (std::filesystem::is_regular_file(path, ignored)) {
      return &interpreter().sources().add(compat::read_source(path, settings().host.encoding()));
    }
  }
  if (forbidden) {
    settings().host.require_loadable(*forbidden, use);
  }
  throw SourceError(use, fmt::format("cannot find the file '{}'", name),
                    {{"put it beside this one, or name its folder with -I"}});
}

/// All the sources are read before any is parsed, since one may use another's operators.
void SetlProgram::parse(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  const Includer includer = [&](std::string_view name, Span use) { return include(name, use); };
  std::vector<Tokens> texts;
  for (const Source* source : sources) {
    vocabulary_.learn(texts.emplace_back(preprocess(*source, macros_, includer, diagnostics)));
  }
  units_.clear();
  for (Tokens& tokens : texts) {
    const Nodes units =
        Parser(vocabulary_.classify(std::move(tokens)), vocabulary_, tree_, diagnostics)
            .parse_units();
    units_.insert(units_.end(), units.begin(), units.end());
  }
}

void SetlProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  translation_.module.finish_batch();
  main_ = nullptr;
  const Vocabulary earlier_vocabulary = vocabulary_;
  parse(sources, diagnostics);
  if (!diagnostics.has_errors()) {
    resolver_.resolve(units_, diagnostics);
    const auto last = std::find_if(units_.rbegin(), units_.rend(),
                                   [](const Node* unit) { return common::is_program(*unit); });
    const bool must_run = settings().will_run() && settings().purpose != Purpose::Export;
    program_ = must_run                ? common::choose_program(units_, settings(), diagnostics)
               : last != units_.rend() ? *last
                                       : nullptr;
    if (!diagnostics.has_errors()) {
      main_ = &translation_.lower(units_, program_, diagnostics);
    }
    if (diagnostics.has_errors()) {
      resolver_.retract();
    }
  }
  if (diagnostics.has_errors()) {
    vocabulary_ = earlier_vocabulary;
  } else if (program_ != nullptr) {
    library_.name_program(program_->span.source->name());
  }
  if (settings().purpose == Purpose::Check) {
    common::warn_of_unset(resolver_.unset_variables(), sources, diagnostics);
  }
}

bool SetlProgram::is_complete(const Source& entry) {
  Diagnostics ignored;
  return parse_on_trial(entry, macros_, vocabulary_, ignored);
}

std::string SetlProgram::dump(Stage stage) {
  return stage == Stage::Tree ? common::list_trees(units_) : dump_batch(translation_.module, stage);
}

void SetlProgram::run() {
  compile_batch(translation_.module);
  try {
    interpreter().call(main_->code);
  } catch (const RunError& error) {
    throw common::with_notes_on_unset(error, resolver_.unset_variables());
  }
}

std::vector<std::string> SetlProgram::exported_names() {
  std::vector<std::string> names;
  for (const Node* item : main_ != nullptr && program_ != nullptr ? program_->children : Nodes()) {
    // An operator is exported as a procedure, unless its name starts with a dot.
    if (item->kind == Kind::Procedure && !item->text.starts_with('.')) {
      names.push_back(item->text);
    }
  }
  return names;
}

Value SetlProgram::exported_value(std::string_view name) {
  return translation_.latest_procedure(std::string(name)).value;
}

}  // namespace polysetl::setl
