#pragma once

#include <filesystem>

#include "services/judge/exercise.hpp"

namespace polysetl::judging {

/// A folder for a run to find its files in. It is made when the first file is put there, and is
/// removed at the end with all that it holds. It never holds a link.
class ScratchFolder {
 public:
  explicit ScratchFolder(std::filesystem::path path) : path_(std::move(path)) {}
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// It replaces a file of the same name. Throws a `SourceError` if the name would lead out of the
  /// folder, or the file cannot be written.
  void add(const File& file);
  /// Adds the files under another folder, without the hidden ones and the links.
  void add_contents_of(const std::filesystem::path& folder);

 private:
  std::filesystem::path path_;
  bool is_made_ = false;
};

}  // namespace polysetl::judging
