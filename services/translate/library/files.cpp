#include "services/translate/library/files.hpp"

namespace polysetl::translating {

std::vector<std::string_view> setl_library_files() {
  return {
#include "library/setl-values.txt.inc"
      ,
#include "library/setl-text.txt.inc"
      ,
#include "library/setl-patterns.txt.inc"
      ,
#include "library/setl-streams.txt.inc"
  };
}

std::vector<std::string_view> setlb_library_files() {
  return {
#include "library/setlb-values.txt.inc"
      ,
#include "library/setlb-kinds.txt.inc"
      ,
#include "library/setlb-library.txt.inc"
  };
}

}  // namespace polysetl::translating
