#pragma once

#include "balm/macros.hpp"
#include "dialects/little/runtime/operators.hpp"
#include "dialects/little/syntax/lexer.hpp"

// From text to trees, for a deck and the library around it. The library's macros are read first,
// for the deck to use. Its routines are read last, because only then is it known how large STORAGE
// is to be and how many variables the deck has put on the stack. They see the library's own macros,
// whatever the deck has redefined.
namespace polysetl::little {

class Reader {
 public:
  /// `sources` keeps the library's text, for as long as its spans are in use.
  Reader(SourceStore& sources, Tree& tree, Diagnostics& diagnostics);

  /// The macros that one source defines are there for the next.
  Tokens expand_deck(Tokens tokens);
  Nodes read_deck(const Source& source);
  /// Call it once, after the deck has been read.
  Nodes read_library_routines();

  /// The names that follow END in the deck, which its tree leaves out.
  [[nodiscard]] const Tokens& closing_names() const { return closing_names_; }

 private:
  Tokens expand_library_file(std::string_view name, std::string_view text, cdc::Macros& macros);
  void adopt_size(const std::string& name, Word most);
  void adopt_linkage();

  SourceStore& sources_;
  Tree& tree_;
  Diagnostics& diagnostics_;
  cdc::Macros library_macros_;
  cdc::Macros deck_macros_;
  Tokens closing_names_;
};

}  // namespace polysetl::little
