#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace polysetl {

/// What a program may reach outside the interpreter. Every built-in that touches files, commands or
/// the environment asks here first.
class Host {
 public:
  enum class Access : std::uint8_t { Read, Write };

  /// File names that start with `from`, as whole path components, get `to` in its place.
  void map_path(std::string from, std::string to);
  /// From now on, allows nothing but reading files inside `folder`.
  void confine_to(const std::filesystem::path& folder);

  /// The file that a program means by `name`. Throws a `Fault` if it may not be used so.
  [[nodiscard]] std::filesystem::path resolve(std::string_view name, Access access) const;
  /// Follows symbolic links and `..`.
  [[nodiscard]] bool may_read(const std::filesystem::path& path) const;
  /// Throws a `Fault` if confined. `action` completes "the sandbox does not allow".
  void require_freedom(std::string_view action) const;

 private:
  struct Redirection {
    std::string from;
    std::string to;
  };

  [[nodiscard]] std::string redirect(std::string_view name) const;

  std::vector<Redirection> redirections_;
  std::optional<std::filesystem::path> sandbox_;
};

}  // namespace polysetl
