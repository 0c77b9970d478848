#include "dialects/common/resolve/reporter.hpp"

#include <cassert>

#include "core/vm/function.hpp"

namespace polysetl::common {
namespace {

std::pair<const Source*, std::uint32_t> line_of(Span span) {
  return {span.source, span.source != nullptr ? span.source->line_number(span.begin) : 0};
}

}  // namespace

void Reporter::report_to(Diagnostics& diagnostics) {
  diagnostics_ = &diagnostics;
  faulty_lines_.clear();
  diagnostics.amend([&](const Diagnostic& earlier) {
    if (earlier.severity == Severity::Error) {
      faulty_lines_.insert(line_of(earlier.span));
    }
  });
}

void Reporter::add(Diagnostic finding) {
  assert(diagnostics_ != nullptr);
  const bool lacks_text = !is_interactive_ && table_.is_partial() && diagnostics_->has_errors();
  if (!lacks_text && !faulty_lines_.contains(line_of(finding.span))) {
    diagnostics_->add(std::move(finding));
  }
}

void Reporter::check_count(Span call, std::string_view name, std::size_t least, std::size_t most,
                           std::size_t given) {
  if (given < least || given > most) {
    error(call, wrong_count_message(name, least, most, given));
  }
}

}  // namespace polysetl::common
