#pragma once

#include <span>
#include <vector>

#include "balm/storage/word.hpp"

namespace polysetl::cdc {

/// The STORAGE array of Newsletter 73: a heap that grows up from the low end, a stack that grows
/// down from the high end, and a compacting collector that runs when they would meet.
/// It knows the formats of words and blocks, but nothing of SETL's types.
class Storage {
 public:
  /// A pointer has 17 bits, and all ones marks a skip word.
  static constexpr Address kMostWords = (1U << 17) - 2;

  explicit Storage(Address words) : words_(words + 1), top_(words), reserved_top_(words) {}

  Word& operator[](Address address) { return words_.at(address); }
  Word operator[](Address address) const { return words_.at(address); }

  /// From address 1 to the end of the last block.
  [[nodiscard]] std::span<const Word> heap() const { return {&words_[1], heap_end_ - 1}; }

  /// RESERVE. Like `get`, it may collect, and throws a `Fault` if that leaves too little room.
  void reserve(Address count);
  /// PUSH1, into room that has been reserved, and POP1.
  void push(Word word);
  Word pop();
  /// The word that is `depth` below the top of the stack.
  Word& stacked(Address depth = 0) { return (*this)[top_ + 1 + depth]; }

  /// GET: a standard block of `count` words, all zero but for its size. GET1: a one-word block.
  Address get(std::size_t count);
  Address get_one();

  /// GARBCOL. Slides the blocks that the stack reaches to the low end, in their order.
  void collect();

  [[nodiscard]] Address size() const { return words_.size() - 1; }
  /// The first address past the heap.
  [[nodiscard]] Address heap_end() const { return heap_end_; }
  /// The newsletter's T: the top of the stack, less one.
  [[nodiscard]] Address top() const { return top_; }
  [[nodiscard]] Address block_size(Address block) const;

 private:
  void make_room(std::size_t count, Address limit);
  std::span<Word> stack() { return std::span(words_).subspan(top_ + 1); }
  std::span<Word> scanned_words(Address block);
  std::vector<bool> mark();

  std::vector<Word> words_;
  Address heap_end_ = 1;
  Address top_;
  /// The newsletter's TRES. The heap stays below it.
  Address reserved_top_;
};

}  // namespace polysetl::cdc
