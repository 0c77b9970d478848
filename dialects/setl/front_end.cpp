#include "dialects/setl/front_end.hpp"

#include <algorithm>

#include "compat/source_files.hpp"
#include "dialects/common/lower/programs.hpp"
#include "dialects/setl/syntax/hints.hpp"
#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

using Detail = common::Recorder::Detail;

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

FrontEnd::FrontEnd(const Settings& settings, analysis::Analysis& table, Library* library)
    : settings_(settings),
      recorder_(table, library != nullptr ? Detail::Brief : Detail::Complete),
      saved_files_([&settings](const std::filesystem::path& path) {
        return compat::read_source(path, settings.host.encoding());
      }),
      resolver_(vocabulary_, recorder_, settings.purpose == Purpose::Interact),
      translation_(library, vocabulary_, resolver_, settings.purpose) {}

/// The file is looked for beside the one that names it, and then along the search path.
const Source* FrontEnd::include(std::string_view name, Span use) {
  std::vector<std::filesystem::path> folders = settings_.search_path;
  folders.insert(folders.begin(), std::filesystem::path(use.source->name()).parent_path());
  std::optional<std::filesystem::path> forbidden;
  for (const std::filesystem::path& folder : folders) {
    const std::filesystem::path path = folder / name;
    std::error_code ignored;
    if (!settings_.host.may_load(path, use.source)) {
      forbidden = forbidden.value_or(path);
    } else if (std::filesystem::is_regular_file(path, ignored)) {
      const auto file =
          (settings_.workspace != nullptr ? *settings_.workspace : saved_files_).read(path);
      recorder_.table().keep(file);
      return &file->source;
    }
  }
  recorder_.table().mark_partial();
  if (forbidden) {
    settings_.host.require_loadable(*forbidden, use);
  }
  throw SourceError(use, fmt::format("cannot find the file '{}'", name),
                    {{"put it beside this one, or name its folder with -I"}});
}

/// All the sources are read before any is parsed, since one may use another's operators.
void FrontEnd::parse(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  const Includer includer = [&](std::string_view name, Span use) { return include(name, use); };
  std::vector<Tokens> texts;
  for (const Source* source : sources) {
    vocabulary_.learn(texts.emplace_back(preprocess(*source, macros_, includer, diagnostics)));
  }
  units_.clear();
  for (Tokens& tokens : texts) {
    Parser parser(vocabulary_.classify(std::move(tokens)), vocabulary_, tree_, diagnostics);
    const Nodes units = parser.parse_units();
    if (parser.has_lost_structure()) {
      recorder_.table().mark_partial();
    }
    units_.insert(units_.end(), units.begin(), units.end());
  }
}

void FrontEnd::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  translation_.module.finish_batch();
  main_ = nullptr;
  const Vocabulary earlier_vocabulary = vocabulary_;
  parse(sources, diagnostics);
  if (!diagnostics.has_errors()) {
    resolver_.resolve(units_, diagnostics);
    lower(diagnostics);
    if (diagnostics.has_errors()) {
      resolver_.retract();
    }
  } else if (settings_.purpose != Purpose::Interact) {
    // Where part of the program is missing, each name from that part would look like a fault.
    Diagnostics ignored;
    resolver_.resolve(units_, recorder_.table().is_partial() ? ignored : diagnostics);
  }
  if (diagnostics.has_errors()) {
    vocabulary_ = earlier_vocabulary;
    main_ = nullptr;
  }
  for (const Source* source : sources) {
    add_hints(*source, diagnostics);
  }
  resolver_.warnings().warn(sources, settings_.purpose, diagnostics);
}

void FrontEnd::lower(Diagnostics& diagnostics) {
  const auto last = std::find_if(units_.rbegin(), units_.rend(),
                                 [](const Node* unit) { return common::is_program(*unit); });
  const bool must_run = settings_.will_run() && settings_.purpose != Purpose::Export;
  program_ = must_run                ? common::choose_program(units_, settings_, diagnostics)
             : last != units_.rend() ? *last
                                     : nullptr;
  if (!diagnostics.has_errors()) {
    main_ = &translation_.lower(units_, program_, diagnostics);
  }
}

bool FrontEnd::is_complete(const Source& entry) const {
  Diagnostics ignored;
  return parse_on_trial(entry, macros_, vocabulary_, ignored);
}

}  // namespace polysetl::setl
