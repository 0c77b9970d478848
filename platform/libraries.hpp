#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

// What the system's own libraries offer: code that is loaded while running, and character sets.
namespace polysetl::platform {

/// Yields null, and sets `reason`, if the library cannot be loaded.
std::shared_ptr<void> load_library(const std::string& path, std::string& reason);
/// Yields null if the library does not define it.
void* find_symbol(void* library, const char* name);

/// The UTF-8 text of each byte in a character set, or "" for a byte that it does not assign.
/// Yields nothing if the system does not know the name, or if some character takes several bytes.
std::optional<std::array<std::string, 256>> characters_of(const std::string& code_page);

}  // namespace polysetl::platform
