#include "core/vm/host.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/value/fault.hpp"

namespace polysetl {

void Host::map_path(std::string from, std::string to) {
  while (from.size() > 1 && from.ends_with('/')) {
    from.pop_back();
  }
  redirections_.push_back({std::move(from), std::move(to)});
  // The most specific comes first.
  std::ranges::stable_sort(redirections_, std::greater(),
                           [](const Redirection& redirection) { return redirection.from.size(); });
}

void Host::confine_to(const std::filesystem::path& folder) {
  std::error_code ignored;
  sandbox_ = std::filesystem::canonical(folder.empty() ? "." : folder, ignored);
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

bool Host::may_read(const std::filesystem::path& path) const {
  if (!sandbox_) {
    return true;
  }
  std::error_code error;
  const std::filesystem::path real =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return !error && !sandbox_->empty() &&
         std::mismatch(sandbox_->begin(), sandbox_->end(), real.begin(), real.end()).first ==
             sandbox_->end();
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
    require_freedom(fmt::format("reading '{}', which is outside the program's folder", name));
  }
  return path;
}

void Host::require_freedom(std::string_view action) const {
  if (sandbox_) {
    throw Fault(fmt::format("the sandbox does not allow {}", action));
  }
}

}  // namespace polysetl
