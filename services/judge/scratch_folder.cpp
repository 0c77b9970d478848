#include "services/judge/scratch_folder.hpp"

#include <fmt/core.h>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "platform/files.hpp"

namespace polysetl::judging {

ScratchFolder::~ScratchFolder() {
  if (is_made_) {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
}

void ScratchFolder::add(const File& file) {
  if (!is_plain_name(file.name)) {
    throw SourceError(fmt::format("the name '{}' leads out of its folder", file.name));
  }
  is_made_ = true;
  const std::filesystem::path place = path_ / file.name;
  // If this fails, so does the opening, which gives the reason.
  std::error_code ignored;
  std::filesystem::create_directories(place.parent_path(), ignored);
  const platform::Descriptor output = platform::open_file(place, platform::kWriteAnew);
  if (!output.is_open() || !platform::write_all(output.number(), file.bytes)) {
    throw SourceError(
        fmt::format("cannot make a copy of {}: {}", file.name, platform::last_error()));
  }
}

void ScratchFolder::add_contents_of(const std::filesystem::path& folder) {
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  std::size_t bytes = 0;
  for (std::filesystem::recursive_directory_iterator entry(folder); entry != end(entry); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (!entry->is_symlink() && entry->is_regular_file()) {
      bytes += entry->file_size();
      if (bytes > kMostBytes) {
        throw SourceError("its files take more than " + size_in_words(kMostBytes));
      }
      add({entry->path().lexically_relative(folder).string(), compat::read_bytes(entry->path())});
    }
  }
}

}  // namespace polysetl::judging
