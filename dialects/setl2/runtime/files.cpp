#include "dialects/setl2/runtime/files.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

namespace polysetl::setl2 {
namespace {

struct ModeInfo {
  std::string_view name;
  int flags;
};

/// In the order of `FileMode`.
constexpr std::array<ModeInfo, 6> kFileModes = {{
    {"text-in", O_RDONLY},
    {"text-out", O_WRONLY | O_CREAT | O_TRUNC},
    {"text-append", O_WRONLY | O_CREAT | O_APPEND},
    {"binary-in", O_RDONLY},
    {"binary-out", O_WRONLY | O_CREAT | O_TRUNC},
    {"random", O_RDWR | O_CREAT},
}};

}  // namespace

std::string_view name_of(FileMode mode) {
  return kFileModes[static_cast<std::size_t>(mode)].name;
}

std::optional<FileMode> file_mode_named(std::string_view name) {
  const auto* found = std::ranges::find(kFileModes, name, &ModeInfo::name);
  return found != kFileModes.end()
             ? std::optional(static_cast<FileMode>(found - kFileModes.begin()))
             : std::nullopt;
}

OpenFile OpenFile::named(const Host& host, std::string_view name, FileMode mode) {
  const int flags = kFileModes[static_cast<std::size_t>(mode)].flags;
  const auto content = mode == FileMode::TextIn ? Input::Content::Text : Input::Content::Bytes;
  return {common::File::open(host, name, flags, content), mode};
}

const OpenFile& FileTable::find(const Value& handle) {
  const auto found = handle.is_atom() ? files_.find(handle.as_atom()) : files_.end();
  if (found == files_.end()) {
    throw wrong_value(handle.is_undefined()
                          ? "the file handle is om; open yields that when it cannot open a file"
                          : "this is not the handle of an open file",
                      {{"handle", handle}});
  }
  return found->second;
}

void FileTable::close(const Value& handle) {
  find(handle);
  files_.extract(handle.as_atom()).mapped().file->flush();
}

}  // namespace polysetl::setl2
