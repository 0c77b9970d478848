#include <fmt/core.h>

#include <filesystem>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "driver/dialects.hpp"
#include "services/mend/reports.hpp"

namespace polysetl::cli {
namespace {

/// Yields the files' names. A listing may have been mended by hand since it was last written, so if
/// any file is in the way, nothing is written.
std::vector<std::string> write_listings(const std::vector<mend::Listing>& listings,
                                        const std::string& page,
                                        const std::filesystem::path& folder) {
  const std::string stem = page == "-" ? "listing" : std::filesystem::path(page).stem().string();
  std::vector<std::string> names;
  std::error_code error;
  for (const mend::Listing& listing : listings) {
    const std::filesystem::path path =
        folder / fmt::format("{}-{}{}", stem, names.size() + 1, listing.dialect->extensions()[0]);
    if (std::filesystem::exists(path, error) && compat::read_bytes(path) != listing.text) {
      throw SourceError(fmt::format("{} is there already with another text, so nothing was written",
                                    path.string()));
    }
    names.push_back(path.string());
  }
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw SourceError(
        fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  }
  for (std::size_t index = 0; index < listings.size(); ++index) {
    write_file(names[index], listings[index].text);
  }
  return names;
}

}  // namespace

ExitStatus extract_command(Command& command) {
  Settings settings;
  std::string page;
  std::string folder;
  std::string dialect;
  bool is_json = false;
  command.add_operand("PAGE", page, "The scanned text, or - for standard input")->required();
  command.add_option("--into", folder, "Write each listing to a file in this folder")
      ->type_name("DIR");
  command
      .add_option("-d,--dialect", dialect, "The dialect of every listing; by default it is guessed")
      ->transform(one_of(driver::dialect_names()));
  add_encoding_option(command, settings);
  command.add_flag("--json", is_json, "Write the listings to standard output as JSON");
  command.read();

  const compat::SourceFile file = compat::read_source_file(page);
  const Source document = compat::decode_source(file.name, file.bytes, settings.host.encoding());
  const std::vector<mend::Listing> listings =
      mend::find_listings(document.text(), driver::dialect_named(dialect));
  const std::vector<std::string> files =
      folder.empty() ? std::vector<std::string>() : write_listings(listings, page, folder);
  write_output(is_json ? report::to_text(mend::listings_as_json(listings, files))
                       : mend::listings_as_text(listings, files));
  return kSuccess;
}

}  // namespace polysetl::cli
