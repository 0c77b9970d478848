#pragma once

#include <optional>
#include <string>
#include <string_view>

// A program can make its output and its messages as long as it likes, and put anything in them.
// What a mark keeps of them goes through here.
namespace polysetl::judging {

constexpr std::size_t kLongestMessage = 2000;
constexpr std::size_t kLongestLine = 200;

/// The printable start of `text`, with dots in place of the characters after `longest`.
std::string shortened(std::string_view text, std::size_t longest = kLongestMessage);

/// One side of a `Difference`.
std::string describe_side(const std::optional<std::string>& line);

}  // namespace polysetl::judging
