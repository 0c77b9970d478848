// Reads zip archives with libzip. Nothing here writes, so no name in an archive can do harm.

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <memory>
#include <mutex>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "platform/files.hpp"
#include "platform/libraries.hpp"
#include "services/grade/items.hpp"

namespace polysetl::grading {
namespace {

/// The functions of libzip, which is loaded when the first archive is met.
struct Libzip {
  static const Libzip& get() {
    static const Libzip functions;
    return functions;
  }

  static std::shared_ptr<void> load() {
    std::string reason;
    std::shared_ptr<void> loaded = platform::load_library(POLYSETL_ZIP_LIBRARY, reason);
    return loaded != nullptr ? loaded : throw SourceError("zip archives need libzip: " + reason);
  }

  /// It becomes a pointer to whichever kind of function it is assigned to.
  struct Symbol {
    void* address;

    template <class Function>
    operator Function*() const {  // NOLINT(google-explicit-constructor)
      return reinterpret_cast<Function*>(address);
    }
  };

  [[nodiscard]] Symbol find(const char* name) const {
    return {platform::find_symbol(library.get(), name)};
  }

  std::shared_ptr<void> library = load();
  decltype(&zip_discard) discard = find("zip_discard");
  decltype(&zip_error_fini) error_fini = find("zip_error_fini");
  decltype(&zip_error_init) error_init = find("zip_error_init");
  decltype(&zip_error_strerror) error_strerror = find("zip_error_strerror");
  decltype(&zip_fclose) fclose = find("zip_fclose");
  decltype(&zip_file_get_external_attributes) file_get_external_attributes =
      find("zip_file_get_external_attributes");
  decltype(&zip_file_strerror) file_strerror = find("zip_file_strerror");
  decltype(&zip_fopen_index) fopen_index = find("zip_fopen_index");
  decltype(&zip_fread) fread = find("zip_fread");
  decltype(&zip_get_num_entries) get_num_entries = find("zip_get_num_entries");
  decltype(&zip_open_from_source) open_from_source = find("zip_open_from_source");
  decltype(&zip_source_buffer_create) source_buffer_create = find("zip_source_buffer_create");
  decltype(&zip_source_file_create) source_file_create = find("zip_source_file_create");
  decltype(&zip_source_free) source_free = find("zip_source_free");
  decltype(&zip_stat_index) stat_index = find("zip_stat_index");
  decltype(&zip_strerror) strerror = find("zip_strerror");
};

/// The record that ends an archive lies within this many bytes of the end.
constexpr std::size_t kTailSize = std::size_t{66} << 10;

/// How many entries the last record of an archive says there are, or zero if it has none. libzip
/// tells only once it has read them all.
std::uint64_t claimed_entries(std::string_view tail) {
  struct Record {
    std::string_view signature;
    std::size_t offset;
    std::size_t width;
  };
  // A large archive has the first of these too, and the second then holds no true count.
  for (const auto& [signature, offset, width] :
       {Record{"PK\6\6", 32, 8}, Record{"PK\5\6", 10, 2}}) {
    const std::size_t start = tail.rfind(signature);
    // One that comes before the directory of entries belongs to an archive within this one.
    if (start != std::string_view::npos && start + offset + width <= tail.size() &&
        tail.find("PK\1\2", start) == std::string_view::npos) {
      std::uint64_t count = 0;
      for (std::size_t index = width; index-- > 0;) {
        count = count << 8U | static_cast<unsigned char>(tail[start + offset + index]);
      }
      return count;
    }
  }
  return 0;
}

std::string tail_of(const std::filesystem::path& path, std::size_t size) {
  std::string tail;
  const platform::Descriptor file = platform::open_file(path, platform::kRead);
  if (file.is_open() && platform::seek(file.number(), size - std::min(size, kTailSize))) {
    while (tail.size() < kTailSize && platform::append_some(file.number(), tail)) {
    }
  }
  return tail;
}

/// An open archive. Its items share it, and it closes when the last of them goes.
class Archive : public std::enable_shared_from_this<Archive> {
 public:
  Archive(std::string name, std::size_t most_entries)
      : name_(std::move(name)), most_entries_(most_entries) {
    zip_.error_init(&error_);
  }
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive() {
    if (handle_ != nullptr) {
      zip_.discard(handle_);
    }
    zip_.error_fini(&error_);
  }

  Items open_file(const std::filesystem::path& path) {
    constexpr std::size_t kLargest = std::size_t{2} << 30;
    const std::size_t size = std::filesystem::file_size(path);
    if (size > kLargest) {
      throw SourceError(fmt::format("{} is larger than {}", name_, size_in_words(kLargest)));
    }
    check_claims(tail_of(path, size));
    return open(zip_.source_file_create(path.c_str(), 0, -1, &error_));
  }

  Items open_bytes(std::string bytes) {
    bytes_ = std::move(bytes);
    check_claims(
        std::string_view(bytes_).substr(bytes_.size() - std::min(bytes_.size(), kTailSize)));
    return open(zip_.source_buffer_create(bytes_.data(), bytes_.size(), 0, &error_));
  }

 private:
  void check_claims(std::string_view tail) const {
    if (tail.empty()) {
      throw SourceError(name_ + " is empty");
    }
    check_count(claimed_entries(tail));
  }

  void check_count(std::uint64_t entries) const {
    if (entries > most_entries_) {
      throw SourceError(fmt::format("{} has more than {} entries", name_, most_entries_));
    }
  }

  Items open(zip_source_t* source) {
    handle_ = source != nullptr ? zip_.open_from_source(source, ZIP_RDONLY, &error_) : nullptr;
    if (handle_ == nullptr) {
      zip_.source_free(source);
      throw SourceError(
          error_.zip_err == ZIP_ER_NOZIP
              ? name_ + " is not a whole zip archive; it may have been cut short"
              : fmt::format("cannot open the archive {}: {}", name_, zip_.error_strerror(&error_)));
    }
    const zip_uint64_t count = zip_.get_num_entries(handle_, 0);
    check_count(count);
    Items items;
    for (zip_uint64_t index = 0; index < count; ++index) {
      Item item = item_at(index);
      if (!item.name.empty() && !item.name.ends_with('/') && !is_litter(item.name)) {
        items.push_back(std::move(item));
      }
    }
    return items;
  }

  Item item_at(zip_uint64_t index) {
    zip_stat_t facts{};
    if (zip_.stat_index(handle_, index, 0, &facts) != 0) {
      throw SourceError(
          fmt::format("the archive {} is damaged: {}", name_, zip_.strerror(handle_)));
    }
    std::string name = facts.name;
    // Some archivers for Windows write its own sign between folders.
    std::ranges::replace(name, '\\', '/');
    name = std::filesystem::path(name).lexically_normal().string();
    constexpr zip_uint32_t kTypeBits = 0170000;
    constexpr zip_uint32_t kLinkType = 0120000;
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    zip_.file_get_external_attributes(handle_, index, 0, &system, &attributes);
    return {name == "." ? "" : name, facts.size,
            [self = shared_from_this(), index, name, size = facts.size] {
              return self->read(index, name, size);
            },
            system == ZIP_OPSYS_UNIX && (attributes >> 16U & kTypeBits) == kLinkType};
  }

  /// It unpacks no more than the size that the entry claims, which the caller has checked.
  std::string read(zip_uint64_t index, const std::string& name, std::size_t size) {
    const std::lock_guard turn(lock_);
    const auto failure = [&](std::string_view reason) {
      return SourceError(fmt::format("cannot unpack {} from {}: {}", name, name_, reason));
    };
    const std::unique_ptr<zip_file_t, decltype(zip_.fclose)> file(
        zip_.fopen_index(handle_, index, 0), zip_.fclose);
    if (file == nullptr) {
      throw failure(zip_.strerror(handle_));
    }
    // Asking for more than there should be makes libzip reach the end, where it tests the checksum.
    std::string bytes(size + 1, '\0');
    std::size_t filled = 0;
    for (zip_int64_t count = 1; count > 0 && filled <= size; filled += count) {
      count = zip_.fread(file.get(), &bytes[filled], bytes.size() - filled);
      if (count < 0) {
        throw failure(zip_.file_strerror(file.get()));
      }
    }
    if (filled != size) {
      throw failure("it is not of the size that the archive gives for it");
    }
    bytes.resize(size);
    return bytes;
  }

  const Libzip& zip_ = Libzip::get();
  std::string name_;
  std::size_t most_entries_;
  /// All of an archive that is within another.
  std::string bytes_;
  zip_error_t error_{};
  zip_t* handle_ = nullptr;
  std::mutex lock_;
};

}  // namespace

Items items_in_archive(const std::filesystem::path& path, std::size_t most_entries) {
  return std::make_shared<Archive>(path.filename().string(), most_entries)->open_file(path);
}

Items items_in_archive(const Item& archive, std::size_t most_entries) {
  return std::make_shared<Archive>(archive.name, most_entries)->open_bytes(archive.read());
}

}  // namespace polysetl::grading
