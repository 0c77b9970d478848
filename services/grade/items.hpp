#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

// What a student hands in is seen as a list of files, whether it is a folder or an archive.
namespace polysetl::grading {

/// A file that has not been read yet.
struct Item {
  /// It has `/` between its folders. In an archive it may be anything, such as `../x`.
  std::string name;
  std::size_t size = 0;
  /// Throws if the file cannot be read. Any thread may call it.
  std::function<std::string()> read;
  /// It is a link that must not be followed.
  bool leads_out = false;
};

using Items = std::vector<Item>;

/// Whether the name is that of a hidden file, or of one that an archiver or a desktop has left.
bool is_litter(std::string_view name);
/// With its dot, in lower case.
std::string extension_of(std::string_view name);

Item item_for_file(const std::filesystem::path& path);
/// The files anywhere under a folder, except for litter. A link leads out unless it stays within
/// `territory`, so with none every link does.
Items items_under(const std::filesystem::path& folder, const std::filesystem::path& territory = {});

/// Takes from each name the folders that all of them start with, and yields those.
std::string strip_common_folders(Items& items);

/// The files in a zip archive, except for litter. Both throw a `SourceError` if it is damaged, or
/// has more than `most_entries`.
Items items_in_archive(const std::filesystem::path& path, std::size_t most_entries);
Items items_in_archive(const Item& archive, std::size_t most_entries);

}  // namespace polysetl::grading
