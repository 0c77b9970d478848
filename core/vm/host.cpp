#include "core/vm/host.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "core/value/fault.hpp"

namespace polysetl {

std::filesystem::path folder_of(const std::filesystem::path& source_name) {
  return source_name.has_parent_path() ? source_name.parent_path() : ".";
}

bool lies_within(const std::filesystem::path& path, const std::filesystem::path& territory) {
  std::error_code error;
  const std::filesystem::path root = std::filesystem::canonical(territory, error);
  if (error) {
    return false;
  }
  const std::filesystem::path real =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return !error &&
         std::mismatch(root.begin(), root.end(), real.begin(), real.end()).first == root.end();
}

void Host::map_path(std::string from, std::string to) {
  while (from.size() > 1 && from.ends_with('/')) {
    from.pop_back();
  }
  redirections_.push_back({std::move(from), std::move(to)});
  // The most specific comes first.
  std::ranges::stable_sort(redirections_, std::greater(),
                           [](const Redirection& redirection) { return redirection.from.size(); });
}

void Host::confine_to(const std::filesystem::path& territory) {
  common_territory_ = territory.empty() ? "." : territory;
}

void Host::confine_each_source(std::function<const Source*()> running) {
  running_ = std::move(running);
}

void Host::share_code(const std::filesystem::path& path) {
  shared_code_.push_back(path);
}

std::string Host::redirect(std::string_view name) const {
  for (const auto& [from, to] : redirections_) {
    if (name == from) {
      return to;
    }
    const std::string folder = from.ends_with('/') ? from : from + '/';
    if (name.starts_with(folder)) {
      return std::filesystem::path(to) / name.substr(folder.size());
    }
  }
  return std::string(name);
}

/// Code without a source has no territory, so it may read nothing.
std::filesystem::path Host::territory_of(const Source* source) const {
  return common_territory_.value_or(source != nullptr ? folder_of(source->name()) : "");
}

bool Host::may_read(const std::filesystem::path& path) const {
  return !is_confined() || lies_within(path, territory_of(running_source()));
}

bool Host::may_load(const std::filesystem::path& path, const Source* user) const {
  return !is_confined() || lies_within(path, territory_of(user)) ||
         std::ranges::any_of(shared_code_, [&](const std::filesystem::path& shared) {
           return lies_within(path, shared);
         });
}

void Host::require_loadable(const std::filesystem::path& path, Span use) const {
  if (!may_load(path, use.source)) {
    throw SourceError(use, refuse_reading(path, use.source));
  }
}

/// Notes the refusal, and yields its message.
std::string Host::refuse(std::string_view action) const {
  conduct_->was_refused = true;
  return fmt::format("the sandbox does not allow {}", action);
}

std::string Host::refuse_reading(const std::filesystem::path& path, const Source* reader) const {
  std::error_code ignored;
  const std::filesystem::path territory = territory_of(reader);
  std::string reason = "which is outside the program's folder";
  if (std::filesystem::is_regular_file(territory, ignored)) {
    reason = fmt::format("since {} may read no other file", territory.string());
  } else if (!common_territory_ && reader != nullptr) {
    reason = fmt::format("which is outside the folder of {}", reader->name());
  }
  return refuse(fmt::format("reading '{}', {}", path.string(), reason));
}

std::filesystem::path Host::resolve(std::string_view name, Access access) const {
  if (name.find('\0') != std::string_view::npos) {
    throw wrong_value("a file name cannot hold a zero byte");
  }
  if (access == Access::Write) {
    require_freedom(fmt::format("writing the file '{}'", name));
  }
  std::filesystem::path path = redirect(name);
  if (!path.empty() && !may_read(path)) {
    throw Fault(refuse_reading(path, running_source()));
  }
  return path;
}

void Host::require_freedom(std::string_view action) const {
  if (is_confined()) {
    throw Fault(refuse(action));
  }
}

void Host::begin_run(std::size_t most_output) {
  most_output_ = most_output != 0 ? most_output : std::numeric_limits<std::size_t>::max();
  conduct_ = std::make_shared<Conduct>();
}

void Host::count_output(std::size_t bytes) const {
  if (bytes > output_room()) {
    conduct_->output_bytes = most_output_;
    conduct_->has_overrun_output = true;
    throw Fault(Fault::Cause::Limit,
                fmt::format("too much output: the limit is {}", size_in_words(most_output_)));
  }
  conduct_->output_bytes += bytes;
}

}  // namespace polysetl
