// The limits of control groups are found in both versions, on mock files.
#include <fstream>

#include "machine/memory.hpp"
#include "machine/threads.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

namespace seamwave::machine {
namespace {

class MockSystem {
 public:
  [[nodiscard]] std::filesystem::path root() const { return folder_.path(); }
  void join(const char* groups) const { write("proc/self/cgroup", groups); }
  void set(const std::string& file, const char* text) const { write("sys/fs/cgroup/" + file, text); }

 private:
  void write(const std::string& file, const char* text) const {
    std::filesystem::create_directories((root() / file).parent_path());
    std::ofstream(root() / file) << text;
  }

  testing::ScratchFolder folder_;
};

TEST_CASE_METHOD(MockSystem, "a control group's limit, or that of one above it, bounds the memory") {
  CHECK(usable_memory(root()) > 1e8);
  join("4:memory:/job\n1:cpu:/\n0::/user/job\n");
  set("user/job/memory.max", "max\n");
  set("user/memory.max", "3000\n");
  CHECK(usable_memory(root()) == 3000);
  set("memory/memory.limit_in_bytes", "2000\n");
  CHECK(usable_memory(root()) == 2000);
}

TEST_CASE_METHOD(MockSystem, "the CPU quota of version 2 is the least on the way up, in whole cores") {
  CHECK(!cpu_quota(root()));
  join("0::/pods/a:b/job\n");
  set("pods/a:b/job/cpu.max", "max 100000\n");
  set("pods/other/cpu.max", "100000 100000\n");
  CHECK(!cpu_quota(root()));
  set("pods/a:b/job/cpu.max", "400000 50000\n");
  CHECK(cpu_quota(root()) == 8);
  set("pods/cpu.max", "250000 100000\n");
  CHECK(cpu_quota(root()) == 3);
  // A container with a namespace of its own.
  join("0::/\n");
  set("cpu.max", "20000 100000\n");
  CHECK(cpu_quota(root()) == 1);
}

TEST_CASE_METHOD(MockSystem, "the CPU quota of version 1 is found under either name of its mount") {
  const std::string mount = GENERATE("cpu", "cpu,cpuacct");
  join("5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n0::/\n");
  for (const char* group : {"/", "/other/", "/docker/abc/"}) {
    set(mount + group + "cpu.cfs_quota_us", "-1\n");
    set(mount + group + "cpu.cfs_period_us", "100000\n");
  }
  set(mount + "/other/cpu.cfs_quota_us", "100000\n");
  CHECK(!cpu_quota(root()));
  set(mount + "/docker/abc/cpu.cfs_quota_us", "600000\n");
  CHECK(cpu_quota(root()) == 6);
  // A container sees the host's path, but has its own group mounted at the top.
  std::filesystem::remove_all(root() / "sys/fs/cgroup" / mount / "docker");
  set(mount + "/cpu.cfs_quota_us", "200000\n");
  CHECK(cpu_quota(root()) == 2);
}

TEST_CASE_METHOD(MockSystem, "files that make no sense set no quota") {
  join("nonsense\n0::/\n");
  set("cpu.max", GENERATE("", "many", "100000", "100000 0", "0 100000", "1e300 1"));
  CHECK(!cpu_quota(root()));
}

}  // namespace
}  // namespace seamwave::machine
