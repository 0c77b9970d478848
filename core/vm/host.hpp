#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/encodings.hpp"
#include "core/source/source.hpp"

// Every built-in that touches files, commands or the environment asks the host first, and so does a
// front end that loads a file which a source names. That gives the guards, and the redirection of
// old paths, one place to be enforced for every dialect.
//
// A host that is confined is the sandbox. It allows nothing but reading, and it lets each source
// read only within its own territory, which is usually its folder. So code from one folder cannot
// read another's files, even when both are parts of one program.
namespace polysetl {

/// What a program may reach outside the interpreter.
class Host {
 public:
  enum class Access : std::uint8_t { Read, Write };

  struct Redirection {
    std::string from;
    std::string to;
  };

  /// What a run has done that the guards care about. Every copy of a host shares it.
  struct Conduct {
    std::size_t output_bytes = 0;
    bool has_overrun_output = false;
    bool was_refused = false;
  };

  /// File names that start with `from`, as whole path components, get `to` in its place.
  void map_path(std::string from, std::string to);
  [[nodiscard]] const std::vector<Redirection>& redirections() const { return redirections_; }

  /// The encoding that the user chose for sources and text files.
  [[nodiscard]] const TextEncoding& encoding() const { return encoding_; }
  void choose_encoding(TextEncoding encoding) { encoding_ = std::move(encoding); }

  /// Makes `territory`, a folder or one file, the territory of every source.
  void confine_to(const std::filesystem::path& territory);
  /// Makes each source's folder its territory. `running` yields the source whose code is running.
  void confine_each_source(std::function<const Source*()> running);
  /// Lets every source load code from `path`, a folder or one file.
  void share_code(const std::filesystem::path& path);
  [[nodiscard]] bool is_confined() const { return common_territory_ || running_; }

  /// The file that the running code means by `name`. Throws a `Fault` if it may not be used so.
  [[nodiscard]] std::filesystem::path resolve(std::string_view name, Access access) const;
  /// Whether the running code may read the file. Follows symbolic links and `..`.
  [[nodiscard]] bool may_read(const std::filesystem::path& path) const;
  /// The same for a file of code that `user` names.
  [[nodiscard]] bool may_load(const std::filesystem::path& path, const Source* user) const;
  /// Throws a `SourceError` at `use` unless its source may load the file.
  void require_loadable(const std::filesystem::path& path, Span use) const;
  /// Throws a `Fault` if confined. `action` completes "the sandbox does not allow".
  void require_freedom(std::string_view action) const;

  /// Starts a run that may write `most_output` bytes in all, or any number if that is zero.
  void begin_run(std::size_t most_output);
  /// How many more bytes the run may write.
  [[nodiscard]] std::size_t output_room() const { return most_output_ - conduct_->output_bytes; }
  /// To be called before writing to any stream or file. Throws a `Fault` if there is no room.
  void count_output(std::size_t bytes) const;
  [[nodiscard]] Conduct& conduct() const { return *conduct_; }

 private:
  [[nodiscard]] std::string redirect(std::string_view name) const;
  [[nodiscard]] std::filesystem::path territory_of(const Source* source) const;
  [[nodiscard]] const Source* running_source() const { return running_ ? running_() : nullptr; }
  [[nodiscard]] std::string refuse(std::string_view action) const;
  [[nodiscard]] std::string refuse_reading(const std::filesystem::path& path,
                                           const Source* reader) const;

  std::vector<Redirection> redirections_;
  TextEncoding encoding_;
  std::optional<std::filesystem::path> common_territory_;
  std::function<const Source*()> running_;
  std::vector<std::filesystem::path> shared_code_;
  std::size_t most_output_ = std::numeric_limits<std::size_t>::max();
  std::shared_ptr<Conduct> conduct_ = std::make_shared<Conduct>();
};

/// The folder that holds a source. For one that came from no file, it is the working folder.
std::filesystem::path folder_of(const std::filesystem::path& source_name);
/// Whether `path` is `territory` or lies under it, once symbolic links and `..` are followed.
bool lies_within(const std::filesystem::path& path, const std::filesystem::path& territory);

}  // namespace polysetl
