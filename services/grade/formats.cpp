#include "services/grade/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/report/json.hpp"

namespace polysetl::grading {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view start;
  /// Something that comes later, if the start does not settle it.
  std::string_view sign;
  std::string_view description;
};

constexpr auto kFormats = std::to_array<Format>({
    {"%PDF-", "", "a PDF document"},
    {"PK\3\4", "word/document", "a Word document"},
    {"PK\3\4", "opendocument", "an OpenDocument file"},
    {"PK\3\4", "", "a zip archive whose name does not end in .zip"},
    {"\xD0\xCF\x11\xE0", "", "a Word document, or another file of Microsoft Office"},
    {"{\\rtf", "", "a document in Rich Text Format"},
    {"\x89PNG", "", "a picture"},
    {"\xFF\xD8\xFF", "", "a picture"},
    {"Rar!\x1A", "", "a RAR archive, and only zip archives are opened"},
    {"7z\xBC\xAF", "", "a 7-Zip archive, and only zip archives are opened"},
    {"\x1F\x8B", "", "a gzip archive, and only zip archives are opened"},
});

struct CodeCell {
  /// It counts from 1, among the cells of code.
  std::size_t number = 0;
  /// It is null if the cell names none.
  const Dialect* dialect = nullptr;
  std::string code = {};
};

/// A first line such as `%%setlb` becomes an empty one. Any other, such as `%%graph`, asks for
/// something to look at, and leaves the cell with no code.
CodeCell read_cell(const report::Json& source, std::size_t number) {
  CodeCell cell{number};
  for (const report::Json& piece : source) {
    cell.code += piece.get<std::string>();
  }
  if (trim(cell.code).starts_with("%%")) {
    const std::size_t start = cell.code.find("%%");
    const std::size_t length = std::min(cell.code.find('\n', start), cell.code.size()) - start;
    cell.dialect = driver::dialect_named(trim(cell.code.substr(start + 2, length - 2)));
    cell.code.erase(cell.dialect != nullptr ? start : 0,
                    cell.dialect != nullptr ? length : std::string::npos);
  }
  return cell;
}

std::vector<CodeCell> code_cells_of(const judging::File& notebook) {
  // Nothing that is wanted lies deeper, and the outputs that a notebook keeps may be large.
  const auto is_wanted = [](int depth, report::Json::parse_event_t /*event*/,
                            report::Json& /*json*/) { return depth <= 4; };
  std::vector<CodeCell> cells;
  try {
    const report::Json json = report::Json::parse(notebook.bytes, is_wanted);
    for (const report::Json& cell : json.at("cells")) {
      if (cell.at("cell_type").get<std::string>() == "code") {
        cells.push_back(read_cell(cell.at("source"), cells.size() + 1));
      }
    }
  } catch (const report::Json::exception&) {
    throw SourceError(notebook.name + " is not a whole notebook; it may have been cut short");
  }
  std::erase_if(cells, [](const CodeCell& cell) { return trim(cell.code).empty(); });
  return cells;
}

}  // namespace

std::string_view describe_other_format(const judging::File& file) {
  const std::string_view bytes = file.bytes;
  // The bytes of the marks that start a file in Unicode count for nothing.
  if (bytes.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv) == std::string_view::npos) {
    return "empty";
  }
  for (const Format& format : kFormats) {
    if (bytes.starts_with(format.start) && bytes.find(format.sign) != std::string_view::npos) {
      return format.description;
    }
  }
  const std::string extension = extension_of(file.name);
  return extension == ".html" || extension == ".htm" ? "a web page" : "";
}

Submission read_notebook(const judging::File& notebook) {
  std::vector<CodeCell> cells = code_cells_of(notebook);
  if (cells.empty()) {
    throw SourceError(notebook.name + " is a notebook with no code in it");
  }
  const Dialect* last = cells.back().dialect;
  const auto dialect_of = [](const Dialect* named) {
    return named != nullptr ? named : &driver::default_dialect();
  };
  Submission submission;
  judging::Answer& answer = submission.answer;
  answer.dialect = last != nullptr ? last->name() : "";
  answer.is_notebook = dialect_of(last)->is_interactive();
  for (CodeCell& cell : cells) {
    // Where a cell is a whole program, the last one is the answer.
    if (answer.is_notebook ? dialect_of(cell.dialect) == dialect_of(last)
                           : &cell == &cells.back()) {
      answer.sources.push_back(
          {fmt::format("{}, cell {}", notebook.name, cell.number), std::move(cell.code)});
    }
  }
  if (const std::size_t others = cells.size() - answer.sources.size(); others > 0) {
    submission.warnings.push_back(fmt::format("{} ends in {}, so {} did not run", notebook.name,
                                              upper_case(dialect_of(last)->name()),
                                              count_of(others, "other cell")));
  }
  return submission;
}

}  // namespace polysetl::grading
