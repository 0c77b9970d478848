// This takes the place of archive.cpp in WebAssembly, which has no libzip.

#include "core/source/diagnostic.hpp"
#include "services/grade/items.hpp"

namespace polysetl::grading {

Items items_in_archive(const std::filesystem::path& path, std::size_t most_entries) {
  return items_in_archive(item_for_file(path), most_entries);
}

Items items_in_archive(const Item& archive, std::size_t /*most_entries*/) {
  throw SourceError("opening " + archive.name + " needs the native program for Linux");
}

}  // namespace polysetl::grading
