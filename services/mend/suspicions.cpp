#include <algorithm>
#include <array>
#include <optional>

#include "core/source/text.hpp"
#include "services/mend/repairs.hpp"

namespace polysetl::mend {
namespace {

/// What follows one of these is a set, a tuple or a string.
constexpr auto kSignsBeforeCollections =
    std::to_array<std::string_view>({"∈", "→", "_", "IN", "#", "↓", "?", "HD", "TL"});

bool is_numeral(const Layout& layout, std::size_t index) {
  return layout.is_word(index) && std::ranges::all_of(layout.spelling(index), is_digit);
}

Repair replacement(const Layout& layout, std::size_t index, std::string text, std::string reason) {
  return {layout.pieces[index].begin, layout.pieces[index].end, std::move(text), std::move(reason)};
}

/// `X ∈ 5` and `5(I)` may be grammatical, but a number has no members.
bool is_misplaced_number(const Layout& layout, std::size_t index) {
  const std::string_view next = layout.spelling(index + 1);
  return is_numeral(layout, index) && next != "*" && next != "<" && next != "≤" &&
         (((next == "(" || next == "{") && layout.gap_after(index).empty()) ||
          std::ranges::count(kSignsBeforeCollections, upper_case(layout.spelling(index - 1))) > 0);
}

/// A lone `I100` is more likely a number than a name. But `101B` is a bit string.
bool is_mostly_digits(std::string_view word, const Lexicon& lexicon) {
  const auto digits = static_cast<std::size_t>(std::ranges::count_if(word, is_digit));
  return digits >= 2 && digits + 1 == word.size() && !word.ends_with('B') &&
         lexicon.is_stranger(word);
}

/// The point in `[a. b]` is spaced as a comma is, and follows a name that is no dotted word.
bool is_spaced_as_comma(const Layout& layout, const Lexicon& lexicon, std::size_t index) {
  if (index < 2 || layout.gap_after(index).empty() || !layout.gap_after(index - 1).empty() ||
      !layout.is_word(index - 1) || !layout.is_word(index + 1)) {
    return false;
  }
  const std::string_view before = layout.spelling(index - 2);
  return !lexicon.is_built_in(layout.spelling(index - 1)) && !is_numeral(layout, index - 1) &&
         (before == "[" || before == "(" || before == "," || before == "{");
}

/// The tuple that starts or ends at a piece, with a `w` for each item, such as "<w,w>". It is empty
/// unless that is a tuple of plain items. `edge` is left at its other end.
std::string form_of_tuple(const Layout& layout, std::size_t& edge, int step) {
  std::string form(layout.spelling(edge));
  for (edge += step; edge < layout.pieces.size(); edge += step) {
    const std::string_view piece = layout.spelling(edge);
    const bool is_item = layout.pieces[edge].kind != Piece::Kind::Sign;
    form.insert(step > 0 ? form.size() : 0, is_item ? "w" : piece);
    if (!is_item && piece != "," && piece != ".") {
      break;
    }
  }
  const bool is_tuple = (form.starts_with('<') && form.ends_with('>')) ||
                        (form.starts_with('[') && form.ends_with(']'));
  return is_tuple ? form : "";
}

/// In `<1,2>, <2.3>, <3,4>` the real is out of step with its neighbours.
bool breaks_row_of_tuples(const Layout& layout, std::size_t index) {
  if (!is_numeral(layout, index - 1) || !is_numeral(layout, index + 1)) {
    return false;
  }
  std::size_t first = index;
  form_of_tuple(layout, first, -1);
  std::size_t last = first;
  std::string form = form_of_tuple(layout, last, 1);
  if (std::ranges::count(form, '.') != 1) {
    return false;
  }
  std::ranges::replace(form, '.', ',');
  const auto neighbour = [&](std::size_t edge, int step) -> std::optional<std::string> {
    edge += 2 * step;
    return layout.spelling(edge - step) == "," ? std::optional(form_of_tuple(layout, edge, step))
                                               : std::nullopt;
  };
  const std::optional<std::string> before = neighbour(first, -1);
  const std::optional<std::string> after = neighbour(last, 1);
  return (before || after) && before.value_or(form) == form && after.value_or(form) == form;
}

std::vector<Repair> repairs_of_suspicious(const Layout& layout, const Lexicon& lexicon,
                                          std::size_t index) {
  const std::string_view written = layout.spelling(index);
  if (written == "." && is_spaced_as_comma(layout, lexicon, index)) {
    return {replacement(layout, index, ",", "',' was read as '.', and it is spaced as a comma is")};
  }
  if (written == "." && breaks_row_of_tuples(layout, index)) {
    return {replacement(layout, index, ",",
                        "',' was read as '.', and the tuples beside this one have a comma there")};
  }
  // One capital among small letters passes for the variable of that name, and the other way about.
  const bool is_stray_letter = layout.is_word(index) && written.size() == 1 &&
                               lexicon.looks_misread(written) && lexicon.is_known(written);
  std::vector<Repair> repairs;
  if (is_stray_letter || is_misplaced_number(layout, index) ||
      (layout.is_word(index) && is_mostly_digits(written, lexicon))) {
    for (const Reading& reading : lexicon.readings_of(written)) {
      if (!reading.is_rare && (reading.is_number() || lexicon.count(reading.text) > 0)) {
        repairs.push_back(replacement(layout, index, reading.text, reading.reason));
      }
    }
  }
  return repairs;
}

}  // namespace

std::vector<Suspicion> find_suspicions(const Layout& layout, const Lexicon& lexicon) {
  std::vector<Suspicion> suspicions;
  for (std::size_t index = 0; index < layout.pieces.size(); ++index) {
    if (std::vector<Repair> repairs = repairs_of_suspicious(layout, lexicon, index);
        !repairs.empty()) {
      suspicions.push_back({layout.pieces[index].begin, std::move(repairs)});
    }
  }
  return suspicions;
}

}  // namespace polysetl::mend
