#include "dialects/setl/resolve/front_end.hpp"

#include <array>
#include <utility>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/common/resolve/options.hpp"
#include "dialects/common/resolve/programs.hpp"
#include "dialects/setl/resolve/headings.hpp"

namespace polysetl::setl {
namespace {

std::vector<std::filesystem::path> setl_files_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  std::error_code ignored;
  for (const auto& file :
       std::filesystem::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const std::string extension = lower_case(file.path().extension().string());
    if ((extension == ".setl" || extension == ".stl") && file.is_regular_file(ignored)) {
      paths.push_back(folder / file.path().filename());
    }
  }
  return paths;
}

}  // namespace

FrontEnd::FrontEnd(const Settings& settings, analysis::Analysis& table,
                   common::Recorder::Detail detail)
    : settings_(settings),
      table_(table),
      detail_(detail),
      saved_files_([&settings](const std::filesystem::path& path) {
        return compat::read_source(path, settings.host.encoding());
      }),
      resolver_(known_.vocabulary, table, settings.purpose) {}

const Source& FrontEnd::read(const std::filesystem::path& path) {
  const auto file =
      (settings_.workspace != nullptr ? *settings_.workspace : saved_files_).read(path);
  table_.keep(file);
  return file->source;
}

/// A file is looked for beside the one that needs it, and then along the search path.
std::vector<std::filesystem::path> FrontEnd::folders_for(const Source& user) const {
  std::vector<std::filesystem::path> folders = settings_.search_path;
  folders.insert(folders.begin(), std::filesystem::path(user.name()).parent_path());
  return folders;
}

const Source* FrontEnd::include(std::string_view name, Span use) {
  std::optional<std::filesystem::path> forbidden;
  for (const std::filesystem::path& folder : folders_for(*use.source)) {
    const std::filesystem::path path = folder / name;
    std::error_code ignored;
    if (!settings_.host.may_load(path, use.source)) {
      forbidden = forbidden.value_or(path);
    } else if (std::filesystem::is_regular_file(path, ignored)) {
      return &read(path);
    }
  }
  table_.mark_partial();
  if (forbidden) {
    settings_.host.require_loadable(*forbidden, use);
  }
  throw SourceError(use, fmt::format("cannot find the file '{}'", name),
                    {{"put it beside this one, or name its folder with -I"}});
}

/// The file that has a directory, member or library which `units` name and lack. It is null if no
/// file has one, or if it is unclear which of several is meant.
const Source* FrontEnd::find_missing_unit(const Nodes& units) {
  for (const auto& [heading, mention] : missing_units(units)) {
    const Source& user = *mention->span.source;
    for (const std::filesystem::path& folder : folders_for(user)) {
      std::vector<const Source*> found;
      for (const std::filesystem::path& path : setl_files_in(folder)) {
        try {
          const Source* source = settings_.host.may_load(path, &user) ? &read(path) : nullptr;
          if (source != nullptr &&
              lower_case(source->text()).find(mention->text) != std::string::npos &&
              supplies(parse_sources(std::array{source})->units, heading, units)) {
            found.push_back(source);
          }
        } catch (const SourceError&) {
          continue;  // A file that cannot be read is no concern of a program that does not name it.
        }
      }
      if (!found.empty()) {
        return found.size() == 1 ? found.front() : nullptr;
      }
    }
  }
  return nullptr;
}

Parse& FrontEnd::parse(std::span<const Source* const> sources) {
  std::shared_ptr<Parse> parse = parses_.empty() ? settings_.parse_of<Parse>(sources) : nullptr;
  const Includer includer = [&](std::string_view name, Span use) { return include(name, use); };
  if (parse == nullptr || parse->lacks_files) {
    parse = parse_sources(sources, known_, includer);
  }
  // All the sources are parsed again, since the new one may have macros that the others use.
  std::vector<const Source*> all(sources.begin(), sources.end());
  while (settings_.purpose != Purpose::Interact) {
    const Source* more = find_missing_unit(parse->units);
    if (more == nullptr || std::ranges::count(all, more) > 0) {
      break;
    }
    all.push_back(more);
    parse = parse_sources(all, known_, includer);
  }
  if (parse->has_lost_structure) {
    table_.mark_partial();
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
  known_.cims_macros = parsed.cims_macros;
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
  common::Recorder recorder(table_, parsed.tree.macros, detail_);
  resolver_.resolve(wanted, recorder, diagnostics);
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
