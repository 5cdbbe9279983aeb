// What fields.h5 holds under a Bloch phase, and that HDF5's errors reach no handler.
#include <hdf5.h>

#include "io/results/hdf5_image.hpp"
#include "seamwave/seamwave.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

namespace seamwave {
namespace {

/// Empty if there is no such dataset.
std::vector<double> read_array(const std::filesystem::path& name, const std::string& path) {
  std::vector<double> values;
  const hid_t file = H5Fopen(name.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (H5Lexists(file, path.c_str(), H5P_DEFAULT) > 0) {
    const hid_t set = H5Dopen2(file, path.c_str(), H5P_DEFAULT);
    const hid_t space = H5Dget_space(set);
    values.resize(H5Sget_simple_extent_npoints(space));
    H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    H5Sclose(space);
    H5Dclose(set);
  }
  H5Fclose(file);
  return values;
}

void fail_within_the_library() {
  io::Hdf5Image image;
  image.group("/twice");
  CHECK_THROWS_AS(image.group("/twice"), RunError);
}

herr_t count_call(void* calls) {
  ++*static_cast<int*>(calls);
  return 0;
}

TEST_CASE("a frame's imaginary parts are written beside its real ones") {
  const Scene scene{.problem = {.domain = {.size = {1.2, 1}, .resolution = 10},
                                .sources = {PointSource{{0.1, 0.2}, {.frequency = 1}}}},
                    .monitors = {{"film", FieldMonitor{.times = {1}}}},
                    .stop = {.time = 2},
                    .settings = {.threads = 1}};
  Results results = run(scene);
  FieldFrame& frame = std::get<FieldResult>(results.monitors[0].data).frames.at(0);
  frame.x_imag = frame.y;
  frame.y_imag = frame.z;
  frame.z_imag = frame.x;
  const testing::ScratchFolder folder;
  write_results(folder.path(), scene, results);

  const std::filesystem::path file = folder.path() / "fields.h5";
  for (const auto& [name, values] : {std::pair{"Ez", frame.z},
                                     {"Hx_imag", frame.x_imag},
                                     {"Hy_imag", frame.y_imag},
                                     {"Ez_imag", frame.z_imag}}) {
    const std::string path = std::string("/monitors/film/time_0/") + name;
    CHECK(read_array(file, path) == values);
    CHECK(read_array(file, "/xdmf" + path) == values);
    for (const char* xdmf : {"fields.xdmf", "film-frames.xdmf"})
      CHECK_THAT(testing::contents_of(folder.path() / xdmf), Contains("fields.h5:/xdmf" + path + "<"));
  }
  CHECK(read_array(file, "/final/Ez_imag").empty());
}

TEST_CASE("a program's own HDF5 handler hears none of our errors, and all of its own") {
  H5E_auto2_t original = nullptr;
  void* original_data = nullptr;
  H5Eget_auto2(H5E_DEFAULT, &original, &original_data);
  int calls = 0;
  SECTION("set through the present interface") {
    H5Eset_auto2(
        H5E_DEFAULT, [](hid_t /*stack*/, void* data) { return count_call(data); }, &calls);
  }
#ifndef H5_NO_DEPRECATED_SYMBOLS
  SECTION("set through the old one") { H5Eset_auto1(count_call, &calls); }
#endif
  fail_within_the_library();
  CHECK(calls == 0);
  H5Fclose(H5I_INVALID_HID);
  CHECK(calls == 1);
  H5Eset_auto2(H5E_DEFAULT, original, original_data);
}

}  // namespace
}  // namespace seamwave
