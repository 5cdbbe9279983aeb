// A file is replaced whole, a failure leaves nothing behind, and a bad folder is found before any work.
#include "io/output_folder.hpp"

#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

using namespace seamwave;
namespace fs = std::filesystem;

namespace {

auto entries_in(const fs::path& folder) { return std::distance(fs::directory_iterator(folder), {}); }

}  // namespace

TEST_CASE("a file is replaced by renaming and never changed in place") {
  const testing::ScratchFolder scratch;
  const io::OutputFolder folder(scratch.path() / "new" / "nested");
  CHECK(entries_in(folder.path()) == 0);
  folder.write("a.txt", "the old contents");
  fs::create_hard_link(folder.path() / "a.txt", scratch.path() / "old");
  folder.write("a.txt", "new");
  CHECK(testing::contents_of(folder.path() / "a.txt") == "new");
  CHECK(testing::contents_of(scratch.path() / "old") == "the old contents");
  CHECK(entries_in(folder.path()) == 1);
}

TEST_CASE("a failed write names the file and leaves no temporary one") {
  const testing::ScratchFolder scratch;
  fs::create_directory(scratch.path() / "taken");
  const io::OutputFolder folder(scratch.path());
  CHECK_THROWS_AS(folder.write("taken", "text"), RunError);
  CHECK_THROWS_WITH(folder.write("taken", "text"), Contains("taken"));
  CHECK(entries_in(folder.path()) == 1);
}

TEST_CASE("a folder that cannot be made is bad input") {
  const testing::ScratchFolder scratch;
  io::OutputFolder(scratch.path()).write("file", "");
  CHECK_THROWS_AS(io::OutputFolder(scratch.path() / "file"), InputError);
  CHECK_THROWS_WITH(io::OutputFolder(scratch.path() / "file" / "below"), Contains("file/below"));
  CHECK_THROWS_AS(io::OutputFolder(""), InputError);
}
