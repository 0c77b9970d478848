#pragma once

#include <cstring>
#include <string>

namespace polysetl::judging {

/// Puts `case2` before `case10`.
struct NaturalOrder {
  bool operator()(const std::string& left, const std::string& right) const {
    return strverscmp(left.c_str(), right.c_str()) < 0;
  }
};

}  // namespace polysetl::judging
