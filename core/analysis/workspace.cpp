#include "core/analysis/workspace.hpp"

namespace polysetl::analysis {
namespace {

namespace fs = std::filesystem;

fs::path key_of(const fs::path& path) {
  std::error_code ignored;
  return fs::absolute(path, ignored).lexically_normal();
}

}  // namespace

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? key_of(path) : real;
}

std::shared_ptr<Workspace::File> Workspace::open(const fs::path& path, Source source) {
  return buffers_[identity_of(path)] = std::make_shared<File>(File{std::move(source)});
}

void Workspace::close(const fs::path& path) {
  buffers_.erase(identity_of(path));
}

std::shared_ptr<Workspace::File> Workspace::read(const fs::path& path) {
  const fs::path key = key_of(path);
  if (const auto buffer = buffers_.find(identity_of(path)); buffer != buffers_.end()) {
    return buffer->second;
  }
  std::error_code ignored;
  const fs::file_time_type time = fs::last_write_time(key, ignored);
  const std::uintmax_t size = fs::file_size(key, ignored);
  const auto saved = saved_.find(key);
  if (saved != saved_.end() && saved->second.time == time && saved->second.size == size) {
    return saved->second.file;
  }
  saved_.erase(key);
  auto file = std::make_shared<File>(File{reader_(path)});
  saved_[key] = {file, time, size};
  return file;
}

}  // namespace polysetl::analysis
