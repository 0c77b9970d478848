#include "services/mend/listings.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "services/mend/document_lines.hpp"
#include "services/mend/mending.hpp"

namespace polysetl::mend {
namespace {

/// Indexes of a document's lines, in order.
using Block = std::vector<std::size_t>;

/// Whether a line that is neither code nor prose is more like a title than a part of a statement.
bool is_title(const std::string& line) {
  static const RE2 title(R"(\s*(?:\d+(?:\.\d+)*\.? +)?[A-Za-z][A-Za-z ,'-]*\d* *[.:]?[\s-]*)");
  return RE2::FullMatch(line, title);
}

/// Gathers runs of lines that belong together. Prose ends a run. So does a fence, unless only a
/// page's heading lies between it and the next, and so does a title that stands by itself.
class BlockFinder {
 public:
  explicit BlockFinder(const std::vector<DocumentLine>& lines) : lines_(lines) {}

  std::vector<Block> run() {
    bool is_fenced = false;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      if (lines_[index].kind == Kind::Fence) {
        is_fenced = !is_fenced;
        if (!crosses_page(index, is_fenced ? -1 : 1)) {
          close_block(!is_fenced);
        }
      } else if (!is_fenced && ends_listing(index)) {
        close_block(false);
      } else {
        block_.push_back(index);
      }
    }
    close_block(is_fenced);
    return std::move(blocks_);
  }

 private:
  using Kind = DocumentLine::Kind;

  [[nodiscard]] bool is(std::size_t index, Kind kind) const {
    return index < lines_.size() && lines_[index].kind == kind;
  }

  [[nodiscard]] bool crosses_page(std::size_t fence, int step) const {
    bool has_heading = false;
    std::size_t index = fence + step;
    for (; is(index, Kind::Blank) || is(index, Kind::Heading); index += step) {
      has_heading = has_heading || is(index, Kind::Heading);
    }
    return has_heading && is(index, Kind::Fence);
  }

  [[nodiscard]] bool ends_listing(std::size_t index) const {
    return is(index, Kind::Prose) || (is(index, Kind::Unclear) && is_title(lines_[index].text) &&
                                      is(index - 1, Kind::Blank) && !is_in_statement());
  }

  /// Whether the last line of code so far has left its statement open.
  [[nodiscard]] bool is_in_statement() const {
    const auto last = std::find_if(block_.rbegin(), block_.rend(),
                                   [&](std::size_t index) { return is(index, Kind::Code); });
    return last != block_.rend() && lines_[*last].text.find(';') == std::string::npos;
  }

  void close_block(bool is_fenced) {
    const auto is_text = [&](std::size_t index) {
      return is(index, Kind::Code) || is(index, Kind::Comment) ||
             (is_fenced && !is(index, Kind::Blank) && !is(index, Kind::Heading));
    };
    // A line that touches the code, and is no title, is most likely code that was badly read.
    const auto clings = [&](std::size_t index) {
      return is(index, Kind::Unclear) && !is_title(lines_[index].text);
    };
    if (std::ranges::any_of(block_, [&](std::size_t index) { return is(index, Kind::Code); })) {
      auto first = std::ranges::find_if(block_, is_text);
      auto end = std::find_if(block_.rbegin(), block_.rend(), is_text).base();
      first = std::find_if_not(std::make_reverse_iterator(first), block_.rend(), clings).base();
      blocks_.emplace_back(first, std::find_if_not(end, block_.end(), clings));
    }
    block_.clear();
  }

  const std::vector<DocumentLine>& lines_;
  Block block_;
  std::vector<Block> blocks_;
};

/// A heading goes with the blank lines around it.
Listing listing_of(const Block& block, const std::vector<DocumentLine>& lines) {
  Listing listing;
  std::size_t blanks = 0;
  bool starts_page = true;
  for (const std::size_t index : block) {
    const auto number = static_cast<std::uint32_t>(index + 1);
    if (lines[index].kind == DocumentLine::Kind::Blank) {
      ++blanks;
    } else if (lines[index].kind == DocumentLine::Kind::Heading) {
      starts_page = true;
    } else {
      if (std::exchange(starts_page, false)) {
        listing.lines.push_back({number, number});
        blanks = 0;
      }
      listing.lines.back().last = number;
      listing.text.append(std::exchange(blanks, 0), '\n').append(lines[index].text) += '\n';
    }
  }
  std::erase(listing.text, '\f');
  return listing;
}

/// A short listing shows few signs, so it is taken to be in the same dialect as most of the others
/// unless its own signs speak against that.
void judge_dialects(std::vector<Listing>& listings) {
  std::map<const Dialect*, int> votes;
  for (Listing& listing : listings) {
    listing.dialect = &likely_dialect(Source("listing", listing.text), "");
    votes[listing.dialect] += listing.dialect->likeness(listing.text);
  }
  const Dialect* usual = *std::ranges::max_element(
      driver::all_dialects(), {}, [&](const Dialect* dialect) { return votes[dialect]; });
  for (Listing& listing : listings) {
    const int own_signs = listing.dialect->likeness(listing.text);
    if (own_signs <= 1 && votes[usual] > 2 * votes[listing.dialect]) {
      listing.dialect = usual;
    }
  }
}

Listing::Kind judge_kind(const Listing& listing) {
  static const RE2 gap(R"((?m)\.\.\.|…|••|^\s*\.(?:\s|$)|::=|^\s*<[\w *]+> *(?:→|->))");
  static const RE2 frame(
      R"((?is)\s*(?:program\s+\w+\s*;.*\bend\b[\w\s]*|do\s*;.*\bfinish\s*);\s*)");
  static const RE2 output(R"((?i)pr[i1l]nt|sh[o0]w|wr[i1l]te|\bput)");
  const std::string code = without_remarks(listing.text);
  if (RE2::PartialMatch(code, gap)) {
    return Listing::Kind::Schema;
  }
  if (RE2::FullMatch(code, frame)) {
    return Listing::Kind::Program;
  }
  if (!RE2::PartialMatch(code, output)) {
    return Listing::Kind::Fragment;
  }
  constexpr std::size_t kChecks = 300;
  const Mending mending =
      mend(Source("listing", listing.text), *listing.dialect, {}, {.checks = kChecks});
  return mending.problems.empty() && !mending.has_unset_names ? Listing::Kind::Program
                                                              : Listing::Kind::Fragment;
}

}  // namespace

std::string_view name_of(Listing::Kind kind) {
  constexpr std::array kNames = {"program", "fragment", "schema"};
  return kNames[static_cast<std::size_t>(kind)];
}

const Dialect& likely_dialect(const Source& source, std::string_view name) {
  try {
    return *driver::choose_dialect(source, name).dialect;
  } catch (const SourceError&) {
    constexpr std::size_t kChecks = 6;
    std::map<const Dialect*, std::pair<int, std::size_t>> misfits;
    for (const Dialect* dialect : driver::all_dialects()) {
      const Mending mending = mend(source, *dialect, {}, {.checks = kChecks});
      misfits[dialect] = {-dialect->likeness(mending.text), mending.problems.size()};
    }
    return **std::ranges::min_element(driver::all_dialects(), {},
                                      [&](const Dialect* dialect) { return misfits[dialect]; });
  }
}

std::vector<Listing> find_listings(std::string_view document, const Dialect* dialect) {
  const std::vector<DocumentLine> lines = read_document(document);
  std::vector<Listing> listings;
  for (const Block& block : BlockFinder(lines).run()) {
    listings.push_back(listing_of(block, lines));
    listings.back().dialect = dialect;
  }
  if (dialect == nullptr) {
    judge_dialects(listings);
  }
  for (Listing& listing : listings) {
    listing.kind = judge_kind(listing);
  }
  return listings;
}

}  // namespace polysetl::mend
