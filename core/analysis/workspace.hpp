#pragma once

#include <any>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>

#include "core/source/source.hpp"

// The files of a program as an editor sees them. An open buffer stands in for its file, even if it
// was never saved. Any other file is read once, and again only when it changes on disk. A dialect
// can leave what it made of a file with that file, so that an edit costs only one file's parse.
namespace polysetl::analysis {

/// The same for all the paths that lead to one file, which need not exist.
std::filesystem::path identity_of(const std::filesystem::path& path);

class Workspace {
 public:
  /// One version of a file. Whoever has spans in its source holds on to it.
  struct File {
    Source source;
    /// For the dialect that reads the file, to keep a parse in.
    std::any memo = {};
  };
  /// Reads a file from disk, or throws a `SourceError`.
  using Reader = std::function<Source(const std::filesystem::path&)>;

  explicit Workspace(Reader reader) : reader_(std::move(reader)) {}

  /// Makes `source` the text of `path`, until it is opened again or closed.
  std::shared_ptr<File> open(const std::filesystem::path& path, Source source);
  void close(const std::filesystem::path& path);
  /// Throws a `SourceError` if it is not open and cannot be read.
  std::shared_ptr<File> read(const std::filesystem::path& path);

 private:
  struct Saved {
    std::shared_ptr<File> file;
    std::filesystem::file_time_type time;
    std::uintmax_t size = 0;
  };

  Reader reader_;
  std::map<std::filesystem::path, std::shared_ptr<File>> buffers_;
  std::map<std::filesystem::path, Saved> saved_;
};

}  // namespace polysetl::analysis
