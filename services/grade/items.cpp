#include "services/grade/items.hpp"

#include <algorithm>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "core/vm/host.hpp"

namespace polysetl::grading {

namespace fs = std::filesystem;

bool is_litter(std::string_view name) {
  const fs::path path = lower_case(name);
  return std::any_of(path.begin(), path.end(), [](const fs::path& step) {
    const std::string part = step.string();
    return (part.starts_with('.') && part != "." && part != "..") || part.starts_with("~$") ||
           part == "__macosx" || part == "thumbs.db" || part == "desktop.ini";
  });
}

std::string extension_of(std::string_view name) {
  return lower_case(fs::path(trim(name)).extension().string());
}

Item item_for_file(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  // That error also refuses a pipe or a device, which could be read for ever.
  return {path.filename().string(), error ? 0 : static_cast<std::size_t>(size),
          [name = path.string(), error] {
            return error ? throw fs::filesystem_error("", name, error) : compat::read_bytes(name);
          }};
}

Items items_under(const fs::path& folder, const fs::path& territory) {
  Items items;
  for (fs::recursive_directory_iterator entry(folder,
                                              fs::directory_options::skip_permission_denied);
       entry != end(entry); ++entry) {
    std::error_code ignored;
    if (is_litter(entry->path().filename().string())) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory(ignored)) {
      Item& item = items.emplace_back(item_for_file(entry->path()));
      item.name = entry->path().lexically_relative(folder).string();
      item.leads_out =
          entry->is_symlink() && (territory.empty() || !lies_within(entry->path(), territory));
    }
  }
  return items;
}

std::string strip_common_folders(Items& items) {
  if (items.empty()) {
    return {};
  }
  std::string_view common = items.front().name;
  for (const Item& item : items) {
    common = common.substr(0, std::ranges::mismatch(common, item.name).in1 - common.begin());
  }
  std::string folders(common.substr(0, common.rfind('/') + 1));
  // A name that leads out of its archive is kept whole, so that it is still seen to.
  if (folders.starts_with('/') || ('/' + folders).find("/../") != std::string::npos) {
    return {};
  }
  for (Item& item : items) {
    item.name.erase(0, folders.size());
  }
  return folders;
}

}  // namespace polysetl::grading
