#include "dialects/setl/resolve/front_end.hpp"

#include <array>
#include <utility>

#include "compat/source_files.hpp"
#include "dialects/common/resolve/options.hpp"
#include "dialects/common/resolve/programs.hpp"

namespace polysetl::setl {

FrontEnd::FrontEnd(const Settings& settings, analysis::Analysis& table,
                   common::Recorder::Detail detail)
    : settings_(settings),
      recorder_(table, detail),
      saved_files_([&settings](const std::filesystem::path& path) {
        return compat::read_source(path, settings.host.encoding());
      }),
      resolver_(known_.vocabulary, recorder_, settings.purpose) {}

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

Parse& FrontEnd::parse(std::span<const Source* const> sources) {
  std::shared_ptr<Parse> parse = parses_.empty() ? settings_.parse_of<Parse>(sources) : nullptr;
  if (parse == nullptr || parse->lacks_files) {
    parse = parse_sources(sources, known_,
                          [&](std::string_view name, Span use) { return include(name, use); });
  }
  if (parse->has_lost_structure) {
    recorder_.table().mark_partial();
  }
  return *parses_.emplace_back(std::move(parse));
}

void FrontEnd::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  resolve(sources, diagnostics);
  for (const Source* source : sources) {
    add_hints(*source, diagnostics);
  }
  resolver_.warnings().warn(sources, settings_.purpose, diagnostics);
}

void FrontEnd::resolve(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  Parse& parsed = parse(sources);
  diagnostics.absorb(parsed.findings);
  known_.macros = parsed.macros;
  units_ = parsed.units;
  program_ = nullptr;
  // An entry with a syntax error must leave the names of the session as they were.
  if (diagnostics.has_errors() && settings_.purpose == Purpose::Interact) {
    return;
  }
  common::join_files_of_procedures(units_, parsed.tree);
  Nodes wanted = units_;
  if (settings_.will_run() && settings_.purpose != Purpose::Export && !diagnostics.has_errors()) {
    program_ = common::choose_program(units_, common::Options(settings_).program, settings_.purpose,
                                      diagnostics);
    std::erase_if(wanted,
                  [&](const Node* unit) { return common::is_program(*unit) && unit != program_; });
  } else {
    for (const Node* unit : units_) {
      program_ = common::is_program(*unit) ? unit : program_;
    }
  }
  Vocabulary earlier_vocabulary = std::exchange(known_.vocabulary, parsed.vocabulary);
  resolver_.resolve(wanted, diagnostics);
  if (diagnostics.has_errors()) {
    resolver_.retract();
    known_.vocabulary = std::move(earlier_vocabulary);
    program_ = nullptr;
  }
}

bool FrontEnd::is_complete(const Source& entry) const {
  return !parse_sources(std::array{&entry}, known_)->ran_out;
}

}  // namespace polysetl::setl
